/* verdict.h: whether an outcome keeps the promises. */
#pragma once

#include "simulate/simulate.h"

/* From the worst down. */
typedef enum {
    VERDICT_STUCK,
    VERDICT_CUT_OFF,
    VERDICT_LATE,
    VERDICT_JITTER,
    VERDICT_UNTRIED, /* the flow sent nothing */
    VERDICT_KEPT
} Verdict;

/* "late" */
const char *verdict_name(Verdict verdict);

/* For a flow and one of its listeners, by their indices in the outcome. */
Verdict verdict_at(const Simulation *simulation, uint32_t flow, uint32_t listener);

/* Counts the flows with a broken promise, and reports them unless `diag` is NULL. */
uint32_t verdict_count_broken(const Simulation *simulation, Diag *diag);

static inline const Flow *flow_of(const Simulation *simulation, uint32_t index) {
    return &simulation->trial->problem->flows[simulation->outcome.flows[index].planned->flow];
}
