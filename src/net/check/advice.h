/* advice.h: cures for flows whose frames or cycles do not fit, by templates of std/traffic. */
#pragma once

#include "base/diag.h"
#include "net/problem.h"

/* Says how to send the flow's frames in trains of at most `longest`. */
void advise_trains(const Problem *problem, const Flow *flow, int64_t longest, Diag *diag);

/* For two flows whose windows on the link are too long for their cycles. Of each window, what its
 * frames do not take stays, however few they are. */
void advise_on_clash(const Problem *problem, LinkId link, const Flow *flows[2],
                     const Nanos windows[2], Diag *diag);
