/* free_phases.c: the queries of timetable.h. Each rule of each hop in turn moves the phase past
 * what it forbids, until all agree. */
#include "net/openings.h"
#include "schedule/timetable/timetable.h"

/* What a hop obeys beside the groups of windows on its link. */
typedef enum { RULE_CYCLE_END, RULE_FREE_GAP, RULE_QUEUE, RULE_COUNT } PortRule;

typedef struct {
    Timetable *timetable;
    FlowId flow;
    Nanos cycle;
    Priority priority; /* FREE_PRIORITY to leave the queues aside */
    bool avoids_gaps;
    bool ignores_slower;
    bool ignores_schedules;
    Nanos past_gate; /* of a window that has no flow */
} Query;

static Query query_of(Timetable *timetable, FlowId flow, Nanos period, Priority priority) {
    return (Query){.timetable = timetable,
                   .flow = flow,
                   .cycle = period,
                   .priority = timetable->queues ? priority : FREE_PRIORITY,
                   .avoids_gaps = timetable->gaps != NULL};
}

static Query route_query(Timetable *timetable, FlowId flow, const Route *route, bool avoids_gaps) {
    Nanos period = route_period(&timetable->problem->flows[flow], route);
    Query query = query_of(timetable, flow, period, route->priority);
    query.avoids_gaps &= avoids_gaps;
    return query;
}

Interval timetable_phase_range(const Timetable *timetable, FlowId flow, const Route *route) {
    const Problem *problem = timetable->problem;
    if (!route->messages && flow_needs_instances(&problem->flows[flow])) {
        return (Interval){0, 0};
    }
    Interval range = timing_phases(problem, &problem->flows[flow], route);
    if (timetable->latest_delivery != UNLIMITED) {
        Nanos ticks = floor_div(timetable->latest_delivery - route->latency, problem->tick);
        range.end = max64(range.start, min64(range.end, (ticks + 1) * problem->tick));
    }
    return range;
}

/* As group_narrow, for the rule that a window stays within its cycle. */
static bool narrow_to_cycle(Nanos cycle, Nanos window, Nanos tick, Interval *starts) {
    Nanos lap = starts->start - starts->start % cycle;
    if (starts->start + window > lap + cycle) {
        starts->start = lap += cycle;
    }
    starts->end = min64(starts->end, lap + cycle - window + tick);
    return starts->start < starts->end;
}

/* A frame that waits behind an installed schedule starts with one of its openings. */
static bool narrow_to_opening(const Query *query, const Hop *hop, Interval *starts) {
    const Problem *problem = query->timetable->problem;
    OpeningNeed need = opening_need(problem, &problem->flows[query->flow], hop, query->cycle);
    Nanos start = opening_next(problem, hop->link, need, starts->start);
    *starts = (Interval){start, min64(starts->end, capped_add(start, problem->tick))};
    return starts->start < starts->end;
}

/* Only the gate must keep clear of a shut time, and neither need lie on the tick. */
static bool narrow_to_shut_times(const Query *query, const Hop *hop, Group *group,
                                 Interval *starts) {
    const Problem *problem = query->timetable->problem;
    Nanos tick = problem->tick;
    Nanos past_gate = query->flow == NONE
                          ? query->past_gate
                          : holds_past_gate(problem, &problem->flows[query->flow], hop);
    Interval run = {starts->start, capped_add(starts->end, tick)};
    bool is_found = group_narrow(group, query->cycle, hop->window - past_gate, tick, &run);
    *starts = (Interval){run.start, min64(starts->end, run.end - run.end % tick)};
    return is_found && starts->start < starts->end;
}

static inline bool narrow_to_group(const Query *query, const Hop *hop, Group *group,
                                   Interval *starts) {
    if (group->is_shut_time) {
        return query->ignores_schedules ||
               (hop->waits ? narrow_to_opening(query, hop, starts)
                           : narrow_to_shut_times(query, hop, group, starts));
    }
    return (query->ignores_slower && group->cycle > query->cycle) ||
           group_narrow(group, query->cycle, hop->window, query->timetable->problem->tick, starts);
}

