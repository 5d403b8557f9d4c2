/* tree_ranks.h: different routes of a flow with several listeners or copies, found as they are
 * asked for.
 *
 * Each of the first shuns the links of those before it. Once that yields nothing new, the rest come
 * from an enumeration, which on a small network is complete. */
#pragma once

#include "net/route/treefinder.h"

typedef struct {
    TreeQuery query;
    RouteList routes;
    uint32_t attempts; /* at a route that shuns the others */
    uint32_t misses;   /* such attempts since the last that gave a new one */
    bool is_final;     /* no more will come */
    bool is_complete;  /* and no others exist */
} TreeRanks;

/* `first` is rank 0, or NULL to leave all to the enumeration. */
TreeRanks *tree_ranks_new(TreeQuery query, const Route *first);
void tree_ranks_free(TreeRanks *ranks);

/* NULL if no more than `rank` were found. Routes live as long as `arena`. */
const Route *tree_ranks_get(TreeRanks *ranks, TreeFinder *finder, uint32_t rank, Arena *arena);
