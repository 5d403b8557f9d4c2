#include "plan/tree.h"

#include <assert.h>

static size_t node_count(const Problem *problem, const Plan *plan) {
    return (size_t)problem->node_count + plan->unknown_node_count;
}

PlanTrees plan_trees_new(const Problem *problem, const Plan *plan) {
    return (PlanTrees){.problem = problem,
                       .plan = plan,
                       .into = MEM_ARRAY(uint32_t, node_count(problem, plan) * MAX_COPIES)};
}

void plan_trees_free(PlanTrees *trees) {
    free(trees->into);
    VEC_FREE(&trees->parents);
    VEC_FREE(&trees->order);
    VEC_FREE(&trees->rank);
    VEC_FREE(&trees->legs);
}

const uint32_t *plan_parents(PlanTrees *trees, const PlanFlow *flow) {
    const Problem *problem = trees->problem;
    const PlanHop *hops = flow->hops;
    size_t nodes = node_count(problem, trees->plan);
    VEC_RESERVE(&trees->parents, flow->hop_count);
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        assert(hops[i].copy < MAX_COPIES);
        LinkEnds ends = plan_link_ends(problem, trees->plan, hops[i].link);
        uint32_t *into = trees->into + hops[i].copy * nodes;
        uint32_t parent = into[ends.from];
        bool leads_here = parent < i && hops[parent].copy == hops[i].copy &&
                          plan_link_ends(problem, trees->plan, hops[parent].link).to == ends.from;
        trees->parents.items[i] = leads_here ? parent : NONE;
        into[ends.to] = i;
    }
    return trees->parents.items;
}

/* A counting sort, which keeps each hop after its parent. */
static void order_by_copy(PlanTrees *trees, const PlanFlow *flow) {
    uint32_t next[MAX_COPIES + 1] = {0};
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        next[flow->hops[i].copy + 1]++;
    }
    for (uint32_t copy = 1; copy < MAX_COPIES; copy++) {
        next[copy] += next[copy - 1];
    }
    VEC_RESERVE(&trees->order, flow->hop_count);
    VEC_RESERVE(&trees->rank, flow->hop_count);
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        uint32_t rank = next[flow->hops[i].copy]++;
        trees->rank.items[i] = rank;
        trees->order.items[rank] = i;
    }
}

const Leg *plan_legs(PlanTrees *trees, const PlanFlow *flow) {
    assert(flow->hop_count > 0);
    const uint32_t *parents = plan_parents(trees, flow);
    order_by_copy(trees, flow);
    const uint32_t *rank = trees->rank.items;
    Nanos phase = plan_phase(flow);
    VEC_RESERVE(&trees->legs, plan_window_count(flow));
    for (uint32_t first = 0; first < plan_window_count(flow); first += flow->hop_count) {
        for (uint32_t i = 0; i < flow->hop_count; i++) {
            const PlanHop *hop = &flow->hops[first + i];
            bool is_sent = parents[i] == NONE;
            trees->legs.items[first + rank[i]] =
                (Leg){hop->link, is_sent ? NONE : rank[parents[i]], hop->copy,
                      is_sent || hop->waits ? hop->start - phase : PASSES};
        }
    }
    return trees->legs.items;
}
