/* verify.h: the last word on a plan. It shares no conflict logic with any engine or model. */
#pragma once

#include "plan/plan.h"

/* Reports each fault as an error that names flows, link and time. Returns true if there is none.
 * The plan may hold any numbers. The problem has passed check_limits. */
bool verify_plan(const Problem *problem, const Plan *plan, Diag *diag);

/* Whether the errors that wait in `diag` say only that the plan could not be checked. */
bool verify_gave_up(const Diag *diag);
