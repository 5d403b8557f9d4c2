/* core.h: a clash as a spec of its own. */
#pragma once

#include "base/out.h"
#include "schedule/engine.h"

/* `clash` is of the flows of `whole` that have windows. The spec also gets the unscheduled flows
 * that its chains pass through. Returns how many flows it has. */
uint32_t core_write(const Problem *whole, Clash clash, Out *out);
