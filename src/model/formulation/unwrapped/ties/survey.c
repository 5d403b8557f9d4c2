/* survey.c: the unit that the ties need.
 *
 * A unit may be coarser than the tick only if rounding all times to it loses nothing. That holds
 * while each rule bounds a time, or the difference of two, by a multiple of it. Any other rule
 * makes the unit the tick. */
#include "model/formulation/codes.h"
#include "model/formulation/unwrapped/ties/layout.h"
#include "model/formulation/unwrapped/ties/ties.h"

/* About how many coefficients there are, once lowered. */
enum { TERMS_PER_INPUT = 8, TERMS_PER_UNKNOWN = 8 };

static void need_ticks(Formulator *formulator) {
    formulator_divide(formulator, formulator->problem->tick);
}

static void divide_bound(Formulator *formulator, Nanos bound) {
    Nanos on_tick = bound - floor_mod(bound, formulator->problem->tick);
    formulator_divide(formulator, max64(on_tick, -on_tick));
}

static void need(LatencyNeed *known, LatencyNeed wanted) {
    *known = wanted > *known ? wanted : *known;
}

/* A sum that is only ever bounded from above, or minimised, can do with a bound on each latency
 * that it adds. */
static void survey_terms(Formulator *formulator, const LinearSum *sum, bool is_equation) {
    NetworkVars *network = formulator->network;
    for (const LinearTerm *term = sum->terms; term < sum->terms + sum->term_count; term++) {
        LatencyNeed wanted = is_equation || term->weight < 0 ? NEEDS_EXACT_LATENCY : NEEDS_BOUND;
        if (term->kind == UNKNOWN_FLOW_LATENCY) {
            need(&network->latency_needs[term->id], wanted);
        } else if (term->kind == UNKNOWN_CHAIN_LATENCY) {
            need(&network->ties->chains[term->id].need, wanted);
        } else if (term->kind == UNKNOWN_TASK_PHASE) {
            network->ties->tasks[term->id].is_named = true;
        }
        network->flow_terms += TERMS_PER_UNKNOWN;
    }
}

static bool is_difference(const LinearSum *sum) {
    const LinearTerm *terms = sum->terms;
    return sum->term_count == 1 ||
           (sum->term_count == 2 && unknown_is_phase(terms[0].kind) &&
            unknown_is_phase(terms[1].kind) && terms[0].weight == -terms[1].weight);
}

static void survey_condition(Formulator *formulator, const Condition *condition) {
    for (uint32_t i = 0; i < condition->part_count; i++) {
        survey_condition(formulator, &condition->parts[i]);
    }
    if (!condition_is_comparison(condition)) {
        return;
    }
    const LinearSum *sum = &condition->sum;
    survey_terms(formulator, sum, condition->kind == CONDITION_EQUAL);
    bool has_times = false;
    for (uint32_t i = 0; i < sum->term_count; i++) {
        has_times |= sum->terms[i].kind != UNKNOWN_USES;
    }
    if (has_times && is_difference(sum)) {
        int64_t weight = sum->terms[0].weight;
        divide_bound(formulator, floor_div(-sum->constant, max64(weight, -weight)));
    } else if (has_times) {
        need_ticks(formulator);
    }
}

/* For the best objective, times may also have to be rounded up: see docs/formulations.md. */
static bool rounds_up(const Problem *problem) {
    return problem->objective == OBJECTIVE_TOTAL_LATENCY || objective_is_linear(problem->objective);
}

static void divide_cycle(Formulator *formulator, Cycle cycle) {
    unwrapped_divide_finely(formulator, cycle.count == 1 ? cycle.span : 1);
}

static void survey_tasks(Formulator *formulator, const Ties *ties) {
    const Problem *problem = formulator->problem;
    uint32_t *counts = MEM_ARRAY(uint32_t, problem->node_count);
    for (TaskId id = 0; id < ties->task_count; id++) {
        const Task *task = &ties->tasks[id];
        Interval starts = task_starts(problem, task);
        divide_cycle(formulator, task->cycle);
        unwrapped_divide_finely(formulator, task->duration);
        formulator_divide(formulator, starts.start);
        /* A free task that is rounded up to the end of its cycle may as well start at 0. */
        bool may_turn = starts.start == 0 && starts.end >= task->cycle.span &&
                        !formulator->network->ties->tasks[id].is_named;
        if (rounds_up(problem) && !may_turn) {
            divide_bound(formulator, starts.end - problem->tick);
        }
        formulator->network->flow_terms += (double)TERMS_PER_PAIR * counts[task->node]++;
    }
    free(counts);
}

/* Rounding keeps the order of times, so the age from one first step, or up to one last step, is
 * rounded like a single difference. */
