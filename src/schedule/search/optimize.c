#include "schedule/search/optimize.h"

#include "schedule/search/stages.h"

void stage_optimize(Search *search, int64_t lower_bound) {
    search_reset_weights(search);
    switch (search->problem->objective) {
    case OBJECTIVE_TOTAL_LATENCY:
        lower_total_latency(search, lower_bound);
        break;
    case OBJECTIVE_MAKESPAN:
        lower_makespan(search, lower_bound);
        break;
    default:
        lower_peak_metric(search, lower_bound);
    }
}
