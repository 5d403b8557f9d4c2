/* warnings.h: what an operator must hear before activating an update. */
#pragma once

#include "transition/transition.h"

/* Warns of displaced flows, of running flows that the annotated plan stops, and of an old plan
 * whose own switch may still be under way. */
void transition_warn(const Transition *transition, const Plan *plan, Diag *diag);
