/* check.h: quick proofs that a problem has no plan. Passing them proves nothing. */
#pragma once

#include "base/diag.h"
#include "net/route/router.h"

/* Reports each plain impossibility as an error, with its figures. Returns true if there is none.
 * `reasons`, unless NULL, has an entry for each flow; those involved get a line in `arena`. */
bool check_problem(const Problem *problem, Router *router, Diag *diag, const char **reasons,
                   Arena *arena);

/* Reports an error and returns false if the problem is past a limit of this layer. Every problem
 * must pass this before any other use. */
bool check_limits(const Problem *problem, Diag *diag);
