/* waits.h: a plan file need not say which frames wait, since their starts show it. */
#pragma once

#include "plan/plan.h"

/* Marks each hop that starts after its frame is ready, in flows that have a max_wait, and fills
 * each `ready_after` that is still UNSTATED_TIME. The plan's arrays must be in `arena`. */
void plan_find_waits(const Problem *problem, Plan *plan, Arena *arena);

#define UNSTATED_TIME INT64_MIN
