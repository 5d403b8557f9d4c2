/* promises.h: the part of verify_transition that guards active flows: none is evicted or
 * paused, and none moves further than the spec allows. */
#pragma once

#include "transition/in_flight.h"

/* As verify_transition, for an old plan that is sound. */
bool verify_promises(const Problem *problem, const Plan *old_plan, const InFlight *in_flight,
                     const Plan *new_plan, Diag *diag);
