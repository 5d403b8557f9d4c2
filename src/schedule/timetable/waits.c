/* waits.c: each hop in turn starts as early as it can. One that cannot start says by how much later
 * its frame must come. That becomes a floor for the hop before it, which waits, or hands the delay
 * on towards the talker. Floors only rise, so the walk ends. */
#include "schedule/timetable/waits.h"

#include <string.h>

/* Times are from the start of the flow's cycle. */
typedef struct {
    Ready start;
    Nanos not_before;
    Interval wire;
    Interval queue;
    PrioritySet priorities; /* that serve on this hop and all before it */
    bool waits;
    bool must_wait;
    uint32_t twin; /* the nearest earlier hop on the same link, or NONE */
} Stop;

struct WaitPlanner {
    Timetable *timetable;
    const Problem *problem;
    FlowId id;
    const Flow *flow;
    const Route *route;
    WaitGoal goal;
    PrioritySet priorities; /* for which every link has a class */
    Nanos send[MAX_COPIES];
    uint32_t first_hop[MAX_COPIES];
    VEC(Stop) stops;
    VEC(Leg) legs;
    VEC(Hop) hops;
};

/* What keeps a hop from starting. */
typedef enum { GO_ON, COME_LATER, SEND_LATER, START_LATER, GIVE_UP } Remedy;

typedef struct {
    Remedy remedy;
    Nanos delay;
} Verdict;

WaitPlanner *waits_new(Timetable *timetable) {
    WaitPlanner *planner = MEM_ARRAY(WaitPlanner, 1);
    planner->timetable = timetable;
    planner->problem = timetable->problem;
    return planner;
}

void waits_free(WaitPlanner *planner) {
    VEC_FREE(&planner->stops);
    VEC_FREE(&planner->legs);
    VEC_FREE(&planner->hops);
    free(planner);
}

static bool narrow_past_twins(const WaitPlanner *planner, uint32_t index, Nanos window,
                              Interval *starts) {
    const Stop *stops = planner->stops.items;
    for (uint32_t twin = stops[index].twin; twin != NONE; twin = stops[twin].twin) {
        Interval held = stops[twin].wire;
        if (!window_narrow(held.start, held.end - held.start, planner->flow->cycle, window,
                           planner->problem->tick, starts)) {
            return false;
        }
    }
    return true;
}

/* The first time from `from` on at which the hop's wire is free; UNLIMITED if there is none. */
static Nanos first_free(WaitPlanner *planner, uint32_t index, Nanos window, Nanos from) {
    Nanos end = from + planner->flow->cycle;
    for (Nanos start = from; window <= planner->flow->cycle;) {
        Interval wire = {start, end};
        WireRequest request = {window, planner->flow->cycle, planner->goal.ignores_slower};
        if (!timetable_narrow_to_wire(planner->timetable, planner->route->hops[index].link, request,
                                      &wire)) {
            break;
        }
        Interval own = {wire.start, end};
        if (!narrow_past_twins(planner, index, window, &own)) {
            break;
        }
        if (own.start == wire.start) {
            return wire.start;
        }
        start = own.start;
    }
    return UNLIMITED;
}

static Nanos overlap_with_twins(const WaitPlanner *planner, uint32_t index) {
    const Stop *stops = planner->stops.items;
    Interval own = stops[index].queue;
    Nanos overlap = 0;
    for (uint32_t twin = stops[index].twin; twin != NONE; twin = stops[twin].twin) {
        Interval held = stops[twin].queue;
        if (stops[index].waits || stops[twin].waits) {
            overlap = max64(overlap, window_overlap(held.start, held.end - held.start,
                                                    planner->flow->cycle, own));
        }
    }
    return overlap;
}

/* Keeps the priorities whose queue is free. If none is, returns by how much later one might be. */
static Nanos claim_queue(WaitPlanner *planner, uint32_t index) {
    Timetable *timetable = planner->timetable;
    Stop *stop = &planner->stops.items[index];
    PrioritySet open = index > 0 ? stop[-1].priorities : planner->priorities;
    stop->priorities = open;
    if (!timetable->queues) {
        return 0;
    }
    QueueRequest request = {0, stop->waits, stop->queue.end - stop->queue.start,
                            planner->flow->cycle};
    Nanos own =
        max64(overlap_with_twins(planner, index), stop->waits ? request.length - request.cycle : 0);
    if (own > 0) {
        return own;
    }
    const Queues *queues = &timetable->queues[planner->route->hops[index].link];
    Nanos least = UNLIMITED;
    for (; request.priority < PRIORITY_COUNT; request.priority++) {
        if (priority_in(open, request.priority)) {
            Nanos overlap = queues_overlap(queues, request, stop->queue.start,
                                           planner->goal.ignores_slower ? request.cycle : UNLIMITED,
                                           least, &timetable->work);
            stop->priorities &= (PrioritySet) ~((unsigned)(overlap > 0) << request.priority);
            least = min64(least, overlap);
        }
    }
    return least;
}

