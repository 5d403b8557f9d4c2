/* tick.h: names a cause of "no" that the spec does not show. */
#pragma once

#include "plan/plan.h"

/* For a problem whose flows did not all fit: warns if the tick widens their windows by the timing
 * rules of plan version 2. `plan` says which were left out, and may be NULL. */
void tick_warn_if_coarse(const Problem *problem, const Plan *plan, Diag *diag);
