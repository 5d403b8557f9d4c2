/* addresses.h: routes for flows that share an address and a VLAN.
 *
 * No engine knows of addresses. So a job plans as if each flow had its own, which also keeps its
 * proofs sound. Only if a bridge then cannot tell two flows apart does it fix routes for all that
 * share, and plan once more. */
#pragma once

#include "job/judge.h"
#include "schedule/engine.h"

/* Reports and returns false if flows clash on the only routes that they have. */
bool addresses_check(const Problem *problem, Diag *diag);

/* Warns if a model may route flows so that they clash. */
void addresses_warn_of_model(const Problem *problem, Diag *diag);

/* Returns NULL, with an error in job->diag, if it cannot take the problem. */
typedef Plan *PlanMaker(const Job *job, void *context);

/* Calls `make` once or twice, and returns the last plan that it made. That one may still clash. */
Plan *addresses_plan(const Job *job, PlanMaker *make, void *context);
