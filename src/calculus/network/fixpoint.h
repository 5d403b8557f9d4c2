/* fixpoint.h: total flow analysis. A queue's delay adds to the jitter of its flows, and that to the
 * delays of the queues after it. */
#pragma once

#include "base/budget.h"
#include "calculus/network/network.h"

/* Gives every queue its bound, and every visit its latest time. Starts afresh on each call. Queues
 * that are not done when `budget` is spent get none; it may be NULL. */
void network_bound(Network *network, const Budget *budget);
