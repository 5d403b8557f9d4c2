/* part.h: subproblems. Each asks for less than the whole, so what cannot be planned in a part
 * cannot be planned in the whole. Results live as long as their `arena`. */
#pragma once

#include "net/ties/ties.h"

/* Which ties to keep, by id; NULL keeps all of a sort. */
typedef struct {
    const bool *tasks;
    const bool *chains;
    const bool *constraints;
} TieChoice;

/* A subproblem with the same network and only the given flows, renumbered in that order. Of the
 * chosen ties it keeps, in their order, all that name nothing which is gone: a relay does not
 * count, and the objective only loses terms. */
Problem *problem_with_parts(const Problem *problem, IdList flows, TieChoice choice, Arena *arena);
