/* invariant.h: time-invariant curves of a server. Each is known for all time. */
#pragma once

#include "calculus/curves/server.h"

/* t -> the infimum over s of β(s, s + t). */
Curve direct_curve(Workspace *w, const Server *server);

/* t -> the supremum over s of β(s, s + t). Its distance from a time-invariant service curve is that
 * curve's pessimism. */
Curve best_case_curve(Workspace *w, const Server *server);

/* For a blocked server: what is left after a virtual flow that arrives at each closing, with as
 * much data as the server puts out until the next opening. */
Curve leftover_curve(Workspace *w, const Server *server);
