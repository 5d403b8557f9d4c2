/* whole_spec.h: plans for a whole spec. An engine places the flows that need windows. The others
 * get routes, slopes and proved bounds here, and windows where they may have them and must.
 *
 * Every flow that a plan from here holds is proved to be on time, and the `latency` and `jitter` of
 * an unscheduled one are its bounds. Plans live as long as job->arena. */
#pragma once

#include "calculus/network/bounds.h"
#include "net/route/router.h"
#include "unscheduled/split.h"

/* Returns NULL, with an error in job->diag, if the engine cannot take the problem. */
Plan *whole_spec_solve(const Job *job, Engine *engine);

/* Completes an outside solver's answer for `scheduled`, which is split_scheduled, and leaves its
 * windows where they are. */
Plan *whole_spec_complete(const Job *job, const Split *scheduled, const Answer *answer);

typedef struct {
    Bounds bounds;
    const char **remedies; /* by flow, as remedies_find gives them */
} Preview;

/* The bounds if the flows that `plan` leaves out were sent too, without windows, as far as they may
 * go so. Without a plan, those of all flows on the routes and slopes that whole_spec_solve gives
 * them before it leaves any out. `plan` has passed verify_plan. */
Preview whole_spec_preview(const Job *job, const Plan *plan);

/* The static checks of a whole spec: check_problem, and its like for the flows that need no
 * windows. `scheduled` is the part of split_scheduled, and `router` is for that part. */
bool whole_spec_check(const Problem *problem, const Problem *scheduled, Router *router, Diag *diag,
                      Arena *arena);
