/* metric.h: the opportunistic traffic of complementary flows, summed on each link over time.
 * Values are scaled as Flow.metric. A list starts at the flow's window on each link. */
#pragma once

#include "net/answer.h"

/* The most cells that all list metrics together may have in their common period. */
#define MAX_METRIC_CELLS (INT64_C(1) << 22)

/* That count; UNLIMITED past 64 bits. All else here needs it to be within the limit. */
int64_t metric_cell_count(const Problem *problem);

/* A flow's largest value, and its mean rounded down. */
int64_t metric_largest(const Flow *flow);
int64_t metric_mean(const Flow *flow);

/* How long each value of a flow's metric lasts. The flow has a metric. */
static inline Nanos metric_cell(const Flow *flow) {
    return flow->cycle / flow->metric_count;
}

typedef struct MetricLoad MetricLoad;

MetricLoad *metric_load_new(const Problem *problem);
void metric_load_free(MetricLoad *load);
void metric_load_add(MetricLoad *load, FlowId flow, const Placement *placement);

/* Takes back what metric_load_add did with the same arguments. */
void metric_load_remove(MetricLoad *load, FlowId flow, const Placement *placement);

int64_t metric_link_peak(const MetricLoad *load, LinkId link);

/* The link's peak if the flow were added with its window at `start`. */
int64_t metric_peak_with(const MetricLoad *load, FlowId flow, LinkId link, Nanos start);

/* Whether adding the flow keeps every link within its metric_limit. */
bool metric_fits(const MetricLoad *load, FlowId flow, const Placement *placement);

/* A smooth stand-in for the peak, to guide a search: the mean over time of (sum / unit)^16 on the
 * link, as it is, or with `flow` added at `start`. */
double metric_pressure(const MetricLoad *load, LinkId link, int64_t unit);
double metric_pressure_with(const MetricLoad *load, FlowId flow, LinkId link, Nanos start,
                            int64_t unit);

/* The objective's value over the placed flows, times objective_scale; 0 without an objective. */
int64_t answer_objective(const Problem *problem, const Answer *answer);
