#include "simulate/promises.h"

#include "calculus/network/bounds.h"

static Promise *as_planned(const Trial *trial, const PlanFlow *planned, Arena *arena) {
    IdList nodes = trial->problem->flows[planned->flow].listeners;
    Nanos jitter = trial->plan->version > 1 ? planned->jitter : UNLIMITED;
    Promise *promises = ARENA_ARRAY(arena, Promise, nodes.count);
    for (uint32_t i = 0; i < nodes.count; i++) {
        promises[i] = (Promise){planned->latency, jitter};
    }
    for (uint32_t i = 0; i < planned->listener_count; i++) {
        const PlanListener *stated = &planned->listeners[i];
        const NodeId *at = bsearch(&stated->node, nodes.ids, nodes.count, sizeof *at, compare_ids);
        if (at) {
            promises[at - nodes.ids] = (Promise){stated->latency, stated->jitter};
        }
    }
    return promises;
}

static Promise *as_bounded(const FlowBound *bound, Arena *arena) {
    Promise *promises = ARENA_ARRAY(arena, Promise, bound->flow->listeners.count);
    for (uint32_t i = 0; i < bound->flow->listeners.count; i++) {
        promises[i] = (Promise){bound->listeners[i].delay, bound->listeners[i].jitter};
    }
    return promises;
}

const Promise **promises_of(const Trial *trial, Arena *arena) {
    const Plan *plan = trial->plan;
    const Promise **all =
        ARENA_ARRAY(arena, const Promise *, (size_t)plan->flow_count + plan->unscheduled_count);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        all[i] = as_planned(trial, &plan->flows[i], arena);
    }
    Arena scratch = {0};
    Bounds bounds = bounds_of_plan(trial->problem, plan, &trial->gate_options, &scratch);
    for (uint32_t i = 0; i < bounds.count; i++) {
        all[plan->flow_count + i] = as_bounded(&bounds.flows[i], arena);
    }
    arena_free(&scratch);
    return all;
}
