/* flow_order.h: puts flows in the order in which they are offered a place. */
#pragma once

#include "net/problem.h"

/* The lower `key` goes first, then the lower `tie`, then the flow that is declared first. */
typedef struct {
    int64_t key;
    int64_t tie;
    FlowId flow;
} RankedFlow;

void sort_ranked_flows(RankedFlow *flows, size_t count);
