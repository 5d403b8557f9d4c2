/* moves.h: the ways to put a pending flow where others are in its way. */
#pragma once

#include "schedule/search/fit.h"

/* Where the flows in the way weigh least, on a few of its candidates that take at most `latency`.
 * Those flows are evicted. Does nothing, and returns false, if they would weigh more than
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

/* What its cheapest route costs, as a utility. The search has prices. */
double flow_price(Search *search, FlowId flow);

/* Places the few flows that a move left pending, evicting others for a few steps if need be. */
bool settle_pending(Search *search);

/* NONE if the link is idle, or the draw falls on the shut time of an installed schedule. */
FlowId random_flow_on(Search *search, LinkId link);
