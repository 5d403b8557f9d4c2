#include "net/ties/avoided.h"

static bool is_not_uses(const Condition *condition) {
    const LinearSum *sum = &condition->sum;
    return sum->term_count == 1 && sum->terms->kind == UNKNOWN_USES && sum->constant == 0 &&
           (sum->terms->weight > 0 || condition->kind == CONDITION_EQUAL);
}

/* The conditions that must all hold. */
static Condition as_conjunction(const Condition *condition) {
    return condition->kind == CONDITION_ALL
               ? *condition
               : (Condition){.kind = CONDITION_ALL, .part_count = 1, .parts = condition};
}

FlowId condition_avoider(const Condition *condition) {
    Condition all = as_conjunction(condition);
    FlowId flow = NONE;
    for (uint32_t i = 0; i < all.part_count; i++) {
        if (!is_not_uses(&all.parts[i]) || (i > 0 && all.parts[i].sum.terms->id != flow)) {
            return NONE;
        }
        flow = all.parts[i].sum.terms->id;
    }
    return flow;
}

void problem_mark_avoided(Problem *problem, Arena *arena) {
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        problem->flows[flow].avoided = NULL;
    }
    for (ConstraintId id = problem->ties->constraint_count; id-- > 0;) {
        const Constraint *constraint = &problem->ties->constraints[id];
        FlowId flow = condition_avoider(&constraint->condition);
        Condition all = as_conjunction(&constraint->condition);
        for (uint32_t i = 0; flow != NONE && i < all.part_count; i++) {
            Avoided avoided = {all.parts[i].sum.terms->site, constraint,
                               problem->flows[flow].avoided};
            problem->flows[flow].avoided = ARENA_COPY(arena, &avoided, 1);
        }
    }
}
