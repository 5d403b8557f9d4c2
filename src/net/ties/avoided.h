/* avoided.h: constraints that do nothing but keep one flow off some nodes and links. They become
 * Flow.avoided, so that no route is ever considered that breaks them. */
#pragma once

#include "net/ties/ties.h"

/* The flow, if the condition is of that sort; else NONE. */
FlowId condition_avoider(const Condition *condition);

/* Sets `avoided` of every flow from the problem's constraints. It lives as long as `arena`. */
void problem_mark_avoided(Problem *problem, Arena *arena);
