/* variant.h: the bounds under the time-variant service curve. */
#pragma once

#include "calculus/curves/deviation.h"
#include "calculus/element/traffic.h"

/* The suprema over all s <= t of α(s, t) - β(s, t), and of the wait after t until β(s, .) reaches
 * α(s, t). The traffic must not overload the server, whose direct curve is `direct`. */
Deviations variant_bounds(Workspace *w, const Server *server, const Traffic *traffic,
                          const Curve *direct);
