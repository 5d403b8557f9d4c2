/* stagger.h: the lists of a node's ports with staggered_gates, which are made together.
 *
 * They are made one after the other, each clear of those before it. Installed lists come first,
 * then ports on which frames wait or that keep a free gap. The rest can always give way. */
#pragma once

#include "plan/gates/fit.h"

typedef struct {
    LinkId link;
    GateLimits limits;
    const GateDemand *demands; /* a port without any has no list */
    size_t count;
    GateList list; /* the result; it is given if `is_installed` is set */
} StaggeredPort;

#define STAGGER_MISFIT_CAUSE                                                                    \
    "with `staggered_gates`, the node's ports may not switch at one instant, and their cycles " \
    "must divide each other"

/* A port under the limits of the spec, or with its installed list. It borrows the demands. */
StaggeredPort stagger_port(const Problem *problem, LinkId link, const GateDemand *demands,
                           size_t count, Arena *arena);

/* Makes the lists up to that of the link `last`, or all for NONE. Returns NONE, or the link that
 * got none. */
LinkId stagger_fit(StaggeredPort *ports, size_t count, LinkId last, Arena *arena);

/* The same answer for all lists, with less work, if each port has a list by itself. */
LinkId stagger_find_misfit(StaggeredPort *ports, size_t count, Arena *arena);
