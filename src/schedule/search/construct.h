/* construct.h: the tight pass, for a stage that chooses its own order. */
#pragma once

#include "schedule/flow_order.h"
#include "schedule/search/state.h"

/* The logarithms that order the flows count in millionths. */
#define LOG_UNIT 1e6

/* The time against which a flow's journey is judged in such an order. */
static inline Nanos time_allowed(const Search *search, const Flow *flow) {
    return min64(timing_latency_limit(search->problem, flow), flow->cycle);
}

/* The flow's usual place in a tight pass. Its `tie` orders the flows of one cycle. */
RankedFlow construction_rank(Search *search, FlowId flow);

/* Empties the timetable, offers each flow a place in turn, and records the result. `order` has all
 * flows that have a route. */
void construct_in_order(Search *search, RankedFlow *order, size_t count);
