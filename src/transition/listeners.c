#include "transition/listeners.h"

static NodeId end_of(const PlanTrees *trees, const PlanHop *hop) {
    return plan_link_ends(trees->problem, trees->plan, hop->link).to;
}

/* A file that names no listeners has them at its leaves. They are taken to be served as far apart
 * as their hops start, which is exact for one listener. */
static void arrivals_at_leaves(PlanTrees *trees, const PlanFlow *flow, IdList listeners,
                               Nanos *arrivals) {
    const uint32_t *parents = plan_parents(trees, flow);
    bool *goes_on = MEM_ARRAY(bool, flow->hop_count);
    Nanos last_start = 0;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        last_start = max64(last_start, flow->hops[i].start);
        if (parents[i] != NONE) {
            goes_on[parents[i]] = true;
        }
    }
    Nanos tail = plan_phase(flow) + flow->latency - last_start;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        uint32_t at = goes_on[i] ? NONE : id_list_find(listeners, end_of(trees, &flow->hops[i]));
        if (at != NONE) {
            arrivals[at] = max64(arrivals[at], flow->hops[i].start + tail);
        }
    }
    free(goes_on);
}

uint32_t plan_arrivals(PlanTrees *trees, const PlanFlow *flow, Nanos *arrivals) {
    IdList listeners = trees->problem->flows[flow->flow].listeners;
    for (uint32_t i = 0; i < listeners.count; i++) {
        arrivals[i] = NOT_SERVED;
    }
    if (flow->listener_count == 0) {
        arrivals_at_leaves(trees, flow, listeners, arrivals);
    }
    Nanos phase = plan_phase(flow);
    for (uint32_t i = 0; i < flow->listener_count; i++) {
        uint32_t at = id_list_find(listeners, flow->listeners[i].node);
        if (at != NONE) {
            arrivals[at] = phase + flow->listeners[i].latency;
        }
    }
    uint32_t served = 0;
    for (uint32_t i = 0; i < listeners.count; i++) {
        served += arrivals[i] != NOT_SERVED;
    }
    return served;
}

/* Marks the hops on the way to a listener that stays, and returns how many they are. */
static uint32_t mark_needed(PlanTrees *trees, const PlanFlow *flow, bool *is_needed) {
    IdList listeners = trees->problem->flows[flow->flow].listeners;
    Nanos *arrivals = MEM_ARRAY(Nanos, listeners.count);
    plan_arrivals(trees, flow, arrivals);
    const uint32_t *parents = plan_parents(trees, flow);
    uint32_t count = 0;
    for (uint32_t i = flow->hop_count; i-- > 0;) {
        uint32_t at = id_list_find(listeners, end_of(trees, &flow->hops[i]));
        is_needed[i] |= at != NONE && arrivals[at] != NOT_SERVED;
        count += is_needed[i];
        if (is_needed[i] && parents[i] != NONE) {
            is_needed[parents[i]] = true;
        }
    }
    free(arrivals);
    return count;
}

static void keep_hops(PlanFlow *flow, const bool *is_needed, uint32_t count, Arena *arena) {
    size_t windows = (size_t)count * plan_instance_count(flow);
    PlanHop *hops = ARENA_ARRAY(arena, PlanHop, windows);
    Nanos *ready_after = flow->ready_after ? ARENA_ARRAY(arena, Nanos, windows) : NULL;
    for (uint32_t i = 0, kept = 0; i < plan_window_count(flow); i++) {
        if (is_needed[i % flow->hop_count] && ready_after) {
            ready_after[kept] = flow->ready_after[i];
        }
        if (is_needed[i % flow->hop_count]) {
            hops[kept++] = flow->hops[i];
        }
    }
    flow->hops = hops;
    flow->ready_after = ready_after;
    flow->hop_count = count;
}

const Plan *plan_pruned(const Problem *problem, const Plan *old, Arena *arena) {
    if (old->version == 1) {
        return old;
    }
    Plan *pruned = ARENA_COPY(arena, old, 1);
    pruned->flows = ARENA_COPY(arena, old->flows, old->flow_count);
    PlanTrees trees = plan_trees_new(problem, old);
    for (PlanFlow *flow = pruned->flows; flow < pruned->flows + pruned->flow_count; flow++) {
        bool *is_needed = MEM_ARRAY(bool, flow->hop_count);
        uint32_t count = flow->flow == NONE ? 0 : mark_needed(&trees, flow, is_needed);
        if (0 < count && count < flow->hop_count) {
            keep_hops(flow, is_needed, count, arena);
        }
        free(is_needed);
    }
    plan_trees_free(&trees);
    return pruned;
}
