/* timing_rules.c: which links and phases a flow may take, alone in the network. */
#include "net/ties/avoided.h"
#include "net/timing.h"

static bool lies_on(IdList route, const Link *link) {
    for (uint32_t i = 0; i + 1 < route.count; i++) {
        if (route.ids[i] == link->from) {
            return route.ids[i + 1] == link->to;
        }
    }
    return false;
}

bool timing_may_use(const Problem *problem, const Flow *flow, LinkId link) {
    const Link *wire = &problem->links[link];
    bool first = wire->from == flow->source;
    if (wire->to == flow->source || wire->from == flow->destination ||
        (!first && !problem->nodes[wire->from].is_bridge) ||
        (wire->to != flow->destination && !problem->nodes[wire->to].is_bridge) ||
        (flow->route.count > 0 && !lies_on(flow->route, wire)) || constraint_barring(flow, wire)) {
        return false;
    }
    Nanos start =
        first ? timing_earliest_phase(problem, flow) + timing_send_spread(problem, flow) : 0;
    return start + timing_window(problem, flow, link) <= flow->cycle &&
           link_scheduled_classes(wire) > 0;
}

bool timing_may_step(const Problem *problem, const Flow *flow, LinkId in, LinkId out) {
    return flow_train(flow) == 1 ||
           timing_slot(problem, flow, in) <= timing_slot(problem, flow, out);
}

Interval timing_send_phases(const Problem *problem, const Flow *flow, Nanos extent) {
    Nanos first = timing_earliest_phase(problem, flow);
    Nanos last = flow->cycle - max64(extent, 1);
    last -= flow->traffic ? floor_mod(last, problem->tick) : 0;
    if (flow->phase != FREE_PHASE) {
        last = flow->phase < flow->release ? -problem->tick : min64(last, flow->phase);
    }
    return (Interval){first, max64(first, last + problem->tick)};
}

Interval timing_phases(const Problem *problem, const Flow *flow, const Route *route) {
    Nanos period = route_period(flow, route);
    Nanos extent = 0;
    bool fits = route->latency <= flow->deadline && route->jitter <= flow->jitter;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        extent = hop->back ? extent : max64(extent, hop->offset + hop->window);
        fits &= hop->window <= period;
    }
    Interval phases = timing_send_phases(problem, flow, extent - (period - flow->cycle));
    if (flow->due != UNLIMITED) {
        Nanos last = floor_div(flow->due - route->latency, problem->tick) * problem->tick;
        phases.end = max64(phases.start, min64(phases.end, last + problem->tick));
    }
    return fits ? phases : (Interval){phases.start, phases.start};
}

bool timing_allows_phase(const Problem *problem, const Flow *flow, const Route *route,
                         Nanos phase) {
    Interval phases = timing_phases(problem, flow, route);
    if (phase < phases.start || phase >= phases.end || phase % problem->tick != 0) {
        return false;
    }
    Nanos period = route_period(flow, route);
    for (uint32_t i = 0; !problem->wrap && i < route->hop_count; i++) {
        if ((phase + route->hops[i].offset) % period + route->hops[i].window > period) {
            return false;
        }
    }
    return true;
}
