/* regulators.h: the asynchronous shaper of IEEE 802.1Qcr.
 *
 * The shaped frames of one priority that a bridge receives over one link wait in one line, until
 * the first has the tokens that its flow's contract asks. That line is an interleaved regulator.
 *
 * It adds nothing to the worst delay of a FIFO system in front of it, if all its flows kept their
 * contracts on entering that system. For if each frame left exactly that worst
 * delay after it entered, order and contracts would both be kept; and the regulator lets each frame
 * go at the first time that keeps them. Behind anything else, its delay may have no bound. */
#pragma once

#include "calculus/network/network.h"

/* Makes each shaped visit a token bucket and sets its `shaped_hops`. A queue behind a regulator
 * whose delay is not known gets a defect. */
void regulators_describe(Network *network);

/* For a shaped visit: the most from entering the queue where it last kept its contract, which is
 * the visit `origin`, to leaving the regulator. May be UNLIMITED. */
Nanos regulator_delay(const Network *network, const QueueVisit *visit, const QueueVisit **origin);
