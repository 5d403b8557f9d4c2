/* enumerate.h: every set of trees of a flow, by backtracking. For small networks. */
#pragma once

#include "net/route/graft.h"

typedef VEC(const Route *) RouteList;

/* Adds to `routes` up to `most` routes for the grafter's query, each set of trees once. They live
 * as long as `arena`. Returns true only if these are all, which it finds out within a fixed effort.
 */
bool enumerate_trees(Grafter *grafter, size_t most, RouteList *routes, Arena *arena);
