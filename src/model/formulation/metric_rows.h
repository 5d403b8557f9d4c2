/* metric_rows.h: the rows for metric_limit and peak_metric, in every formulation. */
#pragma once

#include "model/formulation/formulator.h"
#include "net/metric.h"

/* Whether a limit or the objective asks for the metrics on the link. */
bool metric_counts_on(const Problem *problem, LinkId link);

/* Whether the flow has a list metric that counts on some link that it may use. */
bool metric_needs_cells(const Formulator *formulator, FlowId flow);

double metric_estimate(const Formulator *formulator);

/* Needs each Use's `used`, and cells for the flows that need them. */
void metric_build(Formulator *formulator);
