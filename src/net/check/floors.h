/* floors.h: the least times of any path of a flow that is a path, or of a flow_branch, without
 * waits. Deadlines are not looked at. Each is UNLIMITED if there is no such path. */
#pragma once

#include "base/heap.h"
#include "net/timing.h"

/* A zeroed one with its problem set is ready. */
typedef struct {
    const Problem *problem;
    uint32_t *searches; /* by link: the last search that settled it */
    uint32_t search;
    Heap heap;
    int64_t work; /* links looked at */
} Floors;

void floors_free(Floors *floors);

/* From the phase to the earliest start on the link. */
Nanos floors_head(Floors *floors, const Flow *flow, LinkId link);

/* From the latest start on the link to delivery. */
Nanos floors_tail(Floors *floors, const Flow *flow, LinkId link);

/* Between the earliest and the latest start on the link, and the jitter at the listener. These two
 * count only paths on which no window outgrows the cycle. */
Nanos floors_spread(Floors *floors, const Flow *flow, LinkId link);
Nanos floors_jitter(Floors *floors, const Flow *flow);