static Nanos start_hop(WaitPlanner *planner, uint32_t index, Ready ready, Ready start, bool waits) {
    const Problem *problem = planner->problem;
    LinkId link = planner->route->hops[index].link;
    Stop *stop = &planner->stops.items[index];
    Hop hop = timing_hop_at(problem, planner->flow, link, start);
    stop->start = start;
    stop->waits = waits;
    stop->wire = (Interval){hop.offset, hop.offset + hop.window};
    stop->queue = (Interval){ready.earliest - holds_queue_lead(problem, planner->flow, link),
                             start.latest + holds_queue_trail(problem, planner->flow, link, waits)};
    return claim_queue(planner, index);
}

static Verdict later_by(Remedy remedy, Nanos delay) {
    if (delay == 0 || delay == UNLIMITED) {
        return (Verdict){delay == 0 ? GO_ON : GIVE_UP, 0};
    }
    return (Verdict){remedy, delay};
}

/* `to_pass` is how much later the frame could pass instead. */
static Verdict try_waiting(WaitPlanner *planner, uint32_t index, Ready ready, Nanos to_pass) {
    const Problem *problem = planner->problem;
    LinkId link = planner->route->hops[index].link;
    Nanos from =
        max64(timing_first_opening(problem, ready), planner->stops.items[index].not_before);
    Nanos window =
        timing_hop_at(problem, planner->flow, link, timing_held(problem, ready, link, from)).window;
    Nanos opening = first_free(planner, index, window, from);
    if (opening == UNLIMITED) {
        return later_by(COME_LATER, to_pass);
    }
    Ready start = timing_held(problem, ready, link, opening);
    if (start.waited > planner->goal.most_wait) {
        Nanos excess = round_up(start.waited - planner->goal.most_wait, problem->tick);
        return later_by(SEND_LATER, min64(excess, to_pass));
    }
    return later_by(COME_LATER, min64(start_hop(planner, index, ready, start, true), to_pass));
}

/* Whether waiting would shorten the gate's opening on a crowded link, and is within the goal. */
static bool wins_time(const WaitPlanner *planner, LinkId link, Ready ready) {
    const Problem *problem = planner->problem;
    if (!planner->goal.crowded || !planner->goal.crowded[link]) {
        return false;
    }
    Ready start = timing_held(problem, ready, link, timing_first_opening(problem, ready));
    return start.latest - start.earliest <
               ready.latest - ready.earliest + 2 * problem->sync_error &&
           start.waited <= planner->goal.most_wait;
}

static Verdict try_hop(WaitPlanner *planner, uint32_t index) {
    const Problem *problem = planner->problem;
    const Hop *hop = &planner->route->hops[index];
    const Stop *stop = &planner->stops.items[index];
    Ready ready = hop->back ? timing_forwarded(problem, planner->flow, (stop - hop->back)->start,
                                               (hop - hop->back)->link, hop->link)
                            : timing_sent(problem, planner->flow, planner->send[hop->copy]);
    bool may_wait =
        planner->goal.most_wait > 0 && timing_may_wait(problem, planner->flow, hop->link);
    if (may_wait && (stop->must_wait || wins_time(planner, hop->link, ready))) {
        return try_waiting(planner, index, ready, UNLIMITED);
    }
    Nanos window = timing_hop_at(problem, planner->flow, hop->link, ready).window;
    Nanos passing = first_free(planner, index, window, max64(ready.earliest, stop->not_before));
    if (passing == ready.earliest) {
        return later_by(COME_LATER, start_hop(planner, index, ready, ready, false));
    }
    Nanos to_pass = passing == UNLIMITED ? UNLIMITED : passing - ready.earliest;
    return may_wait ? try_waiting(planner, index, ready, to_pass) : later_by(COME_LATER, to_pass);
}

/* Makes the hop wait, or if it cannot then the nearest one before it that can. Returns which. */
static uint32_t force_wait(WaitPlanner *planner, uint32_t index) {
    const Hop *hops = planner->route->hops;
    while (hops[index].back &&
           !timing_may_wait(planner->problem, planner->flow, hops[index].link)) {
        index -= hops[index].back;
    }
    Stop *stop = &planner->stops.items[index];
    if (!hops[index].back || stop->waits || stop->must_wait) {
        return NONE;
    }
    stop->must_wait = true;
    return index;
}

/* Whether a hop that has started keeps the flow's promises; if not, `*index` may change. */
static Verdict judge_hop(WaitPlanner *planner, uint32_t *index) {
    const Flow *flow = planner->flow;
    const Hop *hop = &planner->route->hops[*index];
    const Stop *stop = &planner->stops.items[*index];
    Nanos due = min64(flow->due, planner->timetable->latest_delivery);
    if (stop->start.latest > due || (!hop->back && stop->wire.end > flow->cycle)) {
        return (Verdict){GIVE_UP, 0};
    }
    if (!flow_has_listener(flow, planner->problem->links[hop->link].to)) {
        return (Verdict){GO_ON, 0};
    }
    Delivery delivery = timing_delivery(planner->problem, flow, stop->start, hop->link);
    if (delivery.latest > due) {
        return (Verdict){GIVE_UP, 0};
    }
    if (delivery.jitter > flow->jitter) {
        *index = force_wait(planner, *index);
        return (Verdict){*index == NONE ? GIVE_UP : GO_ON, 0};
    }
    Nanos excess = max64(0, delivery.latest - planner->send[0] - flow->deadline);
    return later_by(START_LATER, round_up(excess, planner->problem->tick));
}

