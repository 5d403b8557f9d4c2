#include "net/load.h"

#include "net/metric.h"

LinkLoad *load_on_quickest_routes(const Problem *problem, Router *router) {
    LinkLoad *loads = MEM_ARRAY(LinkLoad, problem->link_count);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        const Route *route = router_candidate(router, flow, 0);
        int64_t metric = metric_largest(&problem->flows[flow]);
        for (uint32_t i = 0; route && i < route->hop_count; i++) {
            LinkLoad *link = &loads[route->hops[i].link];
            link->load += load_share(route->hops[i].window, problem->flows[flow].cycle);
            link->metric += metric;
            link->longest_window = max64(link->longest_window, route->hops[i].window);
            link->flow_count++;
        }
    }
    return loads;
}
