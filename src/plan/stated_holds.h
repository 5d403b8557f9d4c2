/* stated_holds.h: what a hop holds, by the times that its plan states. The verifier's counterpart
 * of net/holds.h, and all that is known of a plan whose spec is no longer at hand. */
#pragma once

#include "plan/plan.h"

/* What the holds are rounded to, and kept apart by. */
typedef struct {
    const Problem *problem;
    Nanos tick;
    Nanos sync_error;
} Clocks;

static inline Clocks clocks_of(const Problem *problem) {
    return (Clocks){problem, problem->tick, problem->sync_error};
}

/* The same in every cycle of the flow, and not wrapped. */
typedef struct {
    Interval wire;
    Interval gate;
    Interval queue;
} StatedHolds;

/* How long after a time on the tick the port's next gate_step may come, rounded up to the tick. */
static inline Nanos stated_step_delay(Clocks clocks, LinkId link) {
    Nanos step = link < clocks.problem->link_count ? clocks.problem->links[link].gate_step : 1;
    return step == 1 ? 0 : round_up(step - gcd64(step, clocks.tick), clocks.tick);
}

/* The length of `wire`. Frames may touch only on a host's own link. */
static inline Nanos stated_window(Clocks clocks, const PlanHop *hop) {
    const Problem *problem = clocks.problem;
    bool may_touch =
        clocks.sync_error == 0 || (hop->link < problem->link_count &&
                                   !problem->nodes[problem->links[hop->link].from].is_bridge);
    return round_up(hop->length + (may_touch ? 0 : clocks.sync_error), clocks.tick);
}

/* `is_sent`: the hop leaves the talker. `ready`: when the frame may first be in the queue. */
static inline StatedHolds stated_holds(Clocks clocks, const PlanHop *hop, bool is_sent,
                                       Nanos ready) {
    Nanos error = is_sent ? 0 : clocks.sync_error;
    Nanos gate_error = hop->waits ? 0 : error;
    Nanos shuts = hop->start + hop->length + gate_error;
    return (StatedHolds){
        .wire = {hop->start, hop->start + stated_window(clocks, hop)},
        .gate = {hop->start - gate_error, shuts},
        .queue = {ready - round_up(error, clocks.tick),
                  round_up(shuts, clocks.tick) + stated_step_delay(clocks, hop->link)}};
}
