/* old.h: the plan that a network runs when an update comes. It was made for an earlier
 * spec, which is no longer at hand, so it can be judged only by itself. */
#pragma once

#include "plan/plan.h"

/* Frames in flight at activation, counted once for each link that they have yet to clear. */
enum { MAX_FRAMES_IN_FLIGHT = 4000000 };

/* Whether each flow has a connected route and times that a network could run, within the limits
 * that keep all sums in 64 bits. Reports what is wrong. The rest of plan/transition*.h relies on
 * it. */
bool old_plan_is_sound(const Problem *problem, const Plan *old, Diag *diag);

/* What the hop reserved, on the tick of its own plan. */
static inline Nanos old_window(const Plan *old, const PlanHop *hop) {
    return round_up(hop->length, old->tick);
}
