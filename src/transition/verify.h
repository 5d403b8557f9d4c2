/* verify.h: the last word on a switch from one plan to the next. It replays the frames
 * in flight, and shares no conflict logic with the planners of an update. */
#pragma once

#include "plan/plan.h"

/* Both plans were read against `problem`, the new spec. `new_plan` has passed verify_plan;
 * `old_plan` need not fit the spec, and is not trusted. Reports each fault as an error. Returns
 * true if there is none. */
bool verify_transition(const Problem *problem, const Plan *old_plan, const Plan *new_plan,
                       Diag *diag);
