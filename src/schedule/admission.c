#include "schedule/admission.h"

#include "schedule/codes.h"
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

static bool search_for_most(const Job *job, Answer *answer) {
    Patience patience = {
        LEAST_PATIENCE + PATIENCE_FOR_EACH_FLOW * (int64_t)job->problem->flow_count, 0};
    search_with_patience(job, patience, answer);
    return true;
}

static bool search_and_ask_z3(const Job *job, Answer *answer) {
    search_for_most(job, answer);
    if (job->problem->flow_count <= MOST_EXACT_FLOWS && !budget_spent(&job->budget) &&
        answer_utility(job->problem, answer) < answer->utility_bound) {
        ask_z3(job, answer);
    }
    return true;
}

/* An exact engine plans all flows or none, so the search must stand in for it. */
static Engine *engine_for_most(const Job *job, Engine *engine) {
    if (engine == engine_cgtp || engine == engine_gfh) {
        return engine;
    }
    if (engine == engine_z3 || engine == engine_lpsolve) {
        diag_warning(job->diag, W_OTHER_ENGINE, NO_SPAN,
                     "not all flows fit, so the native search chooses among them in place of `%s`",
                     engine == engine_z3 ? "z3" : "lpsolve");
        diag_help(job->diag, "for a solver's own choice, use `tsnc emit --admission`");
    }
    return engine == engine_auto || engine == engine_z3 ? search_and_ask_z3 : search_for_most;
}

bool admit_most(const Job *job, Engine *engine, Answer *answer) {
    uint32_t flow_count = job->problem->flow_count;
    Job admitting = *job;
    engine = engine_for_most(job, engine);
    job_flush(job);
    if (!job->time_limit_is_chosen) {
        admitting.budget = budget_slice(&job->budget, USUAL_TIME);
    }
    const char **reasons = ARENA_COPY(job->arena, answer->reasons, flow_count);
    bool is_taken = engine(&admitting, answer);
    answer->proof = PROOF_INFEASIBLE;
    for (FlowId flow = 0; flow < flow_count; flow++) {
        if (reasons[flow] && !is_placed(&answer->placements[flow])) {
            answer->reasons[flow] = reasons[flow];
        }
    }
    return is_taken;
}
