#include "net/traffic.h"

static bool some_flow(const Problem *problem, bool (*holds)(const Flow *)) {
    for (FlowId id = 0; problem->version > 2 && id < problem->flow_count; id++) {
        if (problem->flows[id].scheduling != SCHEDULED_NEVER && holds(&problem->flows[id])) {
            return true;
        }
    }
    return false;
}

bool problem_may_vary(const Problem *problem) {
    return some_flow(problem, flow_may_vary);
}

bool problem_has_instances(const Problem *problem) {
    return some_flow(problem, flow_needs_instances) || problem_may_vary(problem);
}

Nanos flows_common_step(const Problem *problem, const Flow *a, const Flow *b) {
    if (flow_may_vary(a) || flow_may_vary(b)) {
        return UNLIMITED;
    }
    Nanos of_periods = gcd64(flow_period(a), flow_period(b));
    int rounded = (flow_messages(a) > 1) + (flow_messages(b) > 1);
    if (rounded == 0) {
        return of_periods;
    }
    Cycle one = flow_exact_cycle(a);
    Cycle other = flow_exact_cycle(b);
    Nanos of_cycles = ceil_div(gcd64(one.span, other.span), capped_lcm(one.count, other.count));
    return min64(of_periods, of_cycles + rounded * problem->tick);
}
