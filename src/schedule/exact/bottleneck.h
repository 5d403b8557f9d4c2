/* bottleneck.h: a proof from one link alone. If the flows that cannot avoid a link do not fit on it
 * even at phases of their choice, no routes help. Z3 may take long to see that in the joint model
 * of a large network. */
#pragma once

#include "schedule/engine.h"

/* Whether Z3 proves that for one of the fullest links. `work` is as in SolveRequest, for them all.
 */
bool bottleneck_clashes(const Job *job, int64_t work);
