/* moves.h: the ways to put one waiting flow on the timetable. */
#pragma once

#include "engine/search/state.h"

/* On `route` at the first free phase from `from` on, going round the cycle. */
bool move_fit_route(Search *search, FlowId flow, const Route *route, Nanos from);

/* On any route with a free phase, disturbing no one. */
bool move_fit(Search *search, FlowId flow);

/* Where the flows in the way weigh least, on a few of its candidates that take at most `latency`.
 * Those flows are evicted, and wait. Does nothing, and returns false, if they would weigh more than
 * `most_weight`. */
bool move_force(Search *search, FlowId flow, Nanos latency, int64_t most_weight);

/* As move_force, on one route and at any weight. */
bool move_force_route(Search *search, FlowId flow, const Route *route);

/* Fits the flow if it can, and else forces it in and makes it heavier. */
void move_insist(Search *search, FlowId flow);

/* One of the first `limit` candidates of a flow that has some. */
const Route *random_candidate(Search *search, FlowId flow, uint32_t limit);

/* How much of the network the flow takes on its quickest route: at least 1, and 2^20 for all the
 * time of one link. */
int64_t flow_bulk(Search *search, FlowId flow);

/* Places the few flows that a move left waiting, evicting others for a few steps if need be. */
bool settle_waiting(Search *search);
