#include "schedule/flow_order.h"

static int compare_ranks(const void *a, const void *b) {
    const RankedFlow *x = a;
    const RankedFlow *y = b;
    if (x->key != y->key) {
        return COMPARE(x->key, y->key);
    }
    return x->tie != y->tie ? COMPARE(x->tie, y->tie) : COMPARE(x->flow, y->flow);
}

void sort_ranked_flows(RankedFlow *flows, size_t count) {
    if (count > 1) {
        qsort(flows, count, sizeof *flows, compare_ranks);
    }
}
