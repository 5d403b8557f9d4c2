/* ties.h: the part of an update that serves tasks, chains and constraints. */
#pragma once

#include "schedule/update/replan.h"

/* Places the tied flows that are requests, and gives the tasks their starts in `answer`. Running
 * tasks, and unless it `is_defensive` active flows, move only where a tie needs that. Reports and
 * returns false if active flows break a constraint, and no permitted move was found that mends it.
 */
bool update_ties(Replan *replan, bool is_defensive, Answer *answer);
