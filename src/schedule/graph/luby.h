/* luby.h: Luby's maximal independent set, adapted to favour the colours that it holds least of
 * (algorithm 5.3 of Falk's dissertation). */
#pragma once

#include "base/rng.h"
#include "schedule/graph/graph.h"

/* Chances are in parts of this. */
enum { CERTAIN = 1 << 30 };

/* The chance that a vertex contends in a round. `held` vertices of its colour are in the set, and
 * `most_held` of the best-served colour. */
int64_t luby_chance(uint32_t degree, uint32_t held, uint32_t most_held);

/* Replaces `set` with an independent set of a linked graph; maximal unless the budget ends. */
void luby_run(const ConflictGraph *graph, Rng *rng, const Budget *budget, IdVec *set);
