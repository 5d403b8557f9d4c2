/* narrow.h: bounds that cut off plans, but never the last or the best.
 *
 * Let G be the gcd of all cycles. Count the phases that the other flows can rule out on a flow's
 * quickest path, wherever they go. If some are left at which all its windows end before G, any plan
 * can be changed to take one. Between two such flows, the quotient only says who goes first.
 * Solvers have far better heuristics for binaries than for integers.
 *
 * A model is narrowed after it has its stamp. Each solution is then one of the model as it was, so
 * `decode` need not know. */
#pragma once

#include "model/formulation/formulator.h"

typedef struct Narrower Narrower;

/* The most phases, as a time, that the rival can rule out on the path at hand. */
typedef Nanos RivalCount(const Narrower *narrower, FlowId rival);

/* Bounds the flow's variables, if it has room. Returns whether it did. */
typedef bool FlowNarrower(Narrower *narrower, FlowId flow);

struct Narrower {
    Formulator *formulator;
    RivalCount *count;
    Nanos period;      /* G */
    const Route *path; /* at hand */
    const Hop **own;   /* by link: the hop of that path */
    FlowId *met_by;    /* by flow: the last flow to have counted it, plus 1 */
};

/* Tries each flow, and then narrows the quotients. Returns whether any flow was narrowed. */
bool narrow_flows(Formulator *formulator, RivalCount *count, FlowNarrower *narrow);

/* Whether the flow always finds a phase of at most `last` on its quickest path. */
bool narrow_has_room(Narrower *narrower, FlowId flow, const Route *path, Nanos last);

/* What one window of a rival rules out, at one distance from the flow's own. */
static inline Nanos narrow_ruled_out(const Narrower *narrower, Nanos window, Nanos own) {
    Nanos unit = narrower->formulator->unit;
    return round_up(window, unit) + round_up(own, unit) - unit;
}

/* From the phase to the end of the route's last window. */
Nanos narrow_extent(const Route *route);
