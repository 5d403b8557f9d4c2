/* bundle.h: the burst of flows that travel together.
 *
 * Taken one by one, each flow's burst grows by its rate times the delay of every queue. But part of
 * that delay is caused by the flows beside it. In a FIFO queue, a set of flows cannot make its own
 * sum burstier: the sum grows only by its rate times the wait that *other* traffic causes.
 * docs/bounds.md has the proof for whole frames. */
#pragma once

#include "calculus/network/network.h"

/* Whether flows of that rate are enough of the queue's traffic to be followed through it together.
 */
bool bundle_is_worth_following(const Network *network, const Queue *queue, int64_t rate);

/* The depth in bits of a bucket that holds all the feed's visits. Feed.separate is up to date for
 * it and for all queues before it. Adds to the network's work. */
int64_t bundle_burst(Network *network, const Feed *feed);
