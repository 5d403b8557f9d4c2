/* report.h: a plan as one HTML page that needs no network. The page is assets/page.html with its
 * {{slots}} filled; its scripts draw everything from one block of JSON. */
#pragma once

#include "plan/gates/gates.h"
#include "schedule/engine.h"

/* `plan` has passed judge_schedule, and `is_valid` says whether it has passed judge_bounds too.
 * Reports and returns false if `options` do not suit a port; what was written is then of no use.
 * May run Graphviz. The job is for the updates that it tries after failures. */
bool report_write(const Job *job, const Plan *plan, bool is_valid, const GateOptions *options,
                  Out *out);
