/* cover_metric.h: the rows that keep a max-cover model within each link's metric_limit. Edges
 * cannot say that, for the limit binds any number of flows at once. */
#pragma once

#include "model/formulation/labels.h"
#include "schedule/graph/cover.h"

/* Arguments and result as for cover_build, once the variables exist. */
bool cover_limit_metric(const ConflictGraph *graph, const uint8_t *parts, const VarId *variables,
                        const ModelLabels *labels, int64_t max_terms, Model *model);
