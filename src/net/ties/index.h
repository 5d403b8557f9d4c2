/* index.h: who is tied to whom.
 *
 * One range of numbers serves for all members of a problem: first its flows, then its tasks, chains
 * and constraints. Flows and tasks, which have a start, are called activities. */
#pragma once

#include "net/ties/ties.h"

typedef uint32_t MemberId;

static inline MemberId member_of_task(const Problem *problem, TaskId task) {
    return problem->flow_count + task;
}

static inline MemberId member_of_chain(const Problem *problem, ChainId chain) {
    return member_of_task(problem, problem_ties(problem)->task_count) + chain;
}

static inline MemberId member_of_constraint(const Problem *problem, ConstraintId constraint) {
    return member_of_chain(problem, problem_ties(problem)->chain_count) + constraint;
}

static inline uint32_t problem_member_count(const Problem *problem) {
    return member_of_constraint(problem, problem_ties(problem)->constraint_count);
}

static inline bool member_is_activity(const Problem *problem, MemberId member) {
    return member < member_of_chain(problem, 0);
}

/* These give NULL for a member of another sort. */
const Task *member_task(const Problem *problem, MemberId member);
const Chain *member_chain(const Problem *problem, MemberId member);
const Constraint *member_constraint(const Problem *problem, MemberId member);

static inline MemberId member_of_step(const Problem *problem, const ChainStep *step) {
    return step->is_task ? member_of_task(problem, step->id) : step->id;
}

MemberId member_of_term(const Problem *problem, const LinearTerm *term);

/* "flow", "task", "chain" or "constraint". */
const char *member_sort(const Problem *problem, MemberId member);
const char *member_name(const Problem *problem, MemberId member);
Span member_span(const Problem *problem, MemberId member);

/* A chain's neighbours are its steps. A constraint's are the activities that its value depends on;
 * it has none if Flow.avoided says all that it says. An activity's are its chains, and after them
 * its constraints. */
typedef struct {
    const uint32_t *firsts; /* by member, and one more: where its neighbours start */
    const MemberId *neighbours;
} TieIndex;

/* Lives as long as `arena`. */
TieIndex tie_index(const Problem *problem, Arena *arena);

static inline IdList tie_neighbours(const TieIndex *index, MemberId member) {
    return (IdList){index->neighbours + index->firsts[member],
                    index->firsts[member + 1] - index->firsts[member]};
}

/* Adds neighbours of `members` to them, nearest first, until there are `most`. `is_taken` is by
 * member; it marks those in the list, before and after. */
void tie_index_spread(const TieIndex *index, size_t most, bool *is_taken, IdVec *members);

/* By flow: whether a chain, a constraint or the linear objective depends on its placement. */
bool *flows_that_are_tied(const Problem *problem, Arena *arena);
