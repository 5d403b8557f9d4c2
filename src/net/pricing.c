#include "net/pricing.h"

Pricing pricing_new(const Problem *problem, int64_t price) {
    Pricing pricing = {.problem = problem,
                       .prices = MEM_ARRAY(int64_t, problem->link_count),
                       .loads = MEM_ARRAY(double, problem->link_count),
                       .mean_loads = MEM_ARRAY(double, problem->link_count),
                       .costs = MEM_ARRAY(int64_t, problem->node_count),
                       .entries = MEM_ARRAY(LinkId, problem->node_count)};
    for (LinkId link = 0; link < problem->link_count; link++) {
        pricing.prices[link] = price;
    }
    return pricing;
}

void pricing_free(Pricing *pricing) {
    free(pricing->prices);
    free(pricing->loads);
    free(pricing->mean_loads);
    free(pricing->costs);
    free(pricing->entries);
    VEC_FREE(&pricing->heap);
}

Wide pricing_begin_round(Pricing *pricing) {
    Wide sum = 0;
    for (LinkId link = 0; link < pricing->problem->link_count; link++) {
        pricing->loads[link] = 0;
        sum += pricing->prices[link];
    }
    return sum;
}

/* Dijkstra's algorithm. Of equally cheap paths, one with fewer links is looked at first. */
void pricing_search(Pricing *pricing, NodeId source, NodeId goal, LinkUsage *usage,
                    const void *context) {
    const Problem *problem = pricing->problem;
    for (NodeId node = 0; node < problem->node_count; node++) {
        pricing->costs[node] = node == source ? 0 : UNLIMITED;
    }
    pricing->heap.count = 0;
    heap_push(&pricing->heap, (HeapItem){0, 0, source});
    while (pricing->heap.count > 0 && pricing->heap.items[0].id != goal) {
        HeapItem item = heap_pop(&pricing->heap);
        IdList out = problem->nodes[item.id].out;
        for (uint32_t i = 0; i < out.count && item.key == pricing->costs[item.id]; i++) {
            LinkId link = out.ids[i];
            NodeId to = problem->links[link].to;
            int64_t used = pricing->costs[to] > item.key ? usage(context, link) : LINK_BARRED;
            if (used == LINK_BARRED) {
                continue;
            }
            int64_t toll = capped_mul(pricing->prices[link], used);
            int64_t cost = min64(capped_add(item.key, toll), UNLIMITED - 1);
            if (cost < pricing->costs[to]) {
                pricing->costs[to] = cost;
                pricing->entries[to] = link;
                if (to == goal || problem->nodes[to].is_bridge) {
                    heap_push(&pricing->heap, (HeapItem){cost, item.tie + 1, to});
                }
            }
        }
    }
}

void pricing_path(const Pricing *pricing, NodeId source, NodeId node, IdVec *links) {
    assert(pricing->costs[node] != UNLIMITED);
    links->count = 0;
    for (; node != source; node = pricing->problem->links[pricing->entries[node]].from) {
        VEC_PUSH(links, pricing->entries[node]);
    }
}
