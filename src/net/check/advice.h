/* advice.h: cures for flows whose frames or cycles do not fit. */
#pragma once

#include "base/diag.h"
#include "net/problem.h"

/* Each names the attribute that lets a flow's frames part, or its windows vary. */
void advise_frames_apart(const Flow *flow, Diag *diag);
void advise_variation(Diag *diag);

/* For two flows whose windows on the link are too long for their cycles. Of each window, what its
 * frames do not take stays, however few they are. */
void advise_on_clash(const Problem *problem, LinkId link, const Flow *flows[2],
                     const Nanos windows[2], Diag *diag);
