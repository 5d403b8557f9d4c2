#include "engine/solve.h"

#include "engine/explain.h"
#include "engine/search/search.h"
#include "net/check/check.h"

/* For a spec that is known to be impossible, where a partial plan is a courtesy. */
enum { PATIENCE_WHEN_IMPOSSIBLE = 200 };
#define TIME_WHEN_IMPOSSIBLE (2 * NANOS_PER_SECOND)

/* The flows left out get the checks' reasons. */
static void plan_partly(Job job, const char **reasons, Answer *answer) {
    job_flush(&job);
    if (!job.time_limit_is_chosen) {
        job.budget = budget_slice(&job.budget, TIME_WHEN_IMPOSSIBLE);
    }
    search_with_patience(&job, (Patience){PATIENCE_WHEN_IMPOSSIBLE, 0}, answer);
    for (FlowId flow = 0; flow < job.problem->flow_count; flow++) {
        answer->reasons[flow] = reasons[flow] ? reasons[flow] : answer->reasons[flow];
    }
    answer->proof = PROOF_INFEASIBLE;
}

bool solve_problem(const Job *job, Engine *engine, Answer *answer) {
    const char **reasons = ARENA_ARRAY(job->arena, const char *, job->problem->flow_count);
    *answer = answer_empty(job->problem, job->arena);
    if (!check_problem(job->problem, job->router, &job->budget, job->diag, reasons, job->arena)) {
        plan_partly(*job, reasons, answer);
        return true;
    }
    if (!engine(job, answer)) {
        return false;
    }
    if (answer->proof == PROOF_INFEASIBLE || answer->proof == PROOF_INFEASIBLE_ON_PATHS) {
        explain_infeasible(job, answer);
    }
    return true;
}
