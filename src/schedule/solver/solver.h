/* solver.h: the embedded solvers, for any Model. They know nothing of networks. */
#pragma once

#include "base/budget.h"
#include "model/core/model.h"

/* Zero is a fine default for all but `budget`. */
typedef struct {
    Budget budget;
    /* Unlike the budget, this stops at the same point on every machine; 0 for no limit. Z3 counts
     * its resource units, a few million a second; lp_solve counts simplex iterations. */
    int64_t work;
    uint64_t seed;
    bool has_cutoff; /* look only for an objective below `cutoff` */
    int64_t cutoff;
    bool has_floor; /* no objective is below `floor`, so stop on reaching it */
    int64_t floor;
    /* May be NULL. Hears of each better solution, on the calling thread. */
    void (*on_solution)(void *listener, int64_t objective);
    void *listener;
} SolveRequest;

typedef enum {
    SOLVE_GAVE_UP,    /* no solution, and no proof */
    SOLVE_FEASIBLE,   /* a solution, maybe not the best */
    SOLVE_OPTIMAL,    /* also for any solution of a model without an objective */
    SOLVE_INFEASIBLE, /* no solution, or none below the cutoff */
    SOLVE_INEXACT,    /* no solution, since rounding errors spoiled the answer or its proof */
} SolveStatus;

typedef struct {
    SolveStatus status;
    const int64_t *values; /* one for each variable, checked in integers; NULL without a solution */
    int64_t objective;     /* of `values` */
    int64_t lower_bound;   /* proved for the objective of any solution */
} SolveResult;

/* The values live as long as `arena`. */
typedef SolveResult Solver(const Model *model, const SolveRequest *request, Arena *arena);

/* Takes any model, best one that is not lowered. Each call costs some milliseconds to set up. */
Solver solve_with_z3;

/* Takes a model lowered to big-M. Claims a proof only if model_is_exact_in_floats. */
Solver solve_with_lpsolve;

/* The least objective that the variables' bounds and the request's floor allow. */
int64_t solve_floor(const Model *model, const SolveRequest *request);
