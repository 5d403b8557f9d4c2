/* pathfinder.h: the quickest path of one flow, by A*.
 *
 * A hop's delay depends on both of its links, so the search runs over links and not over nodes.
 * Cutting a loop out of a walk always makes it quicker, so the quickest walk is loop-free. */
#pragma once

#include "net/route/distances.h"

typedef struct Pathfinder Pathfinder;

typedef struct {
    const Flow *flow;
    const Hop *prefix; /* how the path must begin; it stops short of the destination */
    uint32_t prefix_count;
    IdList banned; /* links that the rest must not use */
} PathQuery;

/* Borrows both. */
Pathfinder *pathfinder_new(const Problem *problem, DistanceTable *distances);
void pathfinder_free(Pathfinder *finder);

/* NULL if no path meets the flow's deadline. The route lives as long as `arena`. */
const Route *pathfinder_find(Pathfinder *finder, PathQuery query, Arena *arena);

/* Of that path, or UNLIMITED. */
Nanos pathfinder_latency(Pathfinder *finder, PathQuery query);

/* Replaces `links` with those on some walk that meets the deadline, in rising order. The query has
 * no prefix. */
void pathfinder_usable_links(Pathfinder *finder, PathQuery query, IdVec *links);
