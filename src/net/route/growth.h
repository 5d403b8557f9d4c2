/* growth.h: grows a flow's trees listener by listener, the farthest first.
 *
 * The copies negotiate: where they clash, they all seek their paths to that listener again, and the
 * place has become dearer. A listener that cannot be served goes first in the next attempt. */
#pragma once

#include "net/route/graft.h"

/* These leave the trees in grafter->forest. False proves nothing. */
bool growth_grow(Grafter *grafter, Aim aim, uint32_t attempts);

/* For one copy: as few links as it finds without making the slowest listener any slower. */
bool growth_grow_quick_and_short(Grafter *grafter);

/* At most the latency of any route of the query's flow; UNLIMITED if some listener is cut off. */
Nanos growth_latency_floor(Grafter *grafter);
