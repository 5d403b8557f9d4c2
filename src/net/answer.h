/* answer.h: what an engine or an outside solver finds: a placement for each flow. */
#pragma once

#include "net/timing.h"

/* What is proved, beyond what the placements show. */
typedef enum {
    PROOF_NONE,
    PROOF_OPTIMAL,             /* no plan on any routes has a lower objective */
    PROOF_INFEASIBLE,          /* no plan on any routes holds every flow */
    PROOF_INFEASIBLE_ON_PATHS, /* none on the candidate paths, which are not all the paths */
} Proof;

#define NO_START INT64_C(-1)

typedef struct {
    Placement *placements; /* one for each flow */
    const char **reasons; /* one for each flow: why it is left out, or NULL for no special reason */
    Nanos *task_starts;   /* one for each task: within its cycle, or NO_START if it is left out */
    Proof proof;
    int64_t lower_bound;   /* proved for the objective, times objective_scale; 0 if none is known */
    bool has_search_bound; /* `lower_bound` includes the search's, which is costly to work out */
    int64_t utility_bound; /* no plan has a larger sum of scaled utilities; 0 if none is known */
} Answer;

/* An answer that leaves every flow and task out. It lives as long as `arena`. */
Answer answer_empty(const Problem *problem, Arena *arena);

uint32_t answer_placed_count(const Problem *problem, const Answer *answer);

/* The sum of the placed flows' scaled utilities. */
int64_t answer_utility(const Problem *problem, const Answer *answer);

/* The most utility that any plan can have, as far as the answer knows. */
int64_t answer_utility_ceiling(const Problem *problem, const Answer *answer);

/* Takes a proved bound on the sum of utility into the answer, and what follows from it. */
void answer_bound_utility(const Problem *problem, int64_t bound, Answer *answer);
