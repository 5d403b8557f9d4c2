#include "engine/search/optimize.h"

#include "engine/search/moves.h"
#include "engine/search/stages.h"

enum { MOST_SETTLING_STEPS = 48 };

bool settle_waiting(Search *search) {
    for (int step = 0; step < MOST_SETTLING_STEPS && search->waiting.count > 0; step++) {
        FlowId flow = search->waiting.items[search_pick(search, search->waiting.count)];
        const Route *quickest = router_candidate(search->router, flow, 0);
        if (!move_fit_route(search, flow, quickest, 0) && !move_fit(search, flow)) {
            search->weights[flow] = min64(search->weights[flow] + 1, MOST_WEIGHT);
            move_force(search, flow, UNLIMITED, UNLIMITED);
        }
        search->idle_steps++;
    }
    return search->waiting.count == 0;
}

void stage_optimize(Search *search, int64_t lower_bound) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        search->weights[flow] = 1;
    }
    if (search->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        lower_total_latency(search, lower_bound);
    } else {
        lower_peak_metric(search, lower_bound);
    }
}
