/* admission.h: plans the most that fits, for a problem that is proved too full. */
#pragma once

#include "schedule/engine.h"

/* Goes on from the answer's placements, and keeps its reasons and its proof. Ends when the utility
 * meets its bound, the search has stalled, or the budget is spent. `engine` is the one
 * that was asked for, and the result is as of an Engine. */
bool admit_most(const Job *job, Engine *engine, Answer *answer);
