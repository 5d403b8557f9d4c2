/* bound.c: proved floors for the objectives. */
#include "net/check/check.h"
#include "net/congestion.h"
#include "schedule/search/packing.h"
#include "schedule/search/stages.h"

static int64_t mean_demand(const Problem *problem, const Flow *flow, LinkId link) {
    (void)problem, (void)link;
    return metric_mean(flow);
}

static int64_t unit_demand(const Problem *problem, const Flow *flow, LinkId link) {
    (void)problem, (void)link;
    return flow->metric_count > 0;
}

/* If some link carries `count` flows with a metric, it carries at least the smallest ones. */
static int64_t sum_of_smallest_means(const Problem *problem, int64_t count) {
    VEC(int64_t) means = {0};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (problem->flows[flow].metric_count > 0) {
            VEC_PUSH(&means, metric_mean(&problem->flows[flow]));
        }
    }
    VEC_SORT(&means, compare_int64);
    int64_t sum = 0;
    for (size_t i = 0; i < means.count && (int64_t)i < count; i++) {
        sum += means.items[i];
    }
    VEC_FREE(&means);
    return sum;
}

static bool must_cross(Router *router, FlowId flow, const IdVec *links, Arena *scratch) {
    return !router_avoiding(router, flow, (IdList){links->items, (uint32_t)links->count}, scratch);
}

/* Lists the flows with a metric that must cross one of `links`, and then drops from these, the last
 * first, each link without which they still must. */
static void narrow_to_cut(const Problem *problem, Router *router, IdVec *links, IdVec *flows) {
    Arena scratch = {0};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (problem->flows[flow].metric_count > 0 && flow_is_path(&problem->flows[flow]) &&
            must_cross(router, flow, links, &scratch)) {
            VEC_PUSH(flows, flow);
        }
    }
    for (size_t i = links->count; i-- > 0;) {
        LinkId dropped = links->items[i];
        links->items[i] = links->items[--links->count];
        size_t held = 0;
        while (held < flows->count && must_cross(router, flows->items[held], links, &scratch)) {
            held++;
        }
        if (held < flows->count) {
            VEC_PUSH(links, dropped);
        }
    }
    arena_free(&scratch);
}

/* `bottleneck` is as congestion_bound gives it, and is used up. */
static int64_t cut_bound(const Problem *problem, Router *router, IdVec *bottleneck, int64_t known,
                         const Budget *budget) {
    if (problem->flow_count > MOST_CUT_FLOWS) {
        return known;
    }
    IdVec flows = {0};
    bottleneck->count = bottleneck->count < MOST_CUT_LINKS ? bottleneck->count : MOST_CUT_LINKS;
    narrow_to_cut(problem, router, bottleneck, &flows);
    int64_t bound = packing_bound(problem, (IdList){flows.items, (uint32_t)flows.count},
                                  (uint32_t)bottleneck->count, known, budget);
    VEC_FREE(&flows);
    return bound;
}

/* A link's peak is at least any one of its flows' values, and at least its mean over time. */
static int64_t peak_bound(const Problem *problem, Router *router, const Budget *budget) {
    int64_t bound = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        bound = max64(bound, metric_largest(&problem->flows[flow]));
    }
    bound = max64(bound, congestion_bound(problem, router, mean_demand, bound, budget, NULL));
    IdVec bottleneck = {0};
    int64_t crowd = congestion_bound(problem, router, unit_demand, 1, budget, &bottleneck);
    bound = max64(bound, sum_of_smallest_means(problem, crowd));
    bound = cut_bound(problem, router, &bottleneck, bound, budget);
    VEC_FREE(&bottleneck);
    return bound;
}

static int64_t latency_bound(const Problem *problem, Router *router) {
    int64_t total = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        total = capped_add(total, router_least_latency(router, flow));
    }
    return total;
}

int64_t objective_lower_bound(const Problem *problem, Router *router, const Budget *budget) {
    switch (problem->objective) {
    case OBJECTIVE_PEAK_METRIC:
        return peak_bound(problem, router, budget);
    case OBJECTIVE_TOTAL_LATENCY:
        return latency_bound(problem, router);
    case OBJECTIVE_MAKESPAN:
        return makespan_floor(problem, router, budget);
    default:
        return 0;
    }
}
