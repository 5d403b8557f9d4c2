/* frames.h: a gate behind which a fluid fares no better than whole frames do behind the real one.
 *
 * Of an open interval, a backlog surely gets all but one largest frame at its end. One that is
 * there at the opening also gets a smallest frame for each largest that fits, which may be more. So
 * the fluid's interval ends a frame early, and starts early by that surplus. */
#pragma once

#include "calculus/curves/workspace.h"
#include "calculus/element/subject.h"

/* Returns the most by which the fluid is served earlier than the frames. */
Nanos frames_gate(Workspace *w, const ResolvedElement *subject, Schedule *fluid);