static bool narrow_to_gap(const Query *query, const Hop *hop, Interval *starts) {
    const FreeGap *gap = &query->timetable->gaps[hop->link];
    return gap->window == 0 || gap->is_lost ||
           window_narrow(gap->start, gap->window, gcd64(query->cycle, gap->cycle), hop->window,
                         query->timetable->problem->tick, starts);
}

static bool narrow_to_queue(const Query *query, const Hop *hop, Interval *starts) {
    Timetable *timetable = query->timetable;
    const Queues *queues = &timetable->queues[hop->link];
    if (!queues_matter(queues, query->priority, hop->waits)) {
        return true;
    }
    Nanos lead = 0;
    QueueRequest request =
        timetable_queue_request(timetable, query->flow, query->cycle, query->priority, hop, &lead);
    Interval holds = {starts->start + lead, starts->end + lead};
    bool is_found =
        queues_narrow(queues, request, timetable->problem->tick, &holds, &timetable->work);
    *starts = (Interval){holds.start - lead, holds.end - lead};
    return is_found;
}

static bool narrow_to_rule(const Query *query, const Hop *hop, PortRule rule, Interval *starts) {
    const Problem *problem = query->timetable->problem;
    switch (rule) {
    case RULE_CYCLE_END:
        return problem->wrap || narrow_to_cycle(query->cycle, hop->window, problem->tick, starts);
    case RULE_FREE_GAP:
        return !query->avoids_gaps || narrow_to_gap(query, hop, starts);
    default:
        return query->priority == FREE_PRIORITY || narrow_to_queue(query, hop, starts);
    }
}

/* How many of the port rules, in their order, can matter. */
static size_t port_rule_count(const Query *query) {
    if (query->priority != FREE_PRIORITY) {
        return RULE_COUNT;
    }
    return query->avoids_gaps ? RULE_FREE_GAP + 1 : !query->timetable->problem->wrap;
}

/* The time after which the free phases on these hops repeat. It divides the cycle. */
static Nanos pattern_period(const Query *query, const Hop *hops, uint32_t hop_count) {
    if (!query->timetable->problem->wrap || query->avoids_gaps) {
        return query->cycle;
    }
    Nanos period = 1;
    for (uint32_t i = 0; i < hop_count; i++) {
        const Timeline *timeline = &query->timetable->timelines[hops[i].link];
        for (size_t g = 0; g < timeline->groups.count; g++) {
            period = capped_lcm(period, gcd64(query->cycle, timeline->groups.items[g].cycle));
        }
    }
    return period;
}

static bool narrow_to_hops(const Query *query, const Hop *hops, uint32_t hop_count,
                           Interval *phases) {
    Timetable *timetable = query->timetable;
    size_t port_rules = port_rule_count(query);
    Interval run = *phases;
    Nanos horizon = UNLIMITED; /* no first free phase lies beyond */
    int jumps = 0;
    for (uint32_t i = 0, agreed = 0; agreed < hop_count; i = i + 1 == hop_count ? 0 : i + 1) {
        const Hop *hop = &hops[i];
        Timeline *timeline = &timetable->timelines[hop->link];
        size_t groups = timeline->groups.count;
        size_t rules = groups + port_rules;
        agreed++;
        for (size_t rule = 0, passed = 0; passed < rules; rule = rule + 1 == rules ? 0 : rule + 1) {
            Interval starts = {run.start + hop->offset, phases->end + hop->offset};
            timetable->work++;
            bool is_found =
                rule < groups ? narrow_to_group(query, hop, &timeline->groups.items[rule], &starts)
                              : narrow_to_rule(query, hop, (PortRule)(rule - groups), &starts);
            if (!is_found) {
                return false;
            }
            passed++;
            if (starts.start - hop->offset == run.start) {
                run.end = min64(run.end, starts.end - hop->offset);
                continue;
            }
            run = (Interval){starts.start - hop->offset, starts.end - hop->offset};
            passed = agreed = 1;
            if (++jumps == FEW_JUMPS) {
                horizon = phases->start + pattern_period(query, hops, hop_count);
            }
            if (run.start >= horizon || jumps == MOST_ROUTE_JUMPS) {
                return false;
            }
        }
    }
    *phases = run;
    return run.start < run.end;
}

