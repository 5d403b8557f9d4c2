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

/* What a stretch needs to know of one visit. A flow's visits stand together and their queues do
 * not, so this is much quicker to read than those. */
typedef struct {
    uint32_t parent; /* NONE if no stretch reaches back from here */
    Nanos entry;     /* as path_entry */
    Nanos earliest;
    int64_t rate;    /* of its queue's straight service */
    Bucket entering; /* all that enters its queue */
    Bucket joining;  /* the part of that which does not come from the parent's queue */
    Nanos passing;   /* that queue's latency, a frame from it, and the lag */
    Nanos beyond;    /* by how much that queue's delay and the lag are longer */
} PathHop;

/* Sets the visit's `left` to the best that any stretch ending there gives. Its queue is bounded,
 * and the visits before it have been through this, with the same `hops`: one for each visit. Adds
 * to the network's work. */
void path_bound(Network *network, uint32_t id, PathHop *hops);
