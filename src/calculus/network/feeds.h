/* feeds.h: what each link brings into a queue, as a token bucket. */
#pragma once

#include "calculus/network/network.h"

/* Gives the queues their feeds and the flows their contracts. */
void feeds_describe(Network *network, Arena *arena);

/* The visit's contract, with what its jitter lets come early. */
Bucket visit_bucket(const Network *network, const QueueVisit *visit);

/* Brings Feed.separate up to date with the jitters of the queue's visits. */
void feeds_add_up(Network *network, const Queue *queue);

/* Then the same for Feed.burst and Queue.entering, once that is done for all queues before it.
 * Returns whether any has changed. */
bool feeds_bundle(Network *network, Queue *queue);

static inline Bucket bucket_sum(Bucket a, Bucket b) {
    return (Bucket){capped_add(a.bits, b.bits), capped_add(a.rate, b.rate)};
}

/* The bits that a rate brings in a time that is not negative, rounded up; or UNLIMITED. */
int64_t bits_in_time(int64_t rate, Nanos time);

/* value * factor / divisor, rounded up; UNLIMITED past 64 bits. */
int64_t scale_up(int64_t value, int64_t factor, int64_t divisor);
