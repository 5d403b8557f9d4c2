#include "schedule/admission.h"

#include "schedule/exact/exact.h"
#include "schedule/search/search.h"

/* Steps without a gain, after which the search counts as stalled. */
enum { LEAST_PATIENCE = 2000, PATIENCE_FOR_EACH_FLOW = 200 };

/* Unless the user has chosen a time limit: most who overfill a spec want to hear so, and mend it.
 */
#define USUAL_TIME (5 * NANOS_PER_SECOND)

/* What Z3 is given to find a better set, or to prove that there is none. */
enum { MOST_EXACT_FLOWS = 24, EXACT_TERMS = 20000, EXACT_WORK = 400000 };

static void ask_z3(const Job *job, Answer *answer) {
    Diag unheard = {0};
    Job small = *job;
    small.diag = &unheard;
    small.model.max_terms = min64(job->model.max_terms, EXACT_TERMS);
    exact_admit_most(&small, WITH_Z3, EXACT_WORK, answer);
    diag_free(&unheard);
}

void admit_most(const Job *job, bool may_ask_z3, Answer *answer) {
    uint32_t flow_count = job->problem->flow_count;
    Job admitting = *job;
    job_flush(job);
    if (!job->time_limit_is_chosen) {
        admitting.budget = budget_slice(&job->budget, USUAL_TIME);
    }
    const char **reasons = ARENA_COPY(job->arena, answer->reasons, flow_count);
    Patience patience = {LEAST_PATIENCE + PATIENCE_FOR_EACH_FLOW * (int64_t)flow_count, 0};
    search_with_patience(&admitting, patience, answer);
    if (may_ask_z3 && flow_count <= MOST_EXACT_FLOWS && !budget_spent(&admitting.budget) &&
        answer_utility(job->problem, answer) < answer->utility_bound) {
        ask_z3(&admitting, answer);
    }
    for (FlowId flow = 0; flow < flow_count; flow++) {
        if (reasons[flow] && !is_placed(&answer->placements[flow])) {
            answer->reasons[flow] = reasons[flow];
        }
    }
}
