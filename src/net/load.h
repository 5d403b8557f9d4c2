/* load.h: the share of a link's time that flows reserve. */
#pragma once

#include "base/budget.h"
#include "net/route/router.h"

/* 100%. Shares are rounded down, so a sum above this proves an overload. */
#define FULL_LOAD INT64_C(1000000000000)

/* For a window no longer than its cycle. */
static inline int64_t load_share(Nanos window, Nanos cycle) {
    int64_t scaled = 0;
    return checked_mul(window, FULL_LOAD, &scaled) ? scaled / cycle
                                                   : (int64_t)((Wide)window * FULL_LOAD / cycle);
}

/* Of a flow that reserves so much for each message. Only a whole message can exceed the link. */
static inline int64_t load_of_flow(const Flow *flow, Nanos time) {
    enum { MOST_LINKS = 4 }; /* so that the sum over all flows fits 64 bits */
    Cycle cycle = flow_exact_cycle(flow);
    return load_share(min64(capped_mul(time, cycle.count),
                            capped_mul(cycle.span, flow_is_apart(flow) ? MOST_LINKS : 1)),
                      cycle.span);
}

typedef struct {
    int64_t load;
    int64_t density; /* as `load`, but as shares of the time in which each window must lie */
    int64_t metric;  /* the sum of each flow's largest value */
    Nanos longest_window;
    uint32_t flow_count; /* each copy counts */
    PrioritySet fixed_priorities;
} LinkLoad;

/* The latest delivery, from the start of the cycle, that the flow's bounds allow; or UNLIMITED. */
static inline Nanos load_last_delivery(const Flow *flow) {
    Nanos last_phase = flow->phase == FREE_PHASE ? flow->cycle : flow->phase;
    return min64(flow->due, capped_add(last_phase, flow->deadline));
}

/* Each link's load if every flow took its first candidate. Once `budget` is spent, further flows
 * are left out. Release with free(). */
LinkLoad *load_on_quickest_routes(const Problem *problem, Router *router, const Budget *budget);
