#include "schedule/timetable/snug.h"

#include <assert.h>

static bool is_tight(const Timetable *timetable, LinkId link) {
    const Problem *problem = timetable->problem;
    const Link *port = &problem->links[link];
    bool has_waits = timetable->queues && timetable->queues[link].waited_in;
    return gates_port_is_limited(port) && (port->free_gap > 0 || has_waits) &&
           limits_has_few_windows(timetable, link);
}

bool snug_may_help(const Timetable *timetable, const Route *route) {
    bool may_help = false;
    for (uint32_t i = 0; i < route->hop_count && !may_help; i++) {
        may_help = is_tight(timetable, route->hops[i].link);
    }
    return may_help;
}

static const Hop *draw_tight_hop(const Timetable *timetable, const Route *route, Rng *rng) {
    const Hop *drawn = NULL;
    uint64_t seen = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (is_tight(timetable, hop->link) && rng_below(rng, ++seen) == 0) {
            drawn = hop;
        }
    }
    assert(drawn);
    return drawn;
}

/* A time on the port that a gate may touch, and how often it comes again. */
typedef struct {
    Interval time;
    Nanos cycle;
} Neighbour;

static Neighbour draw_neighbour(const Timetable *timetable, LinkId link, Rng *rng) {
    const Problem *problem = timetable->problem;
    const Link *port = &problem->links[link];
    GateDemands demands = {0};
    limits_gate_demands(timetable, link, &demands);
    size_t index = rng_below(rng, demands.count + 1);
    /* Else a step of the port, and the overrun that the list rounds to it with the gate. */
    Neighbour drawn = {{0, timing_overrun(problem, link)}, port->gate_step};
    if (index < demands.count) {
        drawn = (Neighbour){demands.items[index].open, demands.items[index].cycle};
    }
    VEC_FREE(&demands);
    return drawn;
}

/* The phase that puts the hop's gate just after the neighbour, just before it, or, for a list that
 * is folded, in its place. Windows keep further apart than gates, if the tick is coarse. */
static Nanos phase_beside(const Problem *problem, Holds own, Interval other, Rng *rng) {
    Nanos tick = problem->tick;
    Nanos overlap = rng_below(rng, 2) ? problem->sync_error : 0;
    switch (rng_below(rng, 4)) {
    case 0:
        return round_up(other.end - own.gate.start - overlap, tick);
    case 1:
        return floor_div(other.start - own.gate.end + overlap, tick) * tick;
    case 2:
        return round_up(other.start - own.gate.start, tick);
    default:
        return floor_div(other.end - own.gate.end, tick) * tick;
    }
}

bool snug_draw_phase(Timetable *timetable, FlowId id, Rng *rng, Placement *placement) {
    const Problem *problem = timetable->problem;
    const Flow *flow = &problem->flows[id];
    const Route *route = &placement->route;
    Interval range = timetable_phase_range(timetable, id, route);
    timetable->work += route->hop_count;
    if (range.start >= range.end) {
        return false;
    }
    const Hop *hop = draw_tight_hop(timetable, route, rng);
    Neighbour other = draw_neighbour(timetable, hop->link, rng);
    Nanos phase = phase_beside(problem, holds_of_hop(problem, flow, hop), other.time, rng);
    /* A list may be folded onto a part of the cycles' common divisor. */
    Nanos every = gcd64(route_period(flow, route), other.cycle);
    Nanos parts = 1 + (Nanos)rng_below(rng, 3);
    every =
        round_up(every % parts == 0 && rng_below(rng, 2) ? every / parts : every, problem->tick);
    Nanos first = range.start + floor_mod(phase - range.start, every);
    if (first < range.end) {
        phase = first + every * (Nanos)rng_below(rng, (uint64_t)ceil_div(range.end - first, every));
    } else {
        phase = rng_below(rng, 2) ? range.start : range.end - problem->tick;
    }
    placement->phase = phase;
    return timing_allows_phase(problem, flow, route, phase) &&
           holds_keep_schedules(problem, flow, placement);
}
