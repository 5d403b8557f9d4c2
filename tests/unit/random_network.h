/* random_network.h: small seeded problems, and every path of a flow found by brute force. */
#pragma once

#include "base/rng.h"
#include "net/timing.h"

typedef VEC(Route) Routes;

/* Up to six nodes, with mixed rates, cut-through, parallel links, trains, deadlines and metrics.
 * Cycles are a few dozen ticks. Some flows have no route. */
const Problem *random_network(Rng *rng, Arena *arena);

/* Every candidate of the flow, in no particular order. Release with VEC_FREE. */
Routes every_route(const Problem *problem, FlowId flow, Arena *arena);
