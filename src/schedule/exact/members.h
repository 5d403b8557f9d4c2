/* members.h: sets of flows, tasks, chains and constraints that may clash. net/ties/index.h numbers
 * them. */
#pragma once

#include "net/answer.h"
#include "net/ties/index.h"

/* Whether the answer lacks the flow or task, or misses the chain. Never so for a constraint. */
bool member_is_missing(const Problem *problem, const Answer *answer, MemberId id);

/* The subproblem of these members; see problem_with_parts. */
Problem *members_problem(const Problem *problem, IdList members, Arena *arena);

/* The flows at the start of a sorted list. */
IdList members_flows(const Problem *problem, IdList members);

/* Appends the chains and constraints that name one of the members, each after all that it names,
 * and the tasks that share a node with one. It goes on with those, until the list has about `most`.
 */
void members_add_ties(const Problem *problem, size_t most, IdVec *members);
