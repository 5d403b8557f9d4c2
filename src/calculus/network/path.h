/* path.h: the analysis along a flow's path, which pays each burst once.
 *
 * A frame that is ahead of ours in a FIFO queue, and goes on the same way, stays ahead. So whatever
 * it costs ours in one queue, it does not cost again in the next. Over a stretch of queues, ours
 * waits for each queue's latency, for one frame from each queue to the next, and once for all that
 * joins the stretch, at the slowest rate. docs/bounds.md has the proof. */
#pragma once

#include "calculus/network/network.h"

/* From release to entering the visit's queue at the latest, by when the visits before it have left.
 * May be UNLIMITED. */
Nanos path_entry(const Network *network, const QueueVisit *visit);

/* Sets the visit's `left` to the best that any stretch ending there gives. Its queue is bounded,
 * and the visits before it have been through this. Adds to the network's work. */
void path_bound(Network *network, QueueVisit *visit);
