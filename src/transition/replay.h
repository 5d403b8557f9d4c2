/* replay.h: the part of verify_transition that follows the old frames in flight. */
#pragma once

#include "plan/tree.h"
#include "transition/in_flight.h"

typedef struct {
    const OldFrame *frame;
    LinkId link;
    bool is_in_queue; /* else on the wire */
    Nanos time;
} Meeting;

/* Finds a meeting of an old frame with a frame of the flow, if that sends from `delay` on. The
 * flow is one of the trees' plan, and its times fit the spec. */
bool replay_flow(PlanTrees *trees, const InFlight *in_flight, const PlanFlow *flow, Nanos delay,
                 Meeting *meeting);