bool timetable_narrow_to_wire(Timetable *timetable, LinkId link, WireRequest request,
                              Interval *starts) {
    Query query = query_of(timetable, NONE, request.period, FREE_PRIORITY);
    query.ignores_slower = request.ignores_slower;
    query.ignores_schedules = request.ignores_schedule;
    query.past_gate = request.past_gate;
    query.avoids_gaps &= !request.ignores_gap;
    return narrow_to_hops(&query, &(Hop){.link = link, .window = request.window}, 1, starts);
}

bool timetable_narrow_to_hop(Timetable *timetable, FlowId flow, Priority priority, const Hop *hop,
                             Interval *phases) {
    Query query = query_of(timetable, flow, timetable->problem->flows[flow].cycle, priority);
    return narrow_to_hops(&query, hop, 1, phases);
}

static bool narrow_to_route(Query query, const Route *route, Interval *phases) {
    Interval range = timetable_phase_range(query.timetable, query.flow, route);
    *phases =
        (Interval){max64(range.start, round_up(phases->start, query.timetable->problem->tick)),
                   min64(range.end, phases->end)};
    return narrow_to_hops(&query, route->hops, route->hop_count, phases);
}

bool timetable_narrow_to_route(Timetable *timetable, FlowId flow, const Route *route,
                               Interval *phases) {
    return narrow_to_route(route_query(timetable, flow, route, true), route, phases);
}

bool timetable_narrow_past_gaps(Timetable *timetable, FlowId flow, const Route *route,
                                Interval *phases) {
    return narrow_to_route(route_query(timetable, flow, route, false), route, phases);
}

bool timetable_is_free(Timetable *timetable, FlowId flow, const Placement *placement) {
    const Problem *problem = timetable->problem;
    Query query = route_query(timetable, flow, &placement->route, false);
    query.ignores_schedules = true;
    Interval only = {placement->phase, placement->phase + 1};
    return narrow_to_route(query, &placement->route, &only) &&
           holds_keep_schedules(problem, &problem->flows[flow], placement);
}

static void add_wire_blockers(const Timetable *timetable, Nanos cycle, const Hop *hop, Nanos phase,
                              IdVec *blockers) {
    const Timeline *timeline = &timetable->timelines[hop->link];
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        Nanos period = gcd64(cycle, group->cycle);
        for (size_t b = 0; b < group->bookings.count; b++) {
            const Booking *booking = &group->bookings.items[b];
            if (booking->flow != NONE && windows_collide(phase + hop->offset, hop->window,
                                                         booking->start, booking->window, period)) {
                VEC_PUSH(blockers, booking->flow);
            }
        }
    }
}

void timetable_blockers(const Timetable *timetable, FlowId flow, const Placement *placement,
                        IdVec *blockers) {
    const Route *route = &placement->route;
    Nanos period = route_period(&timetable->problem->flows[flow], route);
    blockers->count = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        add_wire_blockers(timetable, period, hop, placement->phase, blockers);
        if (timetable->queues) {
            Nanos lead = 0;
            QueueRequest request =
                timetable_queue_request(timetable, flow, period, route->priority, hop, &lead);
            queues_blockers(&timetable->queues[hop->link], request,
                            placement->phase + hop->offset + lead, blockers);
        }
    }
    VEC_SORT(blockers, compare_ids);
    size_t kept = 0;
    for (size_t i = 0; i < blockers->count; i++) {
        if (kept == 0 || blockers->items[kept - 1] != blockers->items[i]) {
            blockers->items[kept++] = blockers->items[i];
        }
    }
    blockers->count = kept;
}
