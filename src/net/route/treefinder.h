/* treefinder.h: routes for flows with several listeners or copies, and cheap routes for any flow.
 *
 * Trees that are short and within a deadline are hard to find, so several methods take turns.
 * Without a deadline they always serve one copy, two copies, and any number to one listener. */
#pragma once

#include "net/route/disjoint.h"
#include "net/route/enumerate.h"

typedef struct {
    Grafter grafter;
    DisjointPaths *disjoint;
    int64_t *costs; /* by link */
    bool *is_chosen;
    IdVec path;
} TreeFinder;

/* Borrows both. */
TreeFinder *treefinder_new(const Problem *problem, DistanceTable *distances);
void treefinder_free(TreeFinder *finder);

/* Routes live as long as `arena`, and NULL proves nothing. */

/* Of little latency, and then of few links. Prices only bar links. */
const Route *treefinder_quick(TreeFinder *finder, TreeQuery query, Arena *arena);

/* Of a low sum of prices. */
const Route *treefinder_cheap(TreeFinder *finder, TreeQuery query, Arena *arena);

/* As enumerate_trees. */
bool treefinder_all(TreeFinder *finder, TreeQuery query, size_t most, RouteList *routes,
                    Arena *arena);

/* By listener, for a flow with copies. Those of a fixed route have no limit. */
const Exposure *treefinder_exposures(TreeFinder *finder, const Flow *flow, Arena *arena);

/* At least the number of copies that can reach the listener of that index within `links`. */
uint32_t treefinder_most_copies(TreeFinder *finder, TreeQuery query, uint32_t listener,
                                IdList links);
