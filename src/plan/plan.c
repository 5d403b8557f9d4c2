#include "plan/plan.h"

const char *plan_status_name(PlanStatus status) {
    static const char *const names[] = {"complete", "optimal", "partial", "infeasible"};
    return names[status];
}

LinkNames plan_link_names(const Problem *problem, const Plan *plan, LinkId link) {
    if (link >= problem->link_count) {
        return plan->unknown_links[link - problem->link_count].names;
    }
    const Link *wire = &problem->links[link];
    return (LinkNames){problem->nodes[wire->from].name, problem->nodes[wire->to].name, wire->name};
}

Nanos plan_phase(const PlanFlow *flow) {
    if (flow->period) {
        return flow->period->phase;
    }
    Nanos phase = flow->hops[0].start;
    for (uint32_t i = 1; i < flow->hop_count; i++) {
        phase = min64(phase, flow->hops[i].start);
    }
    return phase;
}

static int64_t utility_of(const Problem *problem, const PlanFlow *flows, uint32_t count) {
    int64_t sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (flows[i].flow != NONE) {
            sum = capped_add(sum, problem->flows[flows[i].flow].utility);
        }
    }
    return sum;
}

int64_t plan_utility(const Problem *problem, const Plan *plan) {
    return capped_add(utility_of(problem, plan->flows, plan->flow_count),
                      utility_of(problem, plan->unscheduled, plan->unscheduled_count));
}
