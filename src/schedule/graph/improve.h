/* improve.h: makes a choice larger by solving the max-cover ILP of a linked graph with Z3. */
#pragma once

#include "schedule/graph/fit.h"

/* With a bounded effort. In a large graph only a few missing flows and those in their way are open,
 * and the rest of the choice stays. */
void improve_nearby(const ConflictGraph *graph, Rng *rng, VertexId *choice);

/* On the whole graph, for as long as the budget lasts. True if it is proved that no choice is
 * larger than the one that it leaves. It does nothing if the model would be too large. */
bool improve_fully(const ConflictGraph *graph, VertexId *choice);
