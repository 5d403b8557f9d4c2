#include "net/load.h"

#include "net/instances.h"
#include "net/metric.h"

enum { FLOWS_BETWEEN_LOOKS = 16 }; /* at the clock */

static void add_route(const Problem *problem, const Flow *flow, const Route *route,
                      LinkLoad *loads) {
    int64_t metric = metric_largest(flow);
    PrioritySet priorities = flow_priorities(problem, flow);
    PrioritySet fixed = priorities & (priorities - 1) ? 0 : priorities;
    Nanos slack = load_last_delivery(flow) - timing_earliest_phase(problem, flow) - route->latency;
    Nanos window = 0;
    int64_t share = 0;
    int64_t density = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (hop->window != window || flow->traffic) {
            window = hop->window;
            Nanos time = instances_wire_time(problem, flow, hop->link, window);
            share = load_of_flow(flow, time);
            density = slack < flow->cycle - window
                          ? load_share(min64(time, window + slack), window + slack)
                          : share;
        }
        LinkLoad *link = &loads[hop->link];
        link->load += share;
        link->density = capped_add(link->density, density);
        link->metric += metric;
        link->longest_window = max64(link->longest_window, window);
        link->flow_count++;
        link->fixed_priorities |= fixed;
    }
}

LinkLoad *load_on_quickest_routes(const Problem *problem, Router *router, const Budget *budget) {
    LinkLoad *loads = MEM_ARRAY(LinkLoad, problem->link_count);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (flow % FLOWS_BETWEEN_LOOKS == 0 && budget_spent(budget)) {
            break;
        }
        const Route *route = router_candidate(router, flow, 0);
        if (route) {
            add_route(problem, &problem->flows[flow], route, loads);
        }
    }
    return loads;
}
