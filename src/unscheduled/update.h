/* update.h: all that `tsnc update` does between a running plan and its successor. */
#pragma once

#include "schedule/update/update.h"

typedef struct {
    Plan *plan; /* annotated; NULL, with an error in job->diag, if there can be no switch */
    const Transition *transition;
} Successor;

/* `old` is sound. A running flow without windows keeps its route and its proof: requests that would
 * break that are left out. All lives as long as job->arena. */
Successor whole_spec_update(const Job *job, const Plan *old, UpdateOptions options);

/* `old` as a switch to `plan` sees it: a flow that gives up its windows counts as removed. */
const Plan *whole_spec_predecessor(const Problem *problem, const Plan *old, const Plan *plan,
                                   Arena *arena);
