/* switchover.h: the steps that take a running network from one plan to the next with no frame late.
 * docs/switch-over.md describes them. */
#pragma once

#include "export/export.h"

bool switchover_suits(ExportFormat format);

/* The files of steps 1 and 3 for each node, and the table of all steps. The switch from `old` must
 * have passed verify_transition. Step 1 is to be loaded by `ready_time`, on the network's clock.
 * Reports and returns NULL if there are no safe steps. The result lives as long as `arena`. */
const Export *switchover_prepare(const Problem *problem, const Plan *old, const Plan *plan,
                                 Nanos ready_time, const ExportOptions *options, Arena *arena,
                                 Diag *diag);
