/* metric_rows.h: the rows for metric_limit and peak_metric, in every formulation. */
#pragma once

#include "model/draft.h"

/* How long each value of a flow's metric lasts. The flow has a metric. */
static inline Nanos metric_cell(const Flow *flow) {
    return flow->cycle / flow->metric_count;
}

/* Whether the flow has a list metric that counts on some link that it may use. */
bool metric_needs_cells(const Draft *draft, FlowId flow);

double metric_estimate(const Draft *draft);

/* Needs each Use's `used`, and cells for the flows that need them. */
void metric_build(Draft *draft);
