/* parts.h: the generated parts of the page. */
#pragma once

#include "plan/gates/gates.h"
#include "report/layout.h"
#include "schedule/engine.h"

/* The JSON that assets/core.js reads. Reports and returns false if a gate list cannot be built for
 * a reason other than its size. */
bool report_write_data(const Gates *gates, const GateOptions *options, const Layout *layout,
                       Out *out, Diag *diag);

/* Its `links`, each with its port's gate list; it fails in the same way. */
bool report_write_links(const Gates *gates, const GateOptions *options, Out *out, Diag *diag);

/* The JSON that assets/failures.js reads, from a fixed effort. */
void report_write_failures(const Job *job, const Plan *plan, Out *out);

/* A section with the bounds of the unscheduled flows; nothing if the plan has none. */
void report_write_bounds(const Gates *gates, const GateOptions *options, Out *out);

/* A section with the bounds and plot of each element; nothing if the spec has none. */
void report_write_elements(const Gates *gates, Out *out);
