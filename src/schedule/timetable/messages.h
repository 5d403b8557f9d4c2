/* messages.h: places all instances of a flow on one tree, each in turn by a hop walk. Results are
 * as those of waits_find. */
#pragma once

#include "schedule/timetable/hop_walk.h"

typedef struct MessagePlanner MessagePlanner;

/* Borrows both. */
MessagePlanner *messages_new(Timetable *timetable, HopWalk *walk);
void messages_free(MessagePlanner *planner);

/* With every message alike, and its frames as close together as a few tries can bring them. */
bool messages_find_alike(MessagePlanner *planner, FlowId flow, const Route *tree, WaitGoal goal,
                         Placement *placement);

/* With windows of its own for each of so many messages, which make a period on the tick. `jitter`
 * holds beside the flow's own bound. */
bool messages_find_varying(MessagePlanner *planner, FlowId flow, const Route *tree, WaitGoal goal,
                           uint32_t messages, Nanos jitter, Placement *placement);
