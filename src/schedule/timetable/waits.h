/* waits.h: chooses, on a flow's given links, where it waits, when each copy is sent, and its
 * priority. */
#pragma once

#include "schedule/timetable/hop_walk.h"

typedef struct WaitPlanner WaitPlanner;

/* Borrows the timetable. */
WaitPlanner *waits_new(Timetable *timetable);
void waits_free(WaitPlanner *planner);

/* Whether the flow has anything to choose beside links, phase and priority. */
static inline bool flow_can_stretch(const Flow *flow) {
    return flow->max_wait > 0 || flow->redundancy > 1;
}

/* A free placement on the links of `route`, with each hop as early as the goal and the hops after
 * it allow, and the highest priority that serves. Every message is alike. It may miss one. Its hops
 * hold until the next call: copy them before placing the flow. */
bool waits_find(WaitPlanner *planner, FlowId flow, const Route *route, WaitGoal goal,
                Placement *placement);

typedef enum {
    VARY_ANYHOW,
    VARY_LEAST, /* with the shortest period that it finds, and then the least jitter */
} VaryingEffort;

/* The same, with windows that differ from message to message. False if the flow's may not. */
bool waits_find_varying(WaitPlanner *planner, FlowId flow, const Route *route, WaitGoal goal,
                        VaryingEffort effort, Placement *placement);

/* These two better a placement that varies, of a flow that is lifted: by a shorter period, or by
 * less jitter. They return whether they could. */
bool waits_shorten_period(WaitPlanner *planner, FlowId flow, WaitGoal goal, Placement *placement);
bool waits_even_out(WaitPlanner *planner, FlowId flow, WaitGoal goal, Placement *placement);
