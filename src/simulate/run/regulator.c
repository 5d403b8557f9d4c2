/* regulator.c: the asynchronous shaper (IEEE 802.1Q, 8.6.11). A bridge gives each frame a time from
 * which it may be sent: when its flow's bucket has the tokens, and no sooner than the frame before
 * it from the same link and priority. */
#include "net/contract.h"
#include "simulate/run/run.h"

#include <assert.h>

bool regulator_holds(const Branch *branch) {
    return branch->parent &&
           priority_in(branch->port->link->asynchronous_shaped, branch->stream->priority);
}

static void refill(ShaperBucket *bucket, int64_t rate, Nanos time) {
    assert(time >= bucket->as_of);
    Wide gained = (Wide)rate * (time - bucket->as_of);
    *bucket = (ShaperBucket){bucket->lacking > gained ? bucket->lacking - gained : 0, time};
}

Nanos regulator_eligible_time(const Run *run, const Frame *frame, Nanos arrival) {
    Branch *branch = frame->branch;
    ShaperBucket *bucket = &branch->bucket;
    Contract contract = contract_of(run->problem, branch->stream->flow);
    Nanos *last = &branch->port->last_eligible[branch->stream->priority];
    refill(bucket, contract.rate, max64(arrival, *last));
    int64_t bits = run->problem->preamble_bits + frame->bits + run->problem->gap_bits;
    Wide owed = bucket->lacking + (Wide)(bits - contract.burst_bits) * NANOS_PER_SECOND;
    if (owed > 0) {
        Wide wait = contract.rate ? (owed + contract.rate - 1) / contract.rate : NEVER;
        refill(bucket, contract.rate,
               wait < NEVER - bucket->as_of ? bucket->as_of + (Nanos)wait
                                            : max64(NEVER, bucket->as_of));
    }
    bucket->lacking += (Wide)bits * NANOS_PER_SECOND;
    *last = bucket->as_of;
    return *last;
}
