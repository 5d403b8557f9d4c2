/* waits.h: chooses, on a flow's given links, where it waits, when each copy is sent, and its
 * priority. */
#pragma once

#include "schedule/timetable/limits.h"

typedef struct WaitPlanner WaitPlanner;

/* Borrows the timetable. */
WaitPlanner *waits_new(Timetable *timetable);
void waits_free(WaitPlanner *planner);

/* Whether the flow has anything to choose beside links, phase and priority. */
static inline bool flow_can_stretch(const Flow *flow) {
    return flow->max_wait > 0 || flow->redundancy > 1;
}

typedef struct {
    Interval phases;
    Nanos most_wait; /* max_wait holds too */
    /* If not 0, the least of this times the waiting, plus the time of delivery, is sought. */
    int64_t wait_cost;
    /* By link, or NULL: where the frame is to wait if that makes its gate open for less long. */
    const bool *crowded;
    bool ignores_slower; /* flows with a longer cycle may be in the way, and are to be evicted */
} WaitGoal;

/* A free placement on the links of `route`, with each hop as early as the goal and the hops after
 * it allow, and the highest priority that serves. It may miss one. Its hops hold until the next
 * call: copy them before placing the flow. */
bool waits_find(WaitPlanner *planner, FlowId flow, const Route *route, WaitGoal goal,
                Placement *placement);
