#include "schedule/exact/members.h"

#include "net/ties/measure.h"
#include "net/ties/part.h"

bool member_is_missing(const Problem *problem, const Answer *answer, MemberId id) {
    const Chain *chain = member_chain(problem, id);
    if (chain) {
        return !chain_is_met(chain, chain_age(problem, chain, answer).latency);
    }
    return id < problem->flow_count
               ? !is_placed(&answer->placements[id])
               : member_task(problem, id) && !answer_has_task(answer, id - problem->flow_count);
}

Problem *members_problem(const Problem *problem, IdList members, Arena *arena) {
    if (!problem->ties) {
        return problem_with_flows(problem, members, arena);
    }
    bool *is_chosen = MEM_ARRAY(bool, problem_member_count(problem));
    IdVec flows = {0};
    for (uint32_t i = 0; i < members.count; i++) {
        is_chosen[members.ids[i]] = true;
        if (members.ids[i] < problem->flow_count) {
            VEC_PUSH(&flows, members.ids[i]);
        }
    }
    TieChoice choice = {is_chosen + member_of_task(problem, 0),
                        is_chosen + member_of_chain(problem, 0),
                        is_chosen + member_of_constraint(problem, 0)};
    Problem *part =
        problem_with_parts(problem, (IdList){flows.items, (uint32_t)flows.count}, choice, arena);
    VEC_FREE(&flows);
    free(is_chosen);
    return part;
}

IdList members_flows(const Problem *problem, IdList members) {
    while (members.count > 0 && members.ids[members.count - 1] >= problem->flow_count) {
        members.count--;
    }
    return members;
}

/* A list of members, while it grows. */
typedef struct {
    const Problem *problem;
    IdVec *members;
    bool *is_listed;
} MemberList;

static void list_member(MemberList *list, MemberId id);

static bool list_subject(const LinearTerm *term, void *context) {
    MemberList *list = context;
    list_member(list, member_of_term(list->problem, term));
    return true;
}

/* After all that it names. */
static void list_member(MemberList *list, MemberId id) {
    if (list->is_listed[id]) {
        return;
    }
    const Chain *chain = member_chain(list->problem, id);
    for (uint32_t i = 0; chain && i < chain->step_count; i++) {
        list_member(list, member_of_step(list->problem, &chain->steps[i]));
    }
    const Constraint *constraint = member_constraint(list->problem, id);
    if (constraint) {
        condition_visit(&constraint->condition, list_subject, list);
    }
    list->is_listed[id] = true;
    VEC_PUSH(list->members, id);
}

static bool is_unlisted(const LinearTerm *term, void *context) {
    const MemberList *list = context;
    return !list->is_listed[member_of_term(list->problem, term)];
}

static bool touches_list(MemberList *list, MemberId id, const bool *is_busy) {
    const Task *task = member_task(list->problem, id);
    if (task) {
        return is_busy[task->node];
    }
    const Constraint *constraint = member_constraint(list->problem, id);
    if (constraint) {
        const Condition *condition = &constraint->condition;
        bool is_false = condition->kind == CONDITION_ANY && condition->part_count == 0;
        return is_false || !condition_visit(condition, is_unlisted, list);
    }
    const Chain *chain = member_chain(list->problem, id);
    for (uint32_t i = 0; i < chain->step_count; i++) {
        if (list->is_listed[member_of_step(list->problem, &chain->steps[i])]) {
            return true;
        }
    }
    return false;
}

void members_add_ties(const Problem *problem, size_t most, IdVec *members) {
    if (!problem->ties) {
        return;
    }
    IdVec given = *members;
    *members = (IdVec){0};
    MemberList list = {problem, members, MEM_ARRAY(bool, problem_member_count(problem))};
    for (size_t i = 0; i < given.count; i++) {
        list_member(&list, given.items[i]);
    }
    bool *is_busy = MEM_ARRAY(bool, problem->node_count); /* with a task of the list */
    for (size_t seen = 0; seen < members->count && members->count < most;) {
        for (; seen < members->count; seen++) {
            const Task *task = member_task(problem, members->items[seen]);
            if (task) {
                is_busy[task->node] = true;
            }
        }
        for (MemberId id = problem_member_count(problem);
             id-- > problem->flow_count && members->count < most;) {
            if (!list.is_listed[id] && touches_list(&list, id, is_busy)) {
                list_member(&list, id);
            }
        }
    }
    free(is_busy);
    free(list.is_listed);
    VEC_FREE(&given);
}
