/* linear_objective.c: `minimize` of a linear value, and of `chain_latency`, which is one too. */
#include "base/text.h"
#include "lang/draft/tie_draft.h"
#include "net/traffic.h"

#define MAX_OBJECTIVE_SCALE INT64_C(1000000000000)

static int64_t common_denominator(const ExactSum *sum) {
    int64_t multiple = 1;
    for (uint32_t i = 0; i <= sum->count; i++) {
        Rat number = i < sum->count ? sum->terms[i].weight : sum->constant;
        multiple = rat_is_big(number) ? UNLIMITED : capped_lcm(multiple, number.den);
    }
    return multiple;
}

void linear_objective_read(Evaluator *ev, const Syntax *node, Value value) {
    LinearObjective *objective = &tie_draft(ev)->ties->objective;
    ExactSum sum;
    if (!exact_sum_collect(ev, node, value, &sum)) {
        return;
    }
    /* A plan states the value as a decimal number, which a third of something may not be. */
    int64_t denominator = common_denominator(&sum);
    int64_t decimal = gcd64(denominator, MAX_OBJECTIVE_SCALE);
    int64_t factor = denominator / decimal;
    while (objective->scale % decimal != 0) {
        objective->scale *= 10;
    }
    objective->is_time = dimension_equal(value.dimension, DIMENSION_TIME);
    Rat multiplier = rat(capped_mul(factor, objective->scale));
    if (exact_sum_multiply(ev, node, &sum, multiplier) &&
        exact_sum_keep(ev, node, &sum, NONE, &objective->sum)) {
        ev->draft->ties->objective_factor = factor;
    }
}

void linear_objective_of_chains(Evaluator *ev) {
    tie_draft(ev)->ties->objective.is_time = true;
}

static LinearSum sum_of_chains(const Ties *ties, Arena *arena) {
    LinearTerm *terms = ARENA_ARRAY(arena, LinearTerm, ties->chain_count);
    for (ChainId id = 0; id < ties->chain_count; id++) {
        terms[id] = (LinearTerm){1, UNKNOWN_CHAIN_LATENCY, id, {NONE, NONE}};
    }
    return (LinearSum){terms, ties->chain_count, 0};
}

/* UNLIMITED for a latency without a deadline. */
static int64_t greatest_value(const Problem *problem, const LinearTerm *term) {
    switch (term->kind) {
    case UNKNOWN_FLOW_PHASE:
        return cycles_ceil(flow_exact_cycle(&problem->flows[term->id]), 1);
    case UNKNOWN_TASK_PHASE:
        return cycles_ceil(problem->ties->tasks[term->id].cycle, 1);
    case UNKNOWN_FLOW_LATENCY:
        return min64(problem->flows[term->id].deadline, problem->flows[term->id].due);
    case UNKNOWN_CHAIN_LATENCY:
        return problem->ties->chains[term->id].deadline;
    default:
        return 1;
    }
}

void linear_objective_finish(Evaluator *ev) {
    const Problem *problem = ev->draft->problem;
    LinearObjective *objective = &ev->draft->ties->ties->objective;
    if (problem->objective == OBJECTIVE_CHAIN_LATENCY) {
        objective->sum = sum_of_chains(problem->ties, ev->arena);
    }
    if (ev->draft->ties->objective_factor > 1) {
        diag_warning(ev->diag, W_OBJECTIVE_MULTIPLIED, problem->objective_span,
                     "plans and models state %s times this, since it is no decimal number",
                     show_decimal(ev->draft->ties->objective_factor, 1).text);
        diag_help(ev->diag, "the best plan is the same; leave out the division to say so");
    }
    int64_t depth = 0; /* how far below 0 the terms may go */
    for (uint32_t i = 0; i < objective->sum.term_count; i++) {
        const LinearTerm *term = &objective->sum.terms[i];
        int64_t greatest = term->weight < 0 ? greatest_value(problem, term) : 0;
        if (greatest == UNLIMITED) {
            eval_error(ev, E_MISSING_ATTRIBUTE, problem->objective_span,
                       "this rewards a long latency of `%s`, which has no `deadline`",
                       term_subject_name(problem, term));
            diag_help(ev->diag, "give it one, so that the objective has a least value");
            return;
        }
        depth = capped_add(depth, capped_mul(llabs(term->weight), greatest));
    }
    if (depth > MAX_CONSTANT) {
        eval_error(ev, E_NUMBER_TOO_LARGE, problem->objective_span,
                   "this may fall too far below 0 to be added up exactly");
        diag_help(ev->diag, "use smaller factors");
        return;
    }
    objective->offset = objective->sum.constant - depth;
    objective->sum.constant = depth;
}
