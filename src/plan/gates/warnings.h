/* warnings.h: what a valid plan will run into once it is exported. */
#pragma once

#include "plan/plan.h"

void plan_warn(const Problem *problem, const Plan *plan, Diag *diag);
