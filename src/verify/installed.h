/* installed.h: what the verifier needs for ports with an installed schedule. */
#pragma once

#include "verify/verifier.h"

/* How long the gap after a frame of other traffic may run past the closing of its gate. */
Nanos verifier_overrun(const Verifier *verifier, LinkId id);

/* The most by which the link's installed schedule opens after a tick. */
Nanos verifier_opening_lag(const Verifier *verifier, LinkId link);

/* Reports if that schedule opens during the wait before the flow's hop. */
void verify_shut_while_waiting(Verifier *verifier, const PlanFlow *flow, uint32_t index,
                               Interval wait, Nanos period);
