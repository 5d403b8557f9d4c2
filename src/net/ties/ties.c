#include "net/ties/ties.h"

bool condition_visit(const Condition *condition, TermVisitor *visit, void *context) {
    bool goes_on = true;
    for (uint32_t i = 0; i < condition->sum.term_count && goes_on; i++) {
        goes_on = visit(&condition->sum.terms[i], context);
    }
    for (uint32_t i = 0; i < condition->part_count && goes_on; i++) {
        goes_on = condition_visit(&condition->parts[i], visit, context);
    }
    return goes_on;
}

Interval task_starts(const Problem *problem, const Task *task) {
    Nanos first = task->release;
    Nanos last = cycles_ceil(task->cycle, 1) - 1;
    if (task->due != UNLIMITED) {
        last = min64(last, task->due - task->duration);
    }
    if (task->phase != FREE_PHASE) {
        first = max64(first, task->phase);
        last = min64(last, task->phase);
    }
    return (Interval){round_up(first, problem->tick), round_up(last + 1, problem->tick)};
}

Cycle cycle_gcd(Cycle a, Cycle b) {
    return (Cycle){gcd64(a.span, b.span), capped_lcm(a.count, b.count)};
}

bool tasks_collide(const Task *a, Nanos start_a, const Task *b, Nanos start_b) {
    Cycle step = cycle_gcd(a->cycle, b->cycle);
    Wide distance = (Wide)floor_mod(start_b - start_a, step.span) * step.count % step.span;
    return distance < (Wide)a->duration * step.count ||
           distance > step.span - (Wide)b->duration * step.count;
}

const char *chain_step_name(const Problem *problem, const ChainStep *step) {
    return step->is_task ? problem->ties->tasks[step->id].name : problem->flows[step->id].name;
}

const char *term_subject_name(const Problem *problem, const LinearTerm *term) {
    if (unknown_is_of_flow(term->kind)) {
        return problem->flows[term->id].name;
    }
    return term->kind == UNKNOWN_TASK_PHASE ? problem->ties->tasks[term->id].name
                                            : problem->ties->chains[term->id].name;
}

static bool is_plain(const Condition *condition) {
    const LinearSum *sum = &condition->sum;
    bool is_kept = condition->kind == CONDITION_ALL || comparison_is_difference(condition);
    if (sum->term_count == 1) {
        bool is_ceiling = condition->kind == CONDITION_AT_MOST && sum->terms->weight > 0;
        is_kept = is_ceiling || unknown_is_phase(sum->terms->kind) ||
                  (sum->terms->kind == UNKNOWN_USES && sum->constant == 0);
    }
    for (uint32_t i = 0; i < condition->part_count && is_kept; i++) {
        is_kept = is_plain(&condition->parts[i]);
    }
    return is_kept;
}

const Constraint *ties_first_hard_constraint(const Problem *problem) {
    const Ties *ties = problem_ties(problem);
    for (ConstraintId id = 0; id < ties->constraint_count; id++) {
        if (!is_plain(&ties->constraints[id].condition)) {
            return &ties->constraints[id];
        }
    }
    return NULL;
}
