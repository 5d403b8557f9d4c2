/* model.h: the two ends of the way through an outside solver: the model, and its answer. */
#pragma once

#include "job/job.h"
#include "model/files/solution/solution.h"
#include "model/formulation/formulate.h"
#include "unscheduled/split.h"

/* What the rows of a model are made into. The three MIP formats hold the same rows. */
typedef enum { ROWS_SMT, ROWS_BIG_M, ROWS_INDICATORS } RowForm;

/* Runs the static checks. False if they show that a model of all flows is not worth making. */
bool job_model_is_possible(const Job *job);

/* The same checks for a model that is made all the same. Their errors become warnings. */
void job_warn_if_impossible(const Job *job);

/* Builds the model of job->model. If it returns false, there is an error in job->diag and nothing
 * to free. */
bool job_formulate(const Job *job, RowForm form, Formulation *formulation);

/* Makes a plan for the job's problem from a solver's answer to the model of its part `scheduled`,
 * or says what the solver's verdict proves. */
JobResult job_decode(const Job *job, const Split *scheduled, const Solution *solution,
                     bool has_indicators);

/* Whether a solution of the model need not hold every flow. */
static inline bool model_may_leave_out(ModelOptions options) {
    return options.kind == MODEL_COVER || options.admits;
}
