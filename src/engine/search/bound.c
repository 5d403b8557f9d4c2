/* bound.c: proved floors for the objectives. */
#include "engine/search/stages.h"
#include "net/check/check.h"
#include "net/congestion.h"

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

/* A link's peak is at least any one of its flows' values, and at least its mean over time. */
static int64_t peak_bound(const Problem *problem, Router *router, const Budget *budget) {
    int64_t bound = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        bound = max64(bound, metric_largest(&problem->flows[flow]));
    }
    bound = max64(bound, congestion_bound(problem, router, mean_demand, bound, budget, NULL));
    int64_t crowd = congestion_bound(problem, router, unit_demand, 1, budget, NULL);
    return max64(bound, sum_of_smallest_means(problem, crowd));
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
