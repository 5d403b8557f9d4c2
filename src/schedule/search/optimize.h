/* optimize.h: the anytime searches behind stage_optimize. Each starts from a complete plan. */
#pragma once

#include "schedule/search/state.h"

void lower_total_latency(Search *search, int64_t lower_bound);
void lower_peak_metric(Search *search, int64_t lower_bound);
void lower_makespan(Search *search, int64_t lower_bound);
