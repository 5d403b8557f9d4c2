/* bounds.h: the delay and jitter of a plan's unscheduled flows, from end to end. */
#pragma once

#include "base/budget.h"
#include "calculus/network/network.h"

/* Times are the worst over the copies, or UNLIMITED where no bound was found. */
typedef struct {
    NodeId node;
    uint32_t visit; /* the last one of the slowest copy */
    Nanos delay;
    Nanos jitter;
} ListenerBound;

typedef enum {
    VERDICT_PROVED,  /* the deadline and the jitter limit, as far as the flow has them */
    VERDICT_LATE,    /* the deadline is not proved */
    VERDICT_JITTERY, /* the jitter limit is not */
    VERDICT_STARVED, /* a port on its way cannot carry its class, or there was no time to tell */
    VERDICT_UNTIMED, /* it needs windows for its `phase`, `release` or `due` */
} BoundVerdict;

typedef struct {
    const Flow *flow;
    const ListenerBound *listeners; /* in the order of the flow's */
    const ListenerBound *slowest;
    Nanos delay; /* both the worst over the listeners */
    Nanos jitter;
    BoundVerdict verdict;
} FlowBound;

typedef struct {
    Network *network;
    FlowBound *flows; /* one for each of Plan.unscheduled */
    uint32_t count;
    bool is_cut_short; /* the budget ended before some queue was bounded */
    uint32_t unproved; /* flows with another verdict than VERDICT_PROVED */
} Bounds;

/* Whether the flow asks for something that no bound can give. */
static inline bool flow_needs_windows(const Flow *flow) {
    return flow->scheduling == SCHEDULED_ALWAYS || flow->phase != FREE_PHASE || flow->release > 0 ||
           flow->due != UNLIMITED;
}

/* For a plan that passed verify_plan, under the gate lists that `options` give; NULL for those of
 * the spec alone. Costs nothing without unscheduled flows. Lives as long as `arena`. */
Bounds bounds_of_plan(const Problem *problem, const Plan *plan, const GateOptions *options,
                      Arena *arena);

/* The same under the spec's lists. What is not bounded when `budget` is spent has no bound; it may
 * be NULL. */
Bounds bounds_within(const Problem *problem, const Plan *plan, const Budget *budget, Arena *arena);

/* The same from a network. */
Bounds bounds_of_network(Network *network, const Budget *budget, Arena *arena);

/* Whether the analysis along the path gave the listener's bound. If not, it is the sum over the
 * hops.
 */
static inline bool bounds_are_by_path(const Bounds *bounds, const ListenerBound *listener) {
    return bounds->network->visits[listener->visit].is_by_path;
}

/* The queue in which the flow stays longest, or in which the loss of its bound begins. */
const Queue *bounds_culprit(const Bounds *bounds, const FlowBound *bound);

/* How far the worst of delay and jitter lies above its limit, in 1/1024 of that limit. Negative
 * with room to spare; UNLIMITED without a bound. */
int64_t bounds_excess(const FlowBound *bound);

/* The settings of a credit-based shaper under which the bounds hold. */
typedef struct {
    int64_t idle_slope; /* bit/s */
    int64_t high_bits;  /* the most credit, or UNLIMITED: a device must not cap it lower */
    int64_t low_bits;   /* the least credit; not positive */
} Shaper;

/* False if no unscheduled flow of that priority is shaped on the link. */
bool bounds_shaper(const Bounds *bounds, LinkId link, Priority priority, Shaper *shaper);
