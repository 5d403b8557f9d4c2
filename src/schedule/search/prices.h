/* prices.h: what link time is worth when not all flows fit, and the bound on utility that follows.
 *
 * Give each link a price for all of its time. The flows of any plan pay no more than the sum of the
 * prices, and each pays at least for its cheapest route. So no plan has more utility than that sum,
 * plus each flow's utility minus the price of its cheapest route, where that is positive.
 * Floating point only chooses the prices;
 * the bound is worked out in integers. */
#pragma once

#include "base/budget.h"
#include "net/route/router.h"

typedef struct {
    double *links; /* by link: the utility that all of its time is worth */
    double *flows; /* by flow: what its cheapest route costs, as a utility */
    int64_t bound; /* no plan has a larger sum of scaled utilities */
    bool is_short; /* that is less than all flows have, so they cannot all be placed */
} Prices;

/* The effort is fixed, and the budget only cuts it short. If routing all flows a few times would
 * take more than `most_work`, only the links that a talker or listener has alone get a price.
 * Release with prices_free. */
Prices prices_find(const Problem *problem, Router *router, int64_t most_work, const Budget *budget);
void prices_free(Prices *prices);
