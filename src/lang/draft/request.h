/* request.h: a flow's `request`, the list by which it stands for a request of IEEE 802.1Qdj. */
#pragma once

#include "lang/draft/draft.h"

void request_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id);

/* For flows whose ends are nodes by now. Checks each request against its flow and the others, and
 * raises the `send_jitter` of its talker. */
void requests_finish(Evaluator *ev);
