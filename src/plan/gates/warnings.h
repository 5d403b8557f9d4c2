/* warnings.h: what a valid plan will run into once it is exported. */
#pragma once

#include "plan/plan.h"

void plan_warn(const Problem *problem, const Plan *plan, Diag *diag);

/* Adds to the last message why a version 1 list may not be shortened, and the cure. */
void gates_help_with_early_frames(Diag *diag);
