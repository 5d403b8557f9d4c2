/* one_link.h: whether some periodic windows can share one link, whatever happens on the others. */
#pragma once

#include "schedule/engine.h"

typedef struct {
    LinkId link;
    Nanos cycle;
    Nanos length;
    Nanos start; /* within the cycle, or FREE_PHASE */
} LinkWindow;

typedef VEC(LinkWindow) LinkWindows;

/* Appends windows that the flow has on the link in every plan, each at its shortest and free. It
 * appends none of a flow that may have several instances. */
void one_link_add_windows(const Job *job, FlowId id, LinkId link, LinkWindows *windows);

/* The greatest time that divides all of theirs. */
Nanos one_link_unit(const LinkWindows *windows);

/* Whether Z3 proves that they overlap wherever they start. `work` is as in SolveRequest. */
bool one_link_clashes(const Job *job, const LinkWindows *windows, int64_t work);
