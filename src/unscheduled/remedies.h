/* remedies.h: what would prove a flow that is not proved. Each change to the spec is tried in the
 * analysis, and named only by what came of it. */
#pragma once

#include "unscheduled/proposal.h"

/* By flow: a sentence on the changes that were tried, or NULL. They are tried for the first few
 * flows that the planner's best proposal leaves out or does not prove, within one step's share of
 * work. The result lives as long as the job's arena. */
const char **remedies_find(Planner *planner);
