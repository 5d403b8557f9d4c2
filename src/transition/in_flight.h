/* in_flight.h: the frames of the old plan that are still on their way at activation, time 0. */
#pragma once

#include "plan/stated_holds.h"

/* One frame on one link. */
typedef struct {
    StatedHolds holds; /* by the old tick, and the larger of the old and new clock error */
    uint32_t flow;     /* index into the old Plan.flows */
    Priority priority;
    bool waits;
} OldFrame;

typedef struct {
    const OldFrame *frames; /* in the old plan's order */
    uint32_t count;
    PrioritySet priorities; /* of all the old plan's flows here, in flight or not */
    /* Those that have no class of their own while these frames pass, as the port has too few. */
    PrioritySet homeless;
    Nanos end; /* of the last hold, if there is one */
} OldPort;

typedef struct {
    const OldPort *ports; /* one for each link of the spec */
    Nanos drained; /* when all old frames and holds are over; 0 if that is before activation */
    /* The first hop with a frame in flight on a link that the spec lacks, or NULLs. */
    const PlanFlow *lost_flow;
    const PlanHop *lost_hop;
} InFlight;

/* For a sound plan. It also lists frames that end less than a clock error before activation, since
 * a new frame may come that early. Lives as long as `arena`. */
InFlight in_flight_of(const Problem *problem, const Plan *old, Arena *arena);

/* At least as many as it would list, for a plan whose flows are sound. */
int64_t in_flight_count(const Problem *problem, const Plan *old);

/* Whether a new frame must keep its queue hold clear of the old one's. */
static inline bool old_frame_bars_queue(const OldPort *port, const OldFrame *frame,
                                        Priority priority, bool waits) {
    return (waits || frame->waits) &&
           (priority == frame->priority || priority_in(port->homeless, priority));
}
