#include "schedule/exact/suspects.h"

enum { ROUTES_OF_SUSPECT = 4 };

/* What a neighbour's links weigh against the seed's own. */
#define NEIGHBOUR_WEIGHT 0.1

/* Spreads `weight` over the flow's first routes, so that a link counts more if more of them use it.
 */
static void weigh_links(const Job *job, FlowId flow, double weight, double *weights) {
    uint32_t count = 0;
    while (count < ROUTES_OF_SUSPECT && router_candidate(job->router, flow, count)) {
        count++;
    }
    for (uint32_t rank = 0; rank < count; rank++) {
        const Route *route = router_candidate(job->router, flow, rank);
        for (uint32_t i = 0; i < route->hop_count; i++) {
            weights[route->hops[i].link] += weight / count;
        }
    }
}

/* On each weighted link, about the share of the seed's phases that the flow rules out. Flows that
 * can close ranks rule out little more than their own windows. */
static double blocked_share(const Job *job, const Answer *partial, FlowId flow, FlowId seed,
                            const double *weights) {
    const Problem *problem = job->problem;
    const Placement *placement = &partial->placements[flow];
    const Route *route =
        is_placed(placement) ? &placement->route : router_candidate(job->router, flow, 0);
    double sum = 0;
    for (uint32_t i = 0; route && i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        if (weights[hop->link] > 0) {
            Nanos both = hop->window + timing_window(problem, &problem->flows[seed], hop->link);
            Nanos period = gcd64(problem->flows[flow].cycle, problem->flows[seed].cycle);
            bool is_rigid = problem->flows[flow].phase != FREE_PHASE || both > period;
            Nanos blocked = is_rigid ? min64(both, period) : hop->window;
            sum += weights[hop->link] * (double)blocked / (double)period;
        }
    }
    return sum;
}

void suspects_rank(const Job *job, const Answer *partial, FlowId seed, uint32_t most,
                   IdVec *flows) {
    const Problem *problem = job->problem;
    double *weights = MEM_ARRAY(double, problem->link_count);
    bool *is_taken = MEM_ARRAY(bool, problem->flow_count);
    flows->count = 0;
    for (FlowId next = seed; next != NONE && flows->count < most;) {
        VEC_PUSH(flows, next);
        is_taken[next] = true;
        weigh_links(job, next, next == seed ? 1 : NEIGHBOUR_WEIGHT, weights);
        next = NONE;
        double worst = 0;
        for (FlowId flow = 0; flow < problem->flow_count && !budget_spent(&job->budget); flow++) {
            double share = is_taken[flow] ? 0 : blocked_share(job, partial, flow, seed, weights);
            if (share > worst) {
                worst = share;
                next = flow;
            }
        }
    }
    free(weights);
    free(is_taken);
}