/* No copy leaves before the first. Returns the hop to go on from. */
static uint32_t send_later(WaitPlanner *planner, uint32_t copy, Nanos delay) {
    planner->send[copy] += delay;
    for (uint32_t other = 1; other < planner->flow->redundancy; other++) {
        planner->send[other] = max64(planner->send[other], planner->send[0]);
    }
    return planner->send[0] < planner->goal.phases.end ? planner->first_hop[copy] : NONE;
}

/* Returns the hop to try next, or NONE to give up. */
static uint32_t step(WaitPlanner *planner, uint32_t index) {
    const Hop *hop = &planner->route->hops[index];
    Verdict verdict = try_hop(planner, index);
    uint32_t judged = index;
    if (verdict.remedy == GO_ON) {
        verdict = judge_hop(planner, &judged);
    }
    if (verdict.remedy == COME_LATER && hop->back) {
        Stop *parent = &planner->stops.items[index - hop->back];
        parent->not_before = parent->start.earliest + verdict.delay;
        return index - hop->back;
    }
    switch (verdict.remedy) {
    case GO_ON: {
        const Stop *stop = &planner->stops.items[judged];
        return stop->must_wait && !stop->waits ? judged : index + 1;
    }
    case GIVE_UP:
        return NONE;
    default:
        return send_later(planner, verdict.remedy == START_LATER ? 0 : hop->copy, verdict.delay);
    }
}

static void begin(WaitPlanner *planner, FlowId flow, const Route *route) {
    planner->id = flow;
    planner->flow = &planner->problem->flows[flow];
    planner->route = route;
    planner->priorities = flow_priorities(planner->problem, planner->flow);
    VEC_RESERVE(&planner->stops, route->hop_count);
    VEC_RESERVE(&planner->legs, route->hop_count);
    VEC_RESERVE(&planner->hops, route->hop_count);
    for (uint32_t i = route->hop_count; i-- > 0;) {
        planner->first_hop[route->hops[i].copy] = i;
        planner->legs.items[i] = timing_leg_of(route, i);
    }
}

static uint32_t twin_of(const WaitPlanner *planner, uint32_t index) {
    const Hop *hops = planner->route->hops;
    for (uint32_t i = planner->first_hop[hops[index].copy]; i-- > 0;) {
        if (hops[i].link == hops[index].link) {
            return i;
        }
    }
    return NONE;
}

static Route time_legs(WaitPlanner *planner) {
    return timing_tree_into(planner->problem, planner->flow, planner->legs.items,
                            planner->route->hop_count, planner->hops.items);
}

static Placement placement_found(WaitPlanner *planner) {
    const Stop *stops = planner->stops.items;
    uint32_t count = planner->route->hop_count;
    for (uint32_t i = 0; i < count; i++) {
        Leg *leg = &planner->legs.items[i];
        bool is_timed = leg->parent == NONE || stops[i].waits;
        leg->start = is_timed ? stops[i].start.earliest - planner->send[0] : PASSES;
    }
    Placement placement = {time_legs(planner), planner->send[0]};
    placement.route.priority = priority_highest(stops[count - 1].priorities);
    return placement;
}

bool waits_find(WaitPlanner *planner, FlowId flow, const Route *route, WaitGoal goal,
                Placement *placement) {
    const Problem *problem = planner->problem;
    begin(planner, flow, route);
    Interval range = timing_send_phases(problem, planner->flow, problem->tick);
    goal.phases = (Interval){max64(range.start, round_up(goal.phases.start, problem->tick)),
                             min64(range.end, goal.phases.end)};
    goal.most_wait = min64(goal.most_wait, planner->flow->max_wait);
    planner->goal = goal;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        planner->stops.items[i] = (Stop){.twin = twin_of(planner, i)};
        planner->priorities &= limits_priorities(planner->timetable, flow, route->hops[i].link);
    }
    memset(planner->send, 0, sizeof planner->send);
    uint32_t index = planner->priorities ? send_later(planner, 0, goal.phases.start) : NONE;
    int refusals = 0;
    for (int64_t steps = WAIT_STEPS + WAIT_STEPS_PER_HOP * (int64_t)route->hop_count;
         steps > 0 && index != NONE && refusals < MOST_REFUSALS; steps--) {
        index = step(planner, index);
        planner->timetable->work += 4;
        if (index == route->hop_count) {
            *placement = placement_found(planner);
            if (timing_allows_phase(problem, planner->flow, &placement->route, placement->phase) &&
                limits_are_kept(planner->timetable, flow, placement)) {
                return true;
            }
            refusals++;
            index =
                send_later(planner, 0,
                           round_up(planner->flow->cycle / (2 * MOST_REFUSALS) + 1, problem->tick));
        }
    }
    return false;
}
