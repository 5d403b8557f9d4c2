#include "schedule/timetable/limits.h"

#include "net/instances.h"
#include "plan/gates/stagger.h"

#include <assert.h>

enum { WORK_FOR_EACH_DEMAND = 64 };

bool problem_limits_lists(const Problem *problem) {
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (gates_port_is_limited(&problem->links[link])) {
            return true;
        }
    }
    return false;
}

void limits_gate_demands(const Timetable *timetable, LinkId link, GateDemands *demands) {
    const Problem *problem = timetable->problem;
    const Timeline *timeline = &timetable->timelines[link];
    demands->count = 0;
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        for (size_t b = 0; b < group->bookings.count; b++) {
            Booking booking = group->bookings.items[b];
            if (booking.flow != NONE) {
                const Placement *placement = &timetable->placements[booking.flow];
                VEC_PUSH(demands, gates_demand(problem, &problem->flows[booking.flow], placement,
                                               &placement->route.hops[booking.hop]));
            }
        }
    }
}

bool limits_has_few_windows(const Timetable *timetable, LinkId link) {
    const Timeline *timeline = &timetable->timelines[link];
    size_t count = 0;
    for (size_t g = 0; g < timeline->groups.count; g++) {
        count += timeline->groups.items[g].bookings.count;
    }
    return count <= FEW_WINDOWS;
}

PrioritySet limits_priorities(const Timetable *timetable, FlowId flow, LinkId link) {
    const Problem *problem = timetable->problem;
    PrioritySet own = flow_priorities(problem, &problem->flows[flow]);
    if (!timetable->is_short_of_classes) {
        return own;
    }
    PrioritySet used = timetable->queues[link].used;
    return priority_count(used) < link_scheduled_classes(&problem->links[link]) ? own : own & used;
}

/* Copies that share a link add up there. */
static bool keeps_metric(Timetable *timetable, FlowId flow, const Placement *placement,
                         const Hop *hop) {
    const Problem *problem = timetable->problem;
    int64_t limit = problem->links[hop->link].metric_limit;
    if (!timetable->limits_metric || limit == UNLIMITED) {
        return true;
    }
    if (problem->flows[flow].redundancy == 1) {
        return metric_peak_with(timetable->metric, flow, hop->link,
                                placement->phase + hop->offset) <= limit;
    }
    metric_load_add(timetable->metric, flow, placement);
    int64_t peak = metric_link_peak(timetable->metric, hop->link);
    metric_load_remove(timetable->metric, flow, placement);
    return peak <= limit;
}

/* Whether a list that holds the link's free gap has too many windows to be sure of, with one more
 * flow of that cycle. Short of the port's hyper-cycle, other folds take their share of the effort.
 */
static bool gap_is_far(const Timetable *timetable, LinkId link, Nanos cycle) {
    enum { FOLDS = 10 };
    assert(cycle > 0);
    const Timeline *timeline = &timetable->timelines[link];
    Nanos step = timetable->problem->links[link].gate_step;
    Nanos hyper_cycle = cycle;
    for (size_t g = 0; g < timeline->groups.count; g++) {
        hyper_cycle = capped_lcm(hyper_cycle, timeline->groups.items[g].cycle);
    }
    Nanos gap_cycle = timetable->gaps[link].cycle;
    Nanos fold = hyper_cycle == UNLIMITED ? gap_cycle : gcd64(gap_cycle, hyper_cycle);
    Nanos list = capped_lcm(fold, step);
    int64_t windows = list / gcd64(list, cycle);
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        windows = capped_add(
            windows, capped_mul((int64_t)group->bookings.count, list / gcd64(list, group->cycle)));
    }
    return list > GATES_MAX_CYCLE ||
           windows > GATES_MAX_WINDOWS / (fold == hyper_cycle ? 1 : FOLDS);
}

/* Where no frame waits, gates may stay open; and three entries hold the free gap wherever it is.
 * `route` and `cycle` are of a flow that is to join the link. */
static bool list_can_break(const Timetable *timetable, const Route *route, Nanos cycle,
                           LinkId link) {
    const Link *port = &timetable->problem->links[link];
    if (!gates_port_is_limited(port)) {
        return false;
    }
    if (timetable->gaps && timetable->gaps[link].is_lost) {
        return true;
    }
    bool has_waits = timetable->queues && timetable->queues[link].waited_in;
    for (uint32_t i = 0; i < route->hop_count && !has_waits; i++) {
        has_waits = route->hops[i].waits && route->hops[i].link == link;
    }
    return has_waits || (timetable->gaps && port->free_gap > 0 &&
                         (port->max_gate_entries < 3 || port->max_gate_openings != UNLIMITED ||
                          device_limits_port(port) || gap_is_far(timetable, link, cycle)));
}

