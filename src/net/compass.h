/* compass.h: lower bounds on the time that a flow still needs, which steer every path search.
 *
 * One tree for each destination, timed for the smallest frame of the problem, serves all flows. A
 * flow adds, for each hop, the least that its own frame can take longer. On a network of equal
 * links the bound is exact, and a search walks straight to its goal. */
#pragma once

#include "net/timing.h"

typedef struct Compass Compass;

/* One flow's view. Valid until the next compass_bearing. */
typedef struct {
    const Problem *problem;
    const Flow *flow;
    const uint32_t *hops; /* by node: hops before the last link; NONE if there is no way */
    const Nanos *delays;  /* by node; NULL where `per_hop` says it all */
    Nanos per_hop;
    Nanos tail;
} Bearing;

Compass *compass_new(const Problem *problem);
void compass_free(Compass *compass);
Bearing compass_bearing(Compass *compass, const Flow *flow);

/* At most the time from the window's start on `link` to delivery, and exactly that on a last link.
 * UNLIMITED if no bridges lead on to the destination. */
static inline Nanos bearing_remaining(const Bearing *bearing, LinkId link) {
    NodeId node = bearing->problem->links[link].to;
    if (node == bearing->flow->destination) {
        return timing_tail(bearing->problem, bearing->flow, link);
    }
    if (bearing->hops[node] == NONE) {
        return UNLIMITED;
    }
    return timing_least_hop(bearing->problem, bearing->flow, link) +
           bearing->hops[node] * bearing->per_hop + (bearing->delays ? bearing->delays[node] : 0) +
           bearing->tail;
}
