/* lists.h: the limits of gate lists, which no model holds. Where no frame waits and no gap must
 * stay free, gates can stay open until a list fits. Elsewhere a solution has to be checked. */
#pragma once

#include "model/formulation/formulate.h"

/* Whether a solution may have no list on this port. */
bool lists_may_break(const Link *port, bool has_waits);

/* As "`max_gate_entries` and `max_gate_cycle` of link `a -> b`". */
const char *lists_limits_of(const Problem *problem, LinkId link, Arena *arena);

/* The help for a message about a `strict_port`, and about a `strict_flow`. */
extern const char strict_gap_advice[];
extern const char strict_period_advice[];

/* Warns if the formulation has an `unchecked_port`, or is strict. */
void lists_warn(const Formulation *formulation, Diag *diag);

/* The first port that has no list for a solution's placements, or NONE. */
LinkId lists_find_misfit(const Formulation *formulation, const Answer *answer);
