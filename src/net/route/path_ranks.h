/* path_ranks.h: all paths of one flow in order of latency, found as they are asked for. */
#pragma once

#include "net/route/pathfinder.h"

typedef struct PathRanks PathRanks;

/* Borrows both. */
PathRanks *path_ranks_new(const Flow *flow, const Route *quickest);
void path_ranks_free(PathRanks *ranks);

/* NULL if there are no more than `rank`. Routes live as long as `arena`. */
const Route *path_ranks_get(PathRanks *ranks, Pathfinder *finder, uint32_t rank, Arena *arena);
