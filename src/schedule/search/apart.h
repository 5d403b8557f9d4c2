/* apart.h: tells of a rejected flow that its frames are slow because they go apart. */
#pragma once

#include "net/route/router.h"

/* An addition to the reason, from "; " on, or "". It speaks if the message is late even alone on
 * the flow's first route; with `is_tied` also if it takes longer there than the static checks knew.
 */
const char *apart_remark(const Problem *problem, Router *router, FlowId id, bool is_tied,
                         Arena *arena);
