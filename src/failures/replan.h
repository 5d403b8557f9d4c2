/* replan.h: an update of the plan, on the network without one component. */
#pragma once

#include "failures/failures.h"

/* Decides the fates that are undecided, unless the job's budget runs out. */
void failure_replan(const Job *job, const Plan *plan, Failure *failure);
