/* old.h: the plan that a network runs when an update comes. It was made for an earlier
 * spec, which is no longer at hand, so it can be judged only by itself. */
#pragma once

#include "plan/plan.h"

/* Frames in flight at activation, counted once for each link that they have yet to clear. */
enum { MAX_FRAMES_IN_FLIGHT = 4000000 };

/* Whether each flow has connected trees and times that a network could run, within the limits that
 * keep all sums in 64 bits. Reports what is wrong. The rest of plan/transition relies on it. */
bool old_plan_is_sound(const Problem *problem, const Plan *old, Diag *diag);

/* Whether the spec has the flow send what it sent under the old plan, as far as that says. */
bool old_sends_the_same(const Flow *flow, const PlanFlow *old);

/* Whether flows that each keep their old windows may get in each other's way, though the old plan
 * was valid: the tick has changed, or the spec has rules that a plan does not record. */
static inline bool old_flows_may_collide(const Problem *problem, const Plan *old) {
    return problem->tick != old->tick || problem->version > 1 || old->version > 1;
}

/* Whether the old windows are as many, in as long a period, as the flow could have today. */
bool old_has_the_same_instances(const Flow *flow, const PlanFlow *old);