/* Those of the link's placed flows, and of one that is to join them. Release with VEC_FREE. */
static GateDemands demands_with(Timetable *timetable, FlowId flow, const Placement *placement,
                                LinkId link) {
    const Problem *problem = timetable->problem;
    const Route *route = &placement->route;
    GateDemands demands = {0};
    limits_gate_demands(timetable, link, &demands);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (route->hops[i].link == link) {
            VEC_PUSH(&demands,
                     gates_demand(problem, &problem->flows[flow], placement, &route->hops[i]));
        }
    }
    timetable->work += WORK_FOR_EACH_DEMAND * (int64_t)demands.count;
    return demands;
}

/* Ports on which no frame waits give way to the others, unless they have a free gap. */
static bool keeps_stagger(Timetable *timetable, FlowId flow, const Placement *placement,
                          NodeId node) {
    const Problem *problem = timetable->problem;
    IdList out = problem->nodes[node].out;
    Arena scratch = {0};
    VEC(StaggeredPort) ports = {0};
    for (const LinkId *link = out.ids; link < out.ids + out.count; link++) {
        if (problem->links[*link].staggered_gates) {
            GateDemands demands = demands_with(timetable, flow, placement, *link);
            const GateDemand *kept =
                demands.count ? ARENA_COPY(&scratch, demands.items, demands.count) : NULL;
            VEC_PUSH(&ports, stagger_port(problem, *link, kept, demands.count, &scratch));
            VEC_FREE(&demands);
        }
    }
    bool fits = stagger_find_misfit(ports.items, ports.count, &scratch) == NONE;
    VEC_FREE(&ports);
    arena_free(&scratch);
    return fits;
}

static bool keeps_list(Timetable *timetable, FlowId flow, const Placement *placement, LinkId link) {
    const Link *port = &timetable->problem->links[link];
    GateDemands demands = demands_with(timetable, flow, placement, link);
    bool fits = gates_can_fit(timetable->problem, link, demands.items, demands.count);
    VEC_FREE(&demands);
    return fits &&
           (!port->staggered_gates || keeps_stagger(timetable, flow, placement, port->from));
}

bool limits_list_fits(Timetable *timetable, LinkId link) {
    return !gates_port_is_limited(&timetable->problem->links[link]) ||
           keeps_list(timetable, NONE, &(Placement){0}, link);
}

LinkId limits_find_unfit(Timetable *timetable) {
    for (IdVec *links = &timetable->thinned; links->count > 0; links->count--) {
        LinkId link = links->items[links->count - 1];
        const Timeline *timeline = &timetable->timelines[link];
        if (timeline->groups.count > 0 &&
            list_can_break(timetable, &(Route){0}, timeline->groups.items[0].cycle, link) &&
            !limits_list_fits(timetable, link)) {
            return link;
        }
        timetable->is_thinned[link] = false;
    }
    return NONE;
}

/* Of the two limits that other flows' holds have no part in. */
static Limit broken_sum(Timetable *timetable, FlowId flow, const Placement *placement,
                        const Hop *hop) {
    if (!keeps_metric(timetable, flow, placement, hop)) {
        return LIMIT_METRIC;
    }
    bool has_class =
        priority_in(limits_priorities(timetable, flow, hop->link), placement->route.priority);
    return has_class ? LIMIT_KEPT : LIMIT_CLASSES;
}

static Limit broken_gates(Timetable *timetable, FlowId flow, const Placement *placement,
                          const Hop *hop) {
    if (timetable->defers_lists) {
        return LIMIT_KEPT;
    }
    if (timetable->gaps && !timetable_has_gap_beside(timetable, flow, placement, hop->link)) {
        /* The reserved gap has one cycle and is rounded up, so a list may still exist. */
        bool has_list = limits_has_few_windows(timetable, hop->link) &&
                        keeps_list(timetable, flow, placement, hop->link);
        return has_list ? LIMIT_KEPT : LIMIT_FREE_GAP;
    }
    bool has_list =
        !list_can_break(timetable, &placement->route,
                        route_period(&timetable->problem->flows[flow], &placement->route),
                        hop->link) ||
        keeps_list(timetable, flow, placement, hop->link);
    return has_list ? LIMIT_KEPT : LIMIT_LIST;
}

typedef struct {
    Limit limit;
    LinkId link;
} Breach;

/* The cheap limits come first, on all hops. */
static Breach find_breach(Timetable *timetable, FlowId flow, const Placement *placement) {
    const Route *route = &placement->route;
    Breach breach = {LIMIT_KEPT, NONE};
    if (!timetable->has_limits) {
        return breach;
    }
    uint32_t links = route_tree_size(&timetable->problem->flows[flow], route);
    for (uint32_t i = 0; i < links && breach.limit == LIMIT_KEPT; i++) {
        breach =
            (Breach){broken_sum(timetable, flow, placement, &route->hops[i]), route->hops[i].link};
    }
    for (uint32_t i = 0; i < links && breach.limit == LIMIT_KEPT; i++) {
        breach = (Breach){broken_gates(timetable, flow, placement, &route->hops[i]),
                          route->hops[i].link};
    }
    return breach;
}

