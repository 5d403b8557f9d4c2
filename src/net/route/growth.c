#include "net/route/growth.h"

enum { ROUNDS_PER_COPY = 2 };

static Nanos latency_floor(Grafter *grafter, uint32_t listener) {
    Flow branch = flow_branch(grafter->query.flow, 0, listener);
    Heuristic heuristic = distances_heuristic(grafter->distances, &branch);
    IdList out = heuristic.problem->nodes[branch.source].out;
    Nanos least = UNLIMITED;
    for (uint32_t i = 0; i < out.count; i++) {
        least = min64(least, heuristic_remaining(&heuristic, out.ids[i]));
    }
    return least;
}

Nanos growth_latency_floor(Grafter *grafter) {
    Nanos floor = 0;
    for (uint32_t i = 0; i < grafter->query.flow->listeners.count; i++) {
        floor = max64(floor, latency_floor(grafter, i));
    }
    return floor;
}

/* Indices of listeners. Release with free(). */
static uint32_t *farthest_first(Grafter *grafter) {
    uint32_t count = grafter->query.flow->listeners.count;
    uint32_t *order = MEM_ARRAY(uint32_t, count);
    grafter->heap.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        heap_push(&grafter->heap, (HeapItem){-latency_floor(grafter, i), i, i});
    }
    for (uint32_t i = 0; i < count; i++) {
        order[i] = heap_pop(&grafter->heap).id;
    }
    return order;
}

static bool negotiate(Grafter *grafter, uint32_t listener, Aim aim, Nanos limit, uint32_t rounds) {
    Forest *forest = &grafter->forest;
    uint32_t copies = forest->flow->redundancy;
    size_t sizes[MAX_COPIES] = {0};
    for (uint32_t copy = 0; copy < copies; copy++) {
        sizes[copy] = forest->nodes[copy].count;
    }
    sharing_forget_clashes(&grafter->sharing);
    for (uint32_t round = 0; round < rounds; round++) {
        sharing_begin(&grafter->sharing, forest->flow->listeners.ids[listener],
                      &grafter->query.exposures[listener]);
        bool fits = true;
        for (uint32_t turn = 0; turn < copies; turn++) {
            uint32_t copy = (round + turn) % copies;
            forest_cut(forest, copy, sizes[copy]);
            if (!graft_listener(grafter, copy, listener, aim, limit)) {
                return false;
            }
            fits &= sharing_add(&grafter->sharing, forest, copy);
        }
        if (fits) {
            return true;
        }
    }
    return false;
}

/* Returns how many listeners were served before the first that could not be. */
static uint32_t serve_in_order(Grafter *grafter, const uint32_t *order, Aim aim, uint32_t rounds) {
    const Flow *flow = grafter->query.flow;
    Nanos limit = timing_latency_limit(grafter->forest.problem, flow);
    forest_begin(&grafter->forest, flow);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        bool is_served = flow->redundancy == 1 ? graft_listener(grafter, 0, order[i], aim, limit)
                                               : negotiate(grafter, order[i], aim, limit, rounds);
        if (!is_served) {
            return i;
        }
    }
    return flow->listeners.count;
}

bool growth_grow(Grafter *grafter, Aim aim, uint32_t attempts) {
    const Flow *flow = grafter->query.flow;
    uint32_t *order = farthest_first(grafter);
    uint32_t served = 0;
    for (uint32_t attempt = 1; attempt <= attempts; attempt++) {
        served = serve_in_order(grafter, order, aim, attempt * ROUNDS_PER_COPY * flow->redundancy);
        if (served == flow->listeners.count || (served == 0 && flow->redundancy == 1)) {
            break;
        }
        uint32_t failed = order[served];
        for (uint32_t i = served; i > 0; i--) {
            order[i] = order[i - 1];
        }
        order[0] = failed;
    }
    free(order);
    return served == flow->listeners.count;
}

bool growth_grow_quick_and_short(Grafter *grafter) {
    const Flow *flow = grafter->query.flow;
    Nanos limit = timing_latency_limit(grafter->forest.problem, flow);
    uint32_t *order = farthest_first(grafter);
    forest_begin(&grafter->forest, flow);
    Nanos slowest = 0;
    bool is_served = true;
    for (uint32_t i = 0; i < flow->listeners.count && is_served; i++) {
        is_served = (i > 0 && graft_listener(grafter, 0, order[i], AIM_CHEAP, slowest)) ||
                    graft_listener(grafter, 0, order[i], AIM_QUICK, limit);
        if (is_served) {
            Flow branch = flow_branch(flow, 0, order[i]);
            slowest = max64(slowest, forest_latency(&grafter->forest, 0, &branch));
        }
    }
    free(order);
    return is_served;
}
