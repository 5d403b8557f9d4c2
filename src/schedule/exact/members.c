#include "schedule/exact/members.h"

#include "net/ties/measure.h"
#include "net/ties/part.h"

static MemberId first_of(const Problem *problem, MemberKind kind) {
    const Ties *ties = problem_ties(problem);
    const uint32_t counts[] = {problem->flow_count, ties->task_count, ties->chain_count,
                               ties->constraint_count};
    MemberId first = 0;
    for (MemberKind earlier = MEMBER_FLOW; earlier < kind; earlier++) {
        first += counts[earlier];
    }
    return first;
}

uint32_t member_count(const Problem *problem) {
    return first_of(problem, MEMBER_KINDS);
}

Member member_of(const Problem *problem, MemberId member) {
    MemberKind kind = MEMBER_CONSTRAINT;
    while (member < first_of(problem, kind)) {
        kind--;
    }
    return (Member){kind, member - first_of(problem, kind)};
}

const char *member_kind_name(MemberKind kind) {
    static const char *const names[] = {"flow", "task", "chain", "constraint"};
    return names[kind];
}

const char *name_of_member(const Problem *problem, Member member) {
    const Ties *ties = problem_ties(problem);
    return member.kind == MEMBER_FLOW    ? problem->flows[member.id].name
           : member.kind == MEMBER_TASK  ? ties->tasks[member.id].name
           : member.kind == MEMBER_CHAIN ? ties->chains[member.id].name
                                         : ties->constraints[member.id].name;
}

bool member_is_missing(const Problem *problem, const Answer *answer, MemberId id) {
    Member member = member_of(problem, id);
    if (member.kind == MEMBER_CHAIN) {
        const Chain *chain = &problem->ties->chains[member.id];
        return !chain_is_met(chain, chain_age(problem, chain, answer).latency);
    }
    return member.kind == MEMBER_FLOW
               ? !is_placed(&answer->placements[id])
               : member.kind == MEMBER_TASK && !answer_has_task(answer, member.id);
}

Problem *members_problem(const Problem *problem, IdList members, Arena *arena) {
    if (!problem->ties) {
        return problem_with_flows(problem, members, arena);
    }
    bool *is_chosen = MEM_ARRAY(bool, member_count(problem));
    IdVec flows = {0};
    for (uint32_t i = 0; i < members.count; i++) {
        is_chosen[members.ids[i]] = true;
        if (members.ids[i] < problem->flow_count) {
            VEC_PUSH(&flows, members.ids[i]);
        }
    }
    TieChoice choice = {is_chosen + first_of(problem, MEMBER_TASK),
                        is_chosen + first_of(problem, MEMBER_CHAIN),
                        is_chosen + first_of(problem, MEMBER_CONSTRAINT)};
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

static MemberId member_of_step(const Problem *problem, const ChainStep *step) {
    return step->id + (step->is_task ? problem->flow_count : 0);
}

static MemberId member_of_term(const Problem *problem, const LinearTerm *term) {
    MemberKind kind = unknown_is_of_flow(term->kind)     ? MEMBER_FLOW
                      : term->kind == UNKNOWN_TASK_PHASE ? MEMBER_TASK
                                                         : MEMBER_CHAIN;
    return first_of(problem, kind) + term->id;
}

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
    const Ties *ties = list->problem->ties;
    Member member = member_of(list->problem, id);
    for (uint32_t i = 0; member.kind == MEMBER_CHAIN && i < ties->chains[member.id].step_count;
         i++) {
        list_member(list, member_of_step(list->problem, &ties->chains[member.id].steps[i]));
    }
    if (member.kind == MEMBER_CONSTRAINT) {
        condition_visit(&ties->constraints[member.id].condition, list_subject, list);
    }
    list->is_listed[id] = true;
    VEC_PUSH(list->members, id);
}

static bool is_unlisted(const LinearTerm *term, void *context) {
    const MemberList *list = context;
    return !list->is_listed[member_of_term(list->problem, term)];
}

static bool touches_list(MemberList *list, Member member, const bool *is_busy) {
    const Ties *ties = list->problem->ties;
    if (member.kind == MEMBER_TASK) {
        return is_busy[ties->tasks[member.id].node];
    }
    if (member.kind == MEMBER_CONSTRAINT) {
        const Condition *condition = &ties->constraints[member.id].condition;
        bool names_nothing = condition->kind == CONDITION_ANY && condition->part_count == 0;
        return names_nothing || !condition_visit(condition, is_unlisted, list);
    }
    const Chain *chain = &ties->chains[member.id];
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
    MemberList list = {problem, members, MEM_ARRAY(bool, member_count(problem))};
    for (size_t i = 0; i < given.count; i++) {
        list_member(&list, given.items[i]);
    }
    bool *is_busy = MEM_ARRAY(bool, problem->node_count); /* with a task of the list */
    for (size_t seen = 0; seen < members->count && members->count < most;) {
        for (; seen < members->count; seen++) {
            Member member = member_of(problem, members->items[seen]);
            if (member.kind == MEMBER_TASK) {
                is_busy[problem->ties->tasks[member.id].node] = true;
            }
        }
        for (MemberId id = member_count(problem);
             id-- > problem->flow_count && members->count < most;) {
            if (!list.is_listed[id] && touches_list(&list, member_of(problem, id), is_busy)) {
                list_member(&list, id);
            }
        }
    }
    free(is_busy);
    free(list.is_listed);
    VEC_FREE(&given);
}