Limit limits_broken(Timetable *timetable, FlowId flow, const Placement *placement) {
    return find_breach(timetable, flow, placement).limit;
}

/* The priority that fewest frames have on the port. */
static Priority rarest_priority(const Queues *queues) {
    Priority rarest = FREE_PRIORITY;
    size_t fewest = SIZE_MAX;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        size_t count = queues->counts[priority][false] + queues->counts[priority][true];
        if (count > 0 && count < fewest) {
            rarest = (Priority)priority;
            fewest = count;
        }
    }
    return rarest;
}

static bool is_to_blame(const Timetable *timetable, Breach breach, FlowId flow) {
    switch (breach.limit) {
    case LIMIT_METRIC:
        return timetable->problem->flows[flow].metric_count > 0;
    case LIMIT_CLASSES:
        return timetable->placements[flow].route.priority ==
               rarest_priority(&timetable->queues[breach.link]);
    default:
        return true;
    }
}

static FlowId lightest_to_blame(const Timetable *timetable, FlowId flow, Breach breach,
                                const int64_t *weights, Rng *rng) {
    const Problem *problem = timetable->problem;
    if (breach.limit == LIMIT_METRIC &&
        metric_largest(&problem->flows[flow]) > problem->links[breach.link].metric_limit) {
        return NONE;
    }
    const Timeline *timeline = &timetable->timelines[breach.link];
    FlowId lightest = NONE;
    int64_t least = UNLIMITED;
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        for (size_t b = 0; b < group->bookings.count; b++) {
            FlowId other = group->bookings.items[b].flow;
            if (other == NONE || !is_to_blame(timetable, breach, other)) {
                continue;
            }
            int64_t weight = weights[other] * 256 + (int64_t)rng_below(rng, 256);
            if (weight < least) {
                lightest = other;
                least = weight;
            }
        }
    }
    return lightest;
}

bool limits_find_victim(Timetable *timetable, FlowId flow, const Placement *placement,
                        const int64_t *weights, Rng *rng, FlowId *victim) {
    Breach breach = find_breach(timetable, flow, placement);
    if (breach.limit == LIMIT_KEPT) {
        return true;
    }
    *victim = lightest_to_blame(timetable, flow, breach, weights, rng);
    return false;
}

int64_t limits_toll(Timetable *timetable, FlowId flow, const Placement *placement,
                    const int64_t *weights, Rng *rng) {
    int64_t toll = 0;
    uint32_t links = route_tree_size(&timetable->problem->flows[flow], &placement->route);
    for (uint32_t i = 0; timetable->has_limits && i < links; i++) {
        const Hop *hop = &placement->route.hops[i];
        Breach breach = {broken_sum(timetable, flow, placement, hop), hop->link};
        if (breach.limit != LIMIT_KEPT) {
            FlowId victim = lightest_to_blame(timetable, flow, breach, weights, rng);
            toll = capped_add(toll, victim == NONE ? UNLIMITED : weights[victim]);
        }
    }
    return toll;
}

typedef bool Narrowing(Timetable *timetable, FlowId flow, const Route *route, Interval *phases);

/* How many phases are worth a try, after this limit was broken at one. */
static int tries_for(const Flow *flow, Limit limit) {
    if (limit == LIMIT_METRIC) {
        return flow->metric_count > 1 ? MOST_METRIC_TRIES : 1;
    }
    return limit == LIMIT_CLASSES ? 1 : MOST_GATE_TRIES;
}

static bool sample_phases(Timetable *timetable, FlowId flow, Narrowing *narrow, Interval phases,
                          Placement *placement) {
    const Flow *sender = &timetable->problem->flows[flow];
    Interval run = phases;
    for (int tried = 1; narrow(timetable, flow, &placement->route, &run); tried++) {
        placement->phase = run.start;
        Limit limit = find_breach(timetable, flow, placement).limit;
        if (limit == LIMIT_KEPT) {
            return true;
        }
        int tries = tries_for(sender, limit);
        if (tried >= tries || timetable_is_overdue(timetable)) {
            break;
        }
        run = (Interval){run.start + max64(1, sender->cycle / tries), phases.end};
        timetable->work += (int64_t)placement->route.hop_count * sender->metric_count;
    }
    return false;
}

bool timetable_first_phase(Timetable *timetable, FlowId flow, const Route *route, Interval phases,
                           Nanos *phase) {
    Placement placement = {*route, 0};
    bool is_found = sample_phases(timetable, flow, timetable_narrow_to_route, phases, &placement);
    if (!is_found && timetable->gaps) {
        is_found = sample_phases(timetable, flow, timetable_narrow_past_gaps, phases, &placement);
    }
    if (is_found) {
        *phase = placement.phase;
    }
    return is_found;
}

bool timetable_fits(Timetable *timetable, FlowId flow, const Placement *placement) {
    return timetable_is_free(timetable, flow, placement) &&
           limits_are_kept(timetable, flow, placement);
}
