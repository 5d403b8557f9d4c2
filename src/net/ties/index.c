#include "net/ties/index.h"

#include "net/ties/avoided.h"

const Task *member_task(const Problem *problem, MemberId member) {
    TaskId id = member - member_of_task(problem, 0);
    return id < problem_ties(problem)->task_count ? &problem->ties->tasks[id] : NULL;
}

const Chain *member_chain(const Problem *problem, MemberId member) {
    ChainId id = member - member_of_chain(problem, 0);
    return id < problem_ties(problem)->chain_count ? &problem->ties->chains[id] : NULL;
}

const Constraint *member_constraint(const Problem *problem, MemberId member) {
    ConstraintId id = member - member_of_constraint(problem, 0);
    return id < problem_ties(problem)->constraint_count ? &problem->ties->constraints[id] : NULL;
}

MemberId member_of_term(const Problem *problem, const LinearTerm *term) {
    return unknown_is_of_flow(term->kind)     ? term->id
           : term->kind == UNKNOWN_TASK_PHASE ? member_of_task(problem, term->id)
                                              : member_of_chain(problem, term->id);
}

const char *member_sort(const Problem *problem, MemberId member) {
    return member < problem->flow_count    ? "flow"
           : member_task(problem, member)  ? "task"
           : member_chain(problem, member) ? "chain"
                                           : "constraint";
}

const char *member_name(const Problem *problem, MemberId member) {
    const Task *task = member_task(problem, member);
    const Chain *chain = member_chain(problem, member);
    const Constraint *constraint = member_constraint(problem, member);
    return task         ? task->name
           : chain      ? chain->name
           : constraint ? constraint->name
                        : problem->flows[member].name;
}

Span member_span(const Problem *problem, MemberId member) {
    const Task *task = member_task(problem, member);
    const Chain *chain = member_chain(problem, member);
    const Constraint *constraint = member_constraint(problem, member);
    return task         ? task->span
           : chain      ? chain->span
           : constraint ? constraint->span
                        : problem->flows[member].span;
}

/* Lists each activity once for the chain or constraint at hand. */
typedef struct {
    const Problem *problem;
    MemberId tie;
    MemberId *last_ties; /* by activity */
    IdVec activities;    /* of all ties, one after another */
} Listing;

static void list_activity(Listing *listing, MemberId activity) {
    if (listing->last_ties[activity] != listing->tie) {
        listing->last_ties[activity] = listing->tie;
        VEC_PUSH(&listing->activities, activity);
    }
}

static void list_steps(Listing *listing, const Chain *chain) {
    for (uint32_t i = 0; i < chain->step_count; i++) {
        list_activity(listing, member_of_step(listing->problem, &chain->steps[i]));
    }
}

static bool list_subject(const LinearTerm *term, void *context) {
    Listing *listing = context;
    if (term->kind == UNKNOWN_CHAIN_LATENCY) {
        list_steps(listing, &listing->problem->ties->chains[term->id]);
    } else {
        list_activity(listing, member_of_term(listing->problem, term));
    }
    return true;
}

TieIndex tie_index(const Problem *problem, Arena *arena) {
    uint32_t count = problem_member_count(problem);
    MemberId first_tie = member_of_chain(problem, 0);
    uint32_t *firsts = ARENA_ARRAY(arena, uint32_t, (size_t)count + 1);
    Listing listing = {problem, first_tie, MEM_ARRAY(MemberId, first_tie), {0}};
    for (; listing.tie < count; listing.tie++) {
        const Constraint *constraint = member_constraint(problem, listing.tie);
        if (!constraint) {
            list_steps(&listing, member_chain(problem, listing.tie));
        } else if (condition_avoider(&constraint->condition) == NONE) {
            condition_visit(&constraint->condition, list_subject, &listing);
        }
        firsts[listing.tie + 1] = (uint32_t)listing.activities.count;
    }
    /* The activities' lists come first, and together are as long as those of the ties. */
    uint32_t half = (uint32_t)listing.activities.count;
    MemberId *neighbours = ARENA_ARRAY(arena, MemberId, 2 * (size_t)half);
    for (uint32_t i = 0; i < half; i++) {
        neighbours[half + i] = listing.activities.items[i];
        firsts[listing.activities.items[i]]++;
    }
    for (MemberId activity = 1; activity < first_tie; activity++) {
        firsts[activity] += firsts[activity - 1];
    }
    for (MemberId tie = first_tie; tie <= count; tie++) {
        firsts[tie] += half;
    }
    for (MemberId tie = count; tie-- > first_tie;) {
        for (uint32_t i = firsts[tie]; i < firsts[tie + 1]; i++) {
            neighbours[--firsts[neighbours[i]]] = tie;
        }
    }
    free(listing.last_ties);
    VEC_FREE(&listing.activities);
    return (TieIndex){firsts, neighbours};
}

void tie_index_spread(const TieIndex *index, size_t most, bool *is_taken, IdVec *members) {
    for (size_t at = 0; at < members->count && members->count < most; at++) {
        IdList neighbours = tie_neighbours(index, members->items[at]);
        for (uint32_t i = 0; i < neighbours.count && members->count < most; i++) {
            if (!is_taken[neighbours.ids[i]]) {
                is_taken[neighbours.ids[i]] = true;
                VEC_PUSH(members, neighbours.ids[i]);
            }
        }
    }
}

bool *flows_that_are_tied(const Problem *problem, Arena *arena) {
    bool *is_tied = ARENA_ARRAY(arena, bool, problem->flow_count);
    if (!problem->ties) {
        return is_tied;
    }
    Arena scratch = {0};
    TieIndex index = tie_index(problem, &scratch);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        is_tied[flow] = tie_neighbours(&index, flow).count > 0;
    }
    arena_free(&scratch);
    const LinearSum *sum = &problem->ties->objective.sum;
    for (uint32_t i = 0; problem->objective == OBJECTIVE_LINEAR && i < sum->term_count; i++) {
        if (unknown_is_of_flow(sum->terms[i].kind)) {
            is_tied[sum->terms[i].id] = true;
        }
    }
    return is_tied;
}
