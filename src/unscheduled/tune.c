/* tune.c: the steps that change only unscheduled flows: their slopes and their routes. */
#include "net/load.h"
#include "unscheduled/steps.h"

enum {
    SLOPE_ROUNDS = 10,
    REROUTE_PATIENCE = 12,
    /* A link's price, in hops, is this times its load squared, plus one for each time it was to
     * blame. */
    FULL_PRICE = 16,
};

/* Returns whether any weight has changed. */
static bool favour_unproved(const Proposal *judged, SlopeWeights *weights) {
    const Network *network = judged->bounds.network;
    bool has_changed = false;
    for (const Queue *queue = network->queues; queue < network->queues + network->queue_count;
         queue++) {
        bool is_wanting = false;
        for (uint32_t i = 0; i < queue->visits.count; i++) {
            uint32_t flow = network->visits[queue->visits.ids[i]].flow;
            is_wanting |= judged->bounds.flows[flow].verdict != VERDICT_PROVED;
        }
        has_changed |= is_wanting && slopes_favour(network, queue, weights);
    }
    return has_changed;
}

/* A round may gain nothing until later ones add to it, so they go on from the last, not the best.
 */
void step_tune_slopes(Planner *planner) {
    int64_t start = planner->work;
    Proposal *last = planner->best;
    bool goes_on = true;
    for (int round = 0; round < SLOPE_ROUNDS && goes_on; round++) {
        Proposal *next = proposal_copy(planner, last);
        goes_on = favour_unproved(last, next->weights) && planner_may_go_on(planner, start);
        if (last != planner->best) {
            proposal_free(last);
        }
        last = next;
        if (goes_on) {
            goes_on = proposal_try(planner, next);
            planner_adopt(
                planner, score_is_better(next->score, planner->best->score) ? next : planner->best);
        }
    }
    if (last != planner->best) {
        proposal_free(last);
    }
}

/* By link. */
typedef struct {
    const Problem *problem;
    int64_t *loads; /* as shares of FULL_LOAD */
    int64_t *blame;
    int64_t *prices;
} LinkPrices;

static int64_t load_of(const Problem *problem, const Flow *flow, LinkId link) {
    if (flow->bucket) {
        int64_t rate = problem->links[link].rate;
        return load_share(min64(flow->bucket->rate, rate), rate);
    }
    return load_share(min64(timing_burst(problem, flow, link), flow->cycle), flow->cycle);
}

static void set_price(LinkPrices *pricing, LinkId link) {
    int64_t percent = pricing->loads[link] / (FULL_LOAD / 100);
    pricing->prices[link] = pricing->blame[link] + FULL_PRICE * percent * percent / 10000;
}

static void add_load(LinkPrices *pricing, FlowId flow, Trees trees, int64_t sign) {
    for (const PlanHop *hop = trees.hops; hop < trees.hops + trees.hop_count; hop++) {
        pricing->loads[hop->link] +=
            sign * load_of(pricing->problem, &pricing->problem->flows[flow], hop->link);
        set_price(pricing, hop->link);
    }
}

static void count_loads(LinkPrices *pricing, const Plan *plan) {
    for (LinkId link = 0; link < pricing->problem->link_count; link++) {
        pricing->loads[link] = 0;
        set_price(pricing, link);
    }
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        const PlanFlow *flow = plan_held_flow(plan, i);
        add_load(pricing, flow->flow, (Trees){flow->hops, flow->hop_count}, 1);
    }
}

/* Marks the flows that are not proved, and those beside or above them where they lose most. */
static bool *blame_ports(const Proposal *judged, LinkPrices *pricing) {
    const Bounds *bounds = &judged->bounds;
    const Network *network = bounds->network;
    bool *is_involved = MEM_ARRAY(bool, bounds->count);
    bool *is_blamed = MEM_ARRAY(bool, network->queue_count);
    for (uint32_t i = 0; i < bounds->count; i++) {
        if (bounds->flows[i].verdict != VERDICT_PROVED) {
            const Queue *queue = bounds_culprit(bounds, &bounds->flows[i]);
            is_involved[i] = true;
            pricing->blame[queue->link] += !is_blamed[queue - network->queues];
            memset(&is_blamed[queue - network->queues - queue->rank], true, queue->rank + 1);
        }
    }
    for (uint32_t id = 0; id < network->visit_count; id++) {
        is_involved[network->visits[id].flow] |= is_blamed[network->visits[id].queue];
    }
    free(is_blamed);
    return is_involved;
}

static bool reroute_flow(Planner *planner, LinkPrices *pricing, FlowId flow, Trees *trees) {
    add_load(pricing, flow, *trees, -1);
    Trees other = routes_priced(&planner->routes, flow, pricing->prices);
    planner->work += pricing->problem->link_count;
    bool differs = other.hop_count > 0 && !trees_are_same(other, *trees);
    *trees = differs ? other : *trees;
    add_load(pricing, flow, *trees, 1);
    return differs;
}

/* Offers a new route to one in `odds` of the flows involved. Returns whether that was a gain. */
static bool reroute_some(Planner *planner, LinkPrices *pricing, uint64_t odds, int64_t start) {
    const Plan *plan = planner->best->plan;
    bool *is_involved = blame_ports(planner->best, pricing);
    count_loads(pricing, plan);
    Proposal *next = proposal_copy(planner, planner->best);
    bool has_changed = false;
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        FlowId flow = plan->unscheduled[i].flow;
        bool is_free = !planner->is_fixed[flow] && pricing->problem->flows[flow].route.count == 0;
        if (is_involved[i] && is_free && rng_below(&planner->rng, odds) == 0 &&
            planner_may_go_on(planner, start)) {
            has_changed |= reroute_flow(planner, pricing, flow, &next->trees[flow]);
        }
    }
    free(is_involved);
    if (!has_changed) {
        proposal_free(next);
        return false;
    }
    return planner_offer(planner, next);
}

void step_reroute(Planner *planner) {
    const Problem *problem = planner->job->problem;
    Arena arena = {0};
    LinkPrices pricing = {problem, ARENA_ARRAY(&arena, int64_t, problem->link_count),
                          ARENA_ARRAY(&arena, int64_t, problem->link_count),
                          ARENA_ARRAY(&arena, int64_t, problem->link_count)};
    int64_t start = planner->work;
    for (unsigned idle = 0; idle < REROUTE_PATIENCE && planner->best->bounds.unproved > 0 &&
                            planner_may_go_on(planner, start);) {
        idle = reroute_some(planner, &pricing, 1U << idle % 4, start) ? 0 : idle + 1;
    }
    arena_free(&arena);
}
