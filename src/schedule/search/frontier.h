/* frontier.h: a quick first plan for the very largest problems. */
#pragma once

#include "schedule/engine.h"

enum { LEAST_FRONTIER_FLOWS = 250000 };

/* Fills an empty answer and returns true, if every flow fits on its quickest route or the budget
 * runs out. Otherwise, and for a small problem or one with list limits, it leaves the answer alone.
 */
bool search_by_frontier(const Job *job, Answer *answer);
