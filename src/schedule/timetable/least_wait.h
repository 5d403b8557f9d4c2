/* least_wait.h: shortens one flow's waits, by bisection. */
#pragma once

#include "schedule/timetable/waits.h"

/* `best` is a free placement of a flow that is not on the planner's timetable. Returns it, or one
 * on the same links that waits less, whose hops live as long as `arena`. */
Placement with_least_wait(const Problem *problem, WaitPlanner *planner, FlowId flow, Placement best,
                          Arena *arena);
