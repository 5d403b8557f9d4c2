/* distances.h: lower bounds on the time that a flow still needs, which steer every path search.
 *
 * One tree for each destination, timed for the smallest frame of the problem, serves all flows. A
 * flow adds, for each hop, the least that its own frame can take longer. On a network of equal
 * links the bound is exact, and a search walks straight to its goal. */
#pragma once

#include "net/timing.h"

typedef struct DistanceTable DistanceTable;

/* What a walk needs of a link, packed closely. */
typedef struct {
    NodeId to;
    uint32_t kind; /* those of one kind are timing_links_alike, and all or none have a queue */
} LinkBrief;

enum { TOO_FAR_OUT = UINT8_MAX };

/* One flow's view. Valid until the next distances_heuristic. */
typedef struct {
    const Problem *problem;
    const Flow *flow;
    const uint32_t *hops; /* by node: hops before the last link; NONE if there is no way */
    const Nanos *delays;  /* by node; NULL where `per_hop` says it all */
    /* By node with a way: the first of its `out` on which its bound holds, or TOO_FAR_OUT. Bytes,
     * since a walk's time goes into fetching them. */
    const uint8_t *onward;
    const LinkBrief *links;
    Nanos per_hop;
    Nanos tail;
} Heuristic;

DistanceTable *distances_new(const Problem *problem);
void distances_free(DistanceTable *distances);
Heuristic distances_heuristic(DistanceTable *distances, const Flow *flow);

/* The same, but earlier views stay valid. For a few at a time. */
Heuristic distances_further_heuristic(DistanceTable *distances, const Flow *flow);

/* At most the time from the window's start on `link` to delivery, and exactly that on a last link.
 * UNLIMITED if no bridges lead on to the destination. */
static inline Nanos heuristic_remaining(const Heuristic *heuristic, LinkId link) {
    NodeId node = heuristic->links[link].to;
    if (node == heuristic->flow->destination) {
        return timing_tail(heuristic->problem, heuristic->flow, link);
    }
    if (heuristic->hops[node] == NONE) {
        return UNLIMITED;
    }
    return timing_quickest_hop(heuristic->problem, heuristic->flow, link) +
           heuristic->hops[node] * heuristic->per_hop +
           (heuristic->delays ? heuristic->delays[node] : 0) + heuristic->tail;
}
