/* solution.h: the answer of an outside solver, as its file states it.
 * The format is recognised from the content. Readers know nothing of models or networks. */
#pragma once

#include "base/diag.h"

typedef enum {
    CLAIM_NOTHING, /* it stopped, as at a time limit, before it had a solution */
    CLAIM_FEASIBLE,
    CLAIM_OPTIMAL,
    CLAIM_INFEASIBLE,
    CLAIM_UNBOUNDED,
} SolverClaim;

typedef struct {
    const char *name; /* NULL where the format only numbers its columns */
    Span span;
    int64_t value; /* the nearest whole number */
    double rest;   /* what the file has beyond that */
} SolutionValue;

typedef struct {
    const Source *source;
    const char *solver; /* such as "CBC" */
    bool is_smt;        /* so it computes exactly, and on a model that is not lowered */
    bool omits_zeros;
    bool drops_indicators; /* the solver takes them for plain rows, without a word */
    /* If the file is surely whole, and yet may lack values: why, and the cure. Else NULL. */
    const char *omission;
    SolverClaim claim;
    Span claim_span;
    const SolutionValue *values; /* in the file's order; none unless it claims a solution */
    size_t value_count;
} Solution;

/* Reports and returns NULL if the text is in no known format, is malformed, plainly ends too soon,
 * or has lost digits. The result lives as long as `arena`. */
Solution *solution_read(const Source *source, Arena *arena, Diag *diag);

/* The same for a file, or "-". */
Solution *solution_load(const char *path, Arena *arena, Diag *diag);

/* Reports that the solution's file ends too soon; `lack` says what is missing. */
void solution_report_cut_off(const Solution *solution, const char *lack, Diag *diag);

static inline bool solution_has_values(const Solution *solution) {
    return solution->claim == CLAIM_OPTIMAL || solution->claim == CLAIM_FEASIBLE;
}
