/* parts.h: the generated parts of the page. */
#pragma once

#include "plan/gates/gates.h"
#include "report/layout.h"

/* The JSON that assets/core.js reads. Reports and returns false if a gate list cannot be built for
 * a reason other than its size. */
bool report_write_data(const Gates *gates, const GateOptions *options, const Layout *layout,
                       Out *out, Diag *diag);

/* A section with the bounds and plot of each element; nothing if the spec has none. */
void report_write_elements(const Gates *gates, Out *out);
