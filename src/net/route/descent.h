/* descent.h: the quickest path without a search, where the distance table leads straight to it. */
#pragma once

#include "net/route/distances.h"

typedef VEC(Hop) Hops;

/* Follows the table from the talker. If that path keeps the rules and takes no longer than the
 * table's bound, it is the one that pathfinder_find would give, and lives as long as `arena`. Else
 * NULL. The flow is a path with a free route, and avoids nothing. `scratch` is the caller's, to
 * save allocations. */
const Route *descent_route(const Heuristic *heuristic, Hops *scratch, Arena *arena);
