/* route_text.h: a route of a valid plan in one line, for people. */
#pragma once

#include "plan/tree.h"

/* "plc > sw {-spur> io, (waits 3us) > drive}". A long path is cut in the middle, and a large tree
 * after its trunk. It lives as long as `arena`. */
const char *plan_route_text(PlanTrees *trees, const PlanFlow *flow, uint32_t copy, Arena *arena);
