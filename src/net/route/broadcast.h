/* broadcast.h: a tree for very many listeners at once, by Dijkstra's algorithm from the talker. It
 * is of shortest paths, and makes no effort to share links among them. */
#pragma once

#include "net/route/graft.h"

/* Whether a search for each listener would take too long. */
static inline bool flow_is_broadcast(const Problem *problem, const Flow *flow) {
    enum { FEW_LISTENERS = 64, MOST_WORK = 2000000 };
    return flow->redundancy == 1 && flow->listeners.count > FEW_LISTENERS &&
           (int64_t)flow->listeners.count * problem->node_count > MOST_WORK;
}

/* For such a flow. Leaves the tree in grafter->forest; false proves nothing. */
bool broadcast_grow(Grafter *grafter, Aim aim);
