/* start.h: a MIP start that tsnc finds itself. */
#pragma once

#include "job/model.h"

/* Plans the job's flows within its budget, on routes that the lowered model has, and sets each of
 * `values` to that plan. Unless it returns EXIT_DONE, there is an error in job->diag. */
ExitCode job_find_start(const Job *job, const Formulation *formulation, int64_t *values);
