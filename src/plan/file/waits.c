#include "plan/file/waits.h"

#include "plan/tree.h"

/* 0, which is safe, where the spec lacks the flow or a link. */
static Nanos least_hop(const Problem *problem, const PlanFlow *flow, uint32_t instance, LinkId in,
                       LinkId out) {
    if (flow->flow == NONE || in >= problem->link_count || out >= problem->link_count) {
        return 0;
    }
    const Flow *whole = &problem->flows[flow->flow];
    Flow room;
    bool is_rest = flow_part_is_rest(whole, instance % flow_parts(whole));
    return timing_least_hop(problem, flow_as_rest(whole, is_rest, &room), in, out);
}

static void find_waits(PlanTrees *trees, PlanFlow *flow, bool may_wait, Arena *arena) {
    const Problem *problem = trees->problem;
    const uint32_t *parents = plan_parents(trees, flow);
    PlanHop *hops = (PlanHop *)flow->hops;
    Nanos *ready_after = (Nanos *)flow->ready_after;
    for (uint32_t i = 0; i < plan_window_count(flow); i++) {
        bool is_stated = hops[i].waits && ready_after[i] != UNSTATED_TIME;
        Nanos least = 0;
        uint32_t own = i % flow->hop_count;
        if (parents[own] != NONE) {
            const PlanHop *parent = &hops[i - own + parents[own]];
            bool is_known =
                parent->link < problem->link_count && hops[i].link < problem->link_count;
            least = least_hop(problem, flow, i / flow->hop_count, parent->link, hops[i].link);
            hops[i].waits |= may_wait && is_known && hops[i].start > (Wide)parent->start + least;
        }
        if (hops[i].waits && !is_stated) {
            ready_after =
                ready_after ? ready_after : ARENA_ARRAY(arena, Nanos, plan_window_count(flow));
            ready_after[i] = least;
        }
    }
    flow->ready_after = ready_after;
}

void plan_find_waits(const Problem *problem, Plan *plan, Arena *arena) {
    PlanTrees trees = plan_trees_new(problem, plan);
    for (PlanFlow *flow = plan->flows; flow < plan->flows + plan->flow_count; flow++) {
        bool may_wait = flow->flow != NONE && problem->flows[flow->flow].max_wait > 0;
        if (may_wait || flow->ready_after) {
            find_waits(&trees, flow, may_wait, arena);
        }
    }
    plan_trees_free(&trees);
}
