/* exact.h: planning with an embedded solver, which can also prove. */
#pragma once

#include "schedule/engine.h"

typedef enum { WITH_Z3, WITH_LPSOLVE } ExactSolver;

const char *exact_solver_name(ExactSolver solver);

typedef enum {
    EXACT_FINISHED, /* the solver settled every model that it was given */
    EXACT_STOPPED,  /* by the budget or the work limit */
    EXACT_INEXACT,  /* rounding errors spoiled its answer */
    EXACT_MISFIT,   /* its plan has a gate list that the port cannot hold */
    EXACT_REFUSED,  /* no model fits; the error is in job->diag */
} ExactOutcome;

/* Adds to `answer` what the solver finds: a complete plan, a better one than a complete answer has,
 * a lower bound, a proof. `work` is as in SolveRequest, for each model.
 *
 * Unless the job chooses the model, it tries the paths model first, and turns to more routes only
 * if that leaves something open. */
ExactOutcome exact_improve(const Job *job, ExactSolver solver, int64_t work, Answer *answer);

/* For an answer that leaves flows out: seeks a larger sum of utility, and a lower `utility_bound`.
 * A bound below the whole sum proves the problem infeasible. */
ExactOutcome exact_admit_most(const Job *job, ExactSolver solver, int64_t work, Answer *answer);

bool answer_is_complete(const Problem *problem, const Answer *answer);

/* Whether nothing is left to find or to prove. */
bool answer_is_settled(const Problem *problem, const Answer *answer);
