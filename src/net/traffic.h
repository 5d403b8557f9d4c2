/* traffic.h: what a flow sends, where that is more than one rigid burst in every cycle.
 *
 * A flow sends one message in each cycle. A part of a message has windows of its own: it is each
 * frame if the frames go apart, and else the whole train. The windows repeat after a whole number
 * of messages, the period. An instance is one part of one message of the period. */
#pragma once

#include "net/cycle.h"
#include "net/problem.h"

/* In the period of one flow. */
enum { MAX_INSTANCES = 20000 };

struct TrafficSpec {
    Cycle cycle;
    Nanos period;         /* the least multiple of the cycle on the tick; 0 if never scheduled */
    int64_t payload_bits; /* 0 without a `payload`, as are the next two */
    int64_t header_bits;
    int64_t max_payload_bits;
    int64_t last_bits; /* the message's last frame; at most Flow.size_bits */
    bool is_apart;     /* `back_to_back = false`, with several frames */
    bool is_flexible;  /* `strictly_periodic = false` */
};

static inline Cycle flow_exact_cycle(const Flow *flow) {
    return flow->traffic ? flow->traffic->cycle : cycle_whole(flow->cycle);
}

/* The shortest period that the flow can have, and the only one unless it may vary. */
static inline Nanos flow_period(const Flow *flow) {
    return flow->traffic && flow->traffic->period ? flow->traffic->period : flow->cycle;
}

/* The messages in that period. */
static inline uint32_t flow_messages(const Flow *flow) {
    return flow->traffic ? (uint32_t)cycles_in(flow->traffic->cycle, flow_period(flow)) : 1;
}

static inline bool flow_is_apart(const Flow *flow) {
    return flow->traffic && flow->traffic->is_apart;
}

static inline uint32_t flow_parts(const Flow *flow) {
    return flow_is_apart(flow) ? (uint32_t)flow->frames : 1;
}

/* The frames in one window. */
static inline int64_t flow_train(const Flow *flow) {
    return flow_is_apart(flow) ? 1 : flow->frames;
}

static inline int64_t flow_last_bits(const Flow *flow) {
    return flow->traffic ? flow->traffic->last_bits : flow->size_bits;
}

/* The shortest frame that it ever sends. */
static inline int64_t flow_least_bits(const Flow *flow) {
    return min64(flow->min_size_bits, flow_last_bits(flow));
}

/* Whether every placement of it has several instances. */
static inline bool flow_needs_instances(const Flow *flow) {
    return flow->traffic && (flow->traffic->is_apart || flow_messages(flow) > 1);
}

/* Whether its windows can differ from message to message. A fixed phase leaves nothing to differ
 * unless there are waits, further frames or copies. */
static inline bool flow_may_vary(const Flow *flow) {
    return flow->traffic && flow->traffic->is_flexible &&
           (flow->phase == FREE_PHASE || flow->max_wait > 0 || flow->traffic->is_apart ||
            flow->redundancy > 1);
}

/* Whether the talker starts each message on the first tick at which it is ready. */
static inline bool flow_starts_on_time(const Flow *flow) {
    return !flow_may_vary(flow) || flow->phase != FREE_PHASE;
}

/* From the phase to that tick, for the message of that number. */
static inline Nanos flow_ready_time(const Problem *problem, const Flow *flow, int64_t message) {
    return round_up(cycles_ceil(flow_exact_cycle(flow), message), problem->tick);
}

/* Whether that part of a message is a frame apart that is shorter than the others. */
static inline bool flow_part_is_rest(const Flow *flow, uint32_t part) {
    return flow_is_apart(flow) && part + 1 == flow->frames &&
           flow->traffic->last_bits < flow->size_bits;
}

/* The rules of timing.h are about a flow's first part. This gives a flow whose first part is such
 * a rest, built in `room`; or with `is_rest` false the flow itself. */
static inline const Flow *flow_as_rest(const Flow *flow, bool is_rest, Flow *room) {
    if (!is_rest) {
        return flow;
    }
    *room = *flow;
    room->size_bits = room->min_size_bits = flow->traffic->last_bits;
    return room;
}

/* Whether some flow that can have windows has several instances, or may vary. */
bool problem_has_instances(const Problem *problem);
bool problem_may_vary(const Problem *problem);

/* For the greatest common divisor of many cycles, from 0 on; a floor for each flows_common_step. */
static inline Nanos flow_common_divisor(const Flow *flow, Nanos divisor) {
    return flow_messages(flow) > 1 ? 1 : gcd64(flow->cycle, divisor);
}

/* Two windows that come again in every cycle of these flows must meet if together they are longer
 * than this: the greatest common divisor of the cycles, with what the tick may add. UNLIMITED if
 * one of them may vary. */
Nanos flows_common_step(const Problem *problem, const Flow *a, const Flow *b);