static bool has_one_end(const Chain *chain) {
    uint32_t followers = 0;
    uint32_t ends = 0;
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        uint32_t after = chain->precedences[i].after;
        ends += after == NONE;
        followers += after != NONE && (i == 0 || chain->precedences[i - 1].after != after);
    }
    return ends == 1 || followers + 1 == chain->step_count;
}

static void survey_chain(Formulator *formulator, const Chain *chain, LatencyNeed wanted) {
    NetworkVars *network = formulator->network;
    for (const ChainStep *step = chain->steps; step < chain->steps + chain->step_count; step++) {
        divide_cycle(formulator, step->cycle);
        if (!step->is_task) {
            need(&network->latency_needs[step->id], wanted);
            need(&network->latency_needs[step->id], NEEDS_BOUND);
            unwrapped_divide_finely(formulator, formulator->problem->sync_error);
        }
    }
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *precedence = &chain->precedences[i];
        unwrapped_divide_finely(formulator, precedence_delay(precedence));
        if (precedence->after == NONE) {
            network->flow_terms += (double)chain->steps[precedence->before].runs *
                                   chain->precedence_count * TERMS_PER_INPUT;
        }
    }
    if (chain->deadline != UNLIMITED) {
        divide_bound(formulator, chain->deadline);
    }
    if (wanted == NEEDS_EXACT_LATENCY || (rounds_up(formulator->problem) && !has_one_end(chain))) {
        need_ticks(formulator);
    }
}

/* A constraint holds if its chain does. With admission the model may leave a chain out that the
 * plan holds all the same, if other chains keep each of its steps. */
static bool check_admission(Formulator *formulator, const Ties *ties) {
    uint32_t *flow_chains = MEM_ARRAY(uint32_t, formulator->problem->flow_count);
    uint32_t *task_chains = MEM_ARRAY(uint32_t, ties->task_count);
    for (const Chain *chain = ties->chains; chain < ties->chains + ties->chain_count; chain++) {
        for (const ChainStep *step = chain->steps; step < chain->steps + chain->step_count;
             step++) {
            (step->is_task ? task_chains : flow_chains)[step->id]++;
        }
    }
    bool is_clear = true;
    for (ChainId id = 0; id < ties->chain_count && is_clear; id++) {
        const Chain *chain = &ties->chains[id];
        is_clear = formulator->network->ties->chains[id].need == NEEDS_NO_LATENCY;
        for (const ChainStep *step = chain->steps; step < chain->steps + chain->step_count;
             step++) {
            is_clear |= (step->is_task ? task_chains : flow_chains)[step->id] == 1;
        }
        if (!is_clear) {
            diag_error(formulator->request->diag, E_CANNOT_EXPRESS, chain->span,
                       "with `--admission`, no model can express a constraint on chain `%s`, whose "
                       "steps all belong to other chains too",
                       chain->name);
            diag_help(formulator->request->diag, "give the chain a `deadline` in its place");
        }
    }
    free(flow_chains);
    free(task_chains);
    return is_clear;
}

/* Among plans of equal utility, the model takes one with the most tasks and chains. */
static bool weigh_utility(Formulator *formulator, const Ties *ties) {
    formulator->utility_weight = 1 + (int64_t)ties->task_count + ties->chain_count;
    if (capped_mul(problem_utility(formulator->problem), formulator->utility_weight) >
        MAX_UTILITY_SUM) {
        diag_error(formulator->request->diag, E_CANNOT_EXPRESS, NO_SPAN,
                   "the utilities are too large for a model with so many tasks and chains");
        diag_help(formulator->request->diag, "give `utility` fewer digits");
        return false;
    }
    return true;
}

bool unwrapped_survey_ties(Formulator *formulator) {
    const Problem *problem = formulator->problem;
    const Ties *ties = problem_ties(problem);
    Arena *arena = &formulator->model->arena;
    TieVars *vars = formulator->network->ties = ARENA_NEW(arena, TieVars);
    vars->tasks = ARENA_ARRAY(arena, TaskVars, ties->task_count);
    vars->chains = ARENA_ARRAY(arena, ChainVars, ties->chain_count);
    for (ConstraintId id = 0; id < ties->constraint_count; id++) {
        survey_condition(formulator, &ties->constraints[id].condition);
    }
    if (objective_is_linear(problem->objective)) {
        survey_terms(formulator, &ties->objective.sum, false);
    }
    survey_tasks(formulator, ties);
    for (ChainId id = 0; id < ties->chain_count; id++) {
        survey_chain(formulator, &ties->chains[id], vars->chains[id].need);
    }
    return !formulator->request->options.admits ||
           (check_admission(formulator, ties) && weigh_utility(formulator, ties));
}
