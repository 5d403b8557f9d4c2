/* congestion.h: a proof that, whatever the routes, some link carries at least a certain load.
 *
 * Give each link a price. Every flow pays at least its cheapest path, so the loads weighted by the
 * prices add up to at least the sum of those payments, and the largest load is no less than their
 * weighted mean. Prices of 1 on a cut and 0 elsewhere give the familiar cut bound. Floating point
 * only chooses the prices; the bound is worked out in integers. */
#pragma once

#include "base/budget.h"
#include "net/route/router.h"

/* What the flow adds to the link's load, rounded down; at most 2^61 over all flows. It is asked of
 * a flow_branch whose `redundancy` counts the copies that have the same choice of ways. */
typedef int64_t Demand(const Problem *problem, const Flow *flow, LinkId link);

/* The best bound found within a fixed effort; 0 if the problem is too large to try. It stops early
 * once it is clear that no bound passes `interesting`, or `budget`, unless NULL, is spent. Unless
 * NULL, `bottleneck` gets the links that the proof prices, dearest first. Every flow must have a
 * route. */
int64_t congestion_bound(const Problem *problem, Router *router, Demand *demand,
                         int64_t interesting, const Budget *budget, IdVec *bottleneck);
