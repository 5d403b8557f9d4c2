/* listeners.h: a plan's flows as today's listeners see them. Between two plans a listener may join
 * or leave, and each that stays has a shift of its own. The plan is sound, or valid. */
#pragma once

#include "plan/tree.h"

#define NOT_SERVED INT64_C(-1)

/* For each listener that the spec now gives the flow: its latest delivery under this plan, from the
 * start of the cycle, or NOT_SERVED. Returns how many are served. */
uint32_t plan_arrivals(PlanTrees *trees, const PlanFlow *flow, Nanos *arrivals);

/* The plan without the branches to listeners that have left; a flow that has none left stays whole.
 * Only the hops and their times are kept true. It may be `old`, or live as long as `arena`. */
const Plan *plan_pruned(const Problem *problem, const Plan *old, Arena *arena);
