/* measure.h: what the chains, constraints and linear objective come to in an answer.
 *
 * An answer states only placements and starts. It holds a chain if it has all the chain's steps
 * and they meet its deadline. */
#pragma once

#include "net/answer.h"
#include "net/ties/ties.h"

static inline bool answer_has_task(const Answer *answer, TaskId task) {
    return answer->task_starts[task] != NO_START;
}

bool answer_has_step(const Answer *answer, const ChainStep *step);
Nanos answer_step_start(const Answer *answer, const ChainStep *step);

/* How long a flow's step lasts on that route: its latency at `node`, or at its last listener for
 * NONE, and the sync_error, since it ends by the listener's clock. */
Nanos chain_flow_length(const Problem *problem, const Flow *flow, const Route *route, NodeId node);

/* From the start of a precedence's `before`, which the answer has, to the earliest start of its
 * `after`. */
Nanos precedence_lead(const Problem *problem, const Chain *chain, const Precedence *precedence,
                      const Answer *answer);

typedef struct {
    Nanos latency;       /* rounded up */
    uint32_t first_step; /* at which the oldest result begins */
    uint32_t last_step;  /* and at which it ends, */
    uint32_t last_run;   /* in this run of the period */
} ChainAge;

/* For `starts` by step and `leads` by precedence, each as precedence_lead. */
ChainAge chain_age_of(const Chain *chain, const Nanos *starts, const Nanos *leads);

/* Its latency is UNLIMITED if the answer lacks a step. */
ChainAge chain_age(const Problem *problem, const Chain *chain, const Answer *answer);

static inline bool chain_is_met(const Chain *chain, Nanos latency) {
    return latency != UNLIMITED && latency <= chain->deadline;
}

bool route_uses(const Problem *problem, const Route *route, Site site);

/* The unknown's value, without the weight; UNLIMITED if the answer does not hold its subject. */
int64_t term_value(const Problem *problem, const LinearTerm *term, const Answer *answer);

/* Terms whose subject the answer does not hold count as 0. */
Wide linear_sum_value(const Problem *problem, const LinearSum *sum, const Answer *answer);

/* Whether the answer holds every subject of the condition; and if so, whether it is true. */
bool condition_applies(const Problem *problem, const Condition *condition, const Answer *answer);
bool condition_holds(const Problem *problem, const Condition *condition, const Answer *answer);

static inline bool constraint_is_broken(const Problem *problem, const Constraint *constraint,
                                        const Answer *answer) {
    return condition_applies(problem, &constraint->condition, answer) &&
           !condition_holds(problem, &constraint->condition, answer);
}

/* Whether the answer holds every task and chain. */
bool answer_holds_ties(const Problem *problem, const Answer *answer);

/* Whether no constraint is broken, and each chain is held that `before` holds. */
bool answer_keeps_ties_of(const Problem *problem, const Answer *answer, const Answer *before);
