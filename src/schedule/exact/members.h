/* members.h: all that can take part in a clash, under one kind of number: the flows by their own
 * ids, then the tasks, the chains and the constraints. */
#pragma once

#include "net/answer.h"
#include "net/ties/ties.h"

typedef uint32_t MemberId;

typedef enum { MEMBER_FLOW, MEMBER_TASK, MEMBER_CHAIN, MEMBER_CONSTRAINT, MEMBER_KINDS } MemberKind;

typedef struct {
    MemberKind kind;
    uint32_t id; /* among its kind */
} Member;

uint32_t member_count(const Problem *problem);
Member member_of(const Problem *problem, MemberId member);

/* Such as "flow", and as the spec has it. */
const char *member_kind_name(MemberKind kind);
const char *name_of_member(const Problem *problem, Member member);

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
