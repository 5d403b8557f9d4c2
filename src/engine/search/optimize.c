#include "engine/search/optimize.h"

#include "engine/search/moves.h"
#include "engine/search/stages.h"

enum { MOST_SETTLING_STEPS = 48 };

bool settle_waiting(Search *search) {
    for (int step = 0; step < MOST_SETTLING_STEPS && search->waiting.count > 0; step++) {
        if (board_is_overdue(search->board)) {
            break;
        }
        FlowId flow = search->waiting.items[search_pick(search, search->waiting.count)];
        const Route *quickest = router_candidate(search->router, flow, 0);
        if (!move_fit_route(search, flow, quickest, 0)) {
            move_insist(search, flow);
        }
        search->idle_steps++;
    }
    return search->waiting.count == 0;
}

void stage_optimize(Search *search, int64_t lower_bound) {
    search_reset_weights(search);
    if (search->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        lower_total_latency(search, lower_bound);
    } else {
        lower_peak_metric(search, lower_bound);
    }
}
