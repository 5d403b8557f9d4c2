/* visits.c: what one flow brings to a queue, and how long its frame takes there. */
#include "calculus/network/feeds.h"

#include <assert.h>

int64_t scale_up(int64_t value, int64_t factor, int64_t divisor) {
    assert(divisor > 0);
    Wide scaled = ((Wide)value * factor + divisor - 1) / divisor;
    return scaled < UNLIMITED ? (int64_t)scaled : UNLIMITED;
}

int64_t bits_in_time(int64_t rate, Nanos time) {
    assert(time >= 0);
    int64_t nanobits = 0;
    if (checked_mul(rate, time, &nanobits) && nanobits < UNLIMITED - NANOS_PER_SECOND) {
        return ceil_div(nanobits, NANOS_PER_SECOND);
    }
    Wide bits = ((Wide)rate * time + NANOS_PER_SECOND - 1) / NANOS_PER_SECOND;
    return bits < UNLIMITED ? (int64_t)bits : UNLIMITED;
}

Bucket visit_bucket(const Network *network, const QueueVisit *visit) {
    Bucket bucket = network->contracts[visit->flow];
    int64_t early = visit->latest == UNLIMITED
                        ? UNLIMITED
                        : bits_in_time(bucket.rate, visit_jitter(network, visit));
    return (Bucket){capped_add(bucket.bits, early), bucket.rate};
}

/* A frame that may be cut is sure of no more than its queue's rate. */
Nanos queue_sending_time(const Network *network, const Queue *queue, Nanos frame) {
    int64_t rate = queue->bound.service.rate;
    assert(rate > 0);
    return queue->is_preempted
               ? min64(scale_up(frame, queue_line_rate(network, queue), rate), MAX_TIME + 1)
               : frame;
}
