/* earlier.h: the verifier's view of a plan that was made for an earlier spec: which of its routes
 * and windows today's spec still allows. It reports nothing, and ignores stated latencies. */
#pragma once

#include "plan/plan.h"

typedef struct Earlier Earlier;

Earlier *earlier_new(const Problem *problem, const Plan *plan);
void earlier_free(Earlier *earlier);

/* These take one of the plan's flows that the spec has, and judge it alone. */
bool earlier_route_holds(Earlier *earlier, const PlanFlow *flow);
bool earlier_flow_holds(Earlier *earlier, const PlanFlow *flow);

typedef struct {
    bool is_crowded; /* the wire, the queues or the gate list cannot hold them all */
    bool is_past_metric_limit;
} LinkFaults;

/* By link, for the `standing` flows together: indices into Plan.flows that passed
 * earlier_flow_holds. Valid until earlier_free. */
const LinkFaults *earlier_link_faults(Earlier *earlier, IdList standing);
