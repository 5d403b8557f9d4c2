/* sends.h: when the talker sends copies that share a link. */
#pragma once

#include "net/timing.h"

/* For legs without waits whose copies are all sent at 0. Delays copies by the least that keeps them
 * apart, in the order that gives the least latency. False if no order that it tries stays within
 * timing_latency_limit and the talker's cycle. */
bool sends_stagger(const Problem *problem, const Flow *flow, Leg *legs, uint32_t count);

/* Whether such a failure proves that no send times and waits would do. */
static inline bool sends_are_exhaustive(const Flow *flow) {
    return flow->redundancy <= 2 && flow->max_wait == 0;
}
