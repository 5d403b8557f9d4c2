/* engines.c: `--engine z3` and `--engine lpsolve`. */
#include "engine/exact/codes.h"
#include "engine/exact/exact.h"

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
    if (outcome == EXACT_FINISHED) {
        return "found no room for it in the conflict graph";
    }
    if (outcome == EXACT_INEXACT) {
        return "found no plan that holds in whole numbers";
    }
    return budget_interrupted(&job->budget) ? "was interrupted before it had a plan"
                                            : "found no plan within the time limit";
}

static bool run_engine(const Job *job, ExactSolver solver, Answer *answer) {
    ExactOutcome outcome = exact_improve(job, solver, 0, answer);
    if (outcome == EXACT_INEXACT) {
        diag_warning(job->diag, W_SOLVER_INEXACT, NO_SPAN,
                     "lp_solve's floating point is too coarse for this model, so its answer "
                     "proves nothing");
        diag_help(job->diag, "set a coarser `tick`, or use `--engine z3`, which is exact");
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
