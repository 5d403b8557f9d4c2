/* engines.c: `--engine z3` and `--engine lpsolve`. */
#include "schedule/exact/codes.h"
#include "schedule/exact/exact.h"

/* For the best subset: about a second. */
enum { Z3_WORK = 3000000, LPSOLVE_WORK = 100000 };

static const char *why_left_out(const Job *job, ExactOutcome outcome, Proof proof) {
    if (proof == PROOF_INFEASIBLE) {
        return "proved that the flows do not all fit";
    }
    if (proof == PROOF_INFEASIBLE_ON_PATHS) {
        return "proved that the flows do not all fit on their candidate paths";
    }
    if (outcome == EXACT_MISFIT) {
        return "found only plans whose gate lists do not fit their ports";
    }
    if (outcome == EXACT_FINISHED && job->model.kind != MODEL_COVER) {
        return problem_may_vary(job->problem) ? "found no plan whose windows repeat after the "
                                                "hyper-cycle, and no proof for longer periods"
                                              : "found no plan, and no proof that there is none";
    }
    if (outcome == EXACT_FINISHED) {
        return "found no room for it in the conflict graph";
    }
    if (outcome == EXACT_INEXACT) {
        return "found no plan that holds in whole numbers";
    }
    return budget_interrupted(&job->budget) ? "was interrupted before it had a plan"
                                            : "found no plan within the time limit";
}

/* With a fixed effort, and leaving time for the explanation. */
static void seek_best_subset(const Job *job, ExactSolver solver, Answer *answer) {
    Diag unheard = {0};
    Job admitting = *job;
    admitting.diag = &unheard;
    admitting.budget = budget_slice(&job->budget, budget_left(&job->budget) / 2);
    exact_admit_most(&admitting, solver, solver == WITH_Z3 ? Z3_WORK : LPSOLVE_WORK, answer);
    diag_free(&unheard);
}

static bool run_engine(const Job *job, ExactSolver solver, Answer *answer) {
    ExactOutcome outcome = exact_improve(job, solver, 0, answer);
    if (outcome == EXACT_INEXACT) {
        diag_warning(job->diag, W_SOLVER_INEXACT, NO_SPAN,
                     "lp_solve's floating point is too coarse for this model, so its answer "
                     "proves nothing");
        diag_help(job->diag, "set a coarser `tick`, or use `--engine z3`, which is exact");
    }
    if (answer->proof == PROOF_INFEASIBLE) {
        seek_best_subset(job, solver, answer);
    }
    const char *reason = arena_printf(job->arena, "%s %s", exact_solver_name(solver),
                                      why_left_out(job, outcome, answer->proof));
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        answer->reasons[flow] = is_placed(&answer->placements[flow]) ? NULL : reason;
    }
    return outcome != EXACT_REFUSED;
}

bool engine_z3(const Job *job, Answer *answer) {
    return run_engine(job, WITH_Z3, answer);
}

bool engine_lpsolve(const Job *job, Answer *answer) {
    return run_engine(job, WITH_LPSOLVE, answer);
}
