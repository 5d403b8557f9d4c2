/* optimize.h: the anytime searches behind stage_optimize. Each starts from a complete plan. */
#pragma once

#include "engine/search/state.h"

void lower_total_latency(Search *search, int64_t lower_bound);
void lower_peak_metric(Search *search, int64_t lower_bound);

/* Places the few flows that a move left waiting, evicting others for a few steps if need be. */
bool settle_waiting(Search *search);
