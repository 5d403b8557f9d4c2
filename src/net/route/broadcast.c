#include "net/route/broadcast.h"

typedef struct {
    Grafter *grafter;
    Aim aim;
    Flow branch;     /* to wherever the link in hand leads */
    NodeId *parents; /* by node, counted from 1, on a fixed route; else NULL */
} Broadcast;

static NodeId *fixed_parents(const Problem *problem, const Flow *flow) {
    NodeId *parents = MEM_ARRAY(NodeId, problem->node_count);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        IdList path = flow->fixed_paths[i];
        for (uint32_t k = 1; k < path.count; k++) {
            parents[path.ids[k]] = path.ids[k - 1] + 1;
        }
    }
    return parents;
}

static void leave(Broadcast *broadcast, NodeId node, int64_t cost) {
    Grafter *grafter = broadcast->grafter;
    const Problem *problem = grafter->forest.problem;
    Flow *branch = &broadcast->branch;
    ForestEntry entry = grafter->forest.entries[0][node];
    IdList out = problem->nodes[node].out;
    for (uint32_t i = 0; i < out.count; i++) {
        LinkId link = out.ids[i];
        int64_t price = query_price(&grafter->query, link);
        branch->destination = problem->links[link].to;
        if (price == UNLIMITED || forest_has(&grafter->forest, 0, branch->destination) ||
            (broadcast->parents && broadcast->parents[branch->destination] != node + 1) ||
            !timing_may_use(problem, branch, link) ||
            (entry.link != NONE && !timing_may_step(problem, branch, entry.link, link))) {
            continue;
        }
        Nanos hop = entry.link == NONE ? 0 : timing_hop(problem, branch, entry.link, link);
        int64_t key = broadcast->aim == AIM_CHEAP
                          ? cost + 1 + price
                          : entry.offset + hop + timing_quickest_hop(problem, branch, link);
        heap_push(&grafter->heap, (HeapItem){key, link, link});
    }
}

static bool serves_in_time(const Forest *forest) {
    const Flow *flow = forest->flow;
    Nanos limit = timing_latency_limit(forest->problem, flow);
    bool serves = true;
    for (uint32_t i = 0; i < flow->listeners.count && serves; i++) {
        Flow branch = flow_branch(flow, 0, i);
        serves = forest_has(forest, 0, branch.destination) &&
                 forest_latency(forest, 0, &branch) <= limit;
    }
    return serves;
}

bool broadcast_grow(Grafter *grafter, Aim aim) {
    Forest *forest = &grafter->forest;
    const Flow *flow = grafter->query.flow;
    Broadcast broadcast = {grafter, aim, flow_branch(flow, 0, 0),
                           flow->fixed_paths ? fixed_parents(forest->problem, flow) : NULL};
    broadcast.branch.route = (IdList){0};
    forest_begin(forest, flow);
    grafter->heap.count = 0;
    leave(&broadcast, flow->source, 0);
    while (grafter->heap.count > 0) {
        HeapItem item = heap_pop(&grafter->heap);
        NodeId node = forest->problem->links[item.id].to;
        if (!forest_has(forest, 0, node)) {
            forest_add(forest, 0, item.id);
            leave(&broadcast, node, item.key);
        }
    }
    free(broadcast.parents);
    return serves_in_time(forest);
}
