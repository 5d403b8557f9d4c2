/* spread.h: phases for windows, chosen for the sake of the unscheduled flows. */
#pragma once

#include "unscheduled/proposal.h"

typedef struct Spreader Spreader;

/* Starts from the windows of `proposal`, and changes them there. The bounds of the planner's best
 * proposal say which ports matter. */
Spreader *spreader_new(Planner *planner, Proposal *proposal);
void spreader_free(Spreader *spreader);

/* Gives windows to a flow that may have them. False if no room was found. */
bool spreader_add(Spreader *spreader, FlowId flow);

/* Offers the planner its best proposal after a sweep. Returns whether that was a gain. */
bool spread_once(Planner *planner, uint64_t odds);

/* Moves one in `odds` of the flows that may move to a better phase. Returns whether any did. */
bool spreader_sweep(Spreader *spreader, uint64_t odds);
