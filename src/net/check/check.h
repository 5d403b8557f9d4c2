/* check.h: quick proofs that a problem has no plan. Passing them proves nothing. */
#pragma once

#include "base/budget.h"
#include "base/diag.h"
#include "net/route/router.h"

/* Reports each plain impossibility as an error, with its figures. Returns true if there is none.
 * `reasons`, unless NULL, has an entry for each flow; those involved get a line in `arena`. It
 * takes every flow to be scheduled, and warns of single points of failure. */
bool check_problem(const Problem *problem, Router *router, const Budget *budget, Diag *diag,
                   const char **reasons, Arena *arena);

/* Only that warning, for one flow that has copies and a route. */
void check_single_points(const Problem *problem, Router *router, FlowId flow, Diag *diag);

/* No plan that holds every flow has a smaller makespan. */
Nanos makespan_floor(const Problem *problem, Router *router, const Budget *budget);

/* Reports an error and returns false if the problem is past a limit of this layer. Every problem
 * must pass this before any other use. */
bool check_limits(const Problem *problem, Diag *diag);
