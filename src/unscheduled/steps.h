/* steps.h: ways to prove more deadlines. Each starts from the planner's best proposal, which is
 * judged, and leaves one that is judged and no worse. */
#pragma once

#include "unscheduled/proposal.h"

/* Shifts idle slopes towards the classes of flows that are not proved. */
void step_tune_slopes(Planner *planner);

/* Sends unscheduled flows round the ports that cost most. */
void step_reroute(Planner *planner);

/* Gives scheduled flows the phases at which their windows hold unscheduled ones up least. */
void step_spread(Planner *planner);

/* Moves a few of them by lot, since the estimate that guides step_spread may be wrong. */
void step_shake(Planner *planner);

/* Gives windows to flows with `scheduled = auto`. */
void step_promote(Planner *planner);

/* Takes them away again from as many as can do without. */
void step_demote(Planner *planner);

/* Lowers the objective, which those windows were placed without, unless that costs a proof. */
void step_optimize(Planner *planner);

/* Leaves flows out until all that stay are proved. */
void step_shed(Planner *planner);
