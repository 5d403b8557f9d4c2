/* packing.h: a floor for the peak metric of links that must share some flows among them.
 *
 * It is bin packing: the links are the bins, and a set of flows fits one if their metrics can be
 * shifted against each other so that the sum stays within a limit. Windows are left aside. */
#pragma once

#include "base/budget.h"
#include "net/problem.h"

/* For flows of which each crosses at least one of `link_count` links. Returns at least `known`,
 * which is a floor already. The effort is fixed, and the budget only cuts it short. */
int64_t packing_bound(const Problem *problem, IdList flows, uint32_t link_count, int64_t known,
                      const Budget *budget);
