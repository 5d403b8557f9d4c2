/* waits.c: each hop in turn starts as early as it can. One that cannot start says by how much later
 * its frame must come. That becomes a floor for the hop before it, which waits, or hands the delay
 * on towards the talker. Floors only rise, so the walk ends.
 *
 * If waiting has a cost, the walk goes on past the first placement: it sends the frame later, and
 * allows only so much waiting as would be cheaper. It jumps from one edge of a window to the next,
 * so its effort does not depend on the tick. */
#include "schedule/timetable/waits.h"

#include <string.h>

/* The last answer of the timetable: from `from` on, a window first fits at the starts of `run`. */
typedef struct {
    Nanos window;
    Nanos from;
    Interval run;
} FreeRun;

/* One hop of the route. Times are from the start of the flow's cycle. */
typedef struct {
    Ready delay;    /* from the parent's start to being ready */
    Nanos window;   /* without the spread of the start */
    Nanos lead;     /* of the queue hold */
    Nanos trail[2]; /* this and `free` are by whether the frame waits */
    uint32_t twin;  /* the nearest earlier hop on the same link, or NONE */
    bool can_wait;
    bool delivers;

    FreeRun free[2];
    Ready ready;
    Ready start;
    Nanos not_before;
    Interval wire;
    Interval queue;
    PrioritySet priorities; /* that serve on this hop and all before it */
    bool waits;
    bool must_wait;
} Stop;

struct WaitPlanner {
    Timetable *timetable;
    const Problem *problem;
    FlowId id;
    const Flow *flow;
    const Route *route;
    WaitGoal goal;
    PrioritySet priorities; /* for which every link has a class */
    Nanos best_cost;        /* of the placement in `best_hops`, or UNLIMITED */
    Nanos send[MAX_COPIES];
    uint32_t first_hop[MAX_COPIES];
    VEC(Stop) stops;
    VEC(Leg) legs;
    VEC(Hop) hops;
    VEC(Hop) best_hops;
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
    VEC_FREE(&planner->best_hops);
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

static Nanos window_of(const Stop *stop, Ready start) {
    return start.latest - start.earliest + stop->window;
}

/* The first time from `from` on at which no other flow holds the wire; UNLIMITED if there is none.
 */
static Nanos first_clear(WaitPlanner *planner, uint32_t index, bool waits, Nanos window,
                         Nanos from) {
    FreeRun *known = planner->stops.items[index].free;
    for (int i = 0; i < 2; i++) {
        if (known[i].window == window && known[i].from <= from && from < known[i].run.end) {
            known[waits] = known[i];
            return max64(from, known[i].run.start);
        }
    }
    WireRequest request = {window, planner->flow->cycle, planner->goal.ignores_slower};
    Interval run = {from, from + request.period};
    if (window > request.period ||
        !timetable_narrow_to_wire(planner->timetable, planner->route->hops[index].link, request,
                                  &run)) {
        run = (Interval){UNLIMITED, UNLIMITED};
    }
    known[waits] = (FreeRun){window, from, run};
    return run.start;
}

/* The same, clear of the flow's other copies too. */
static Nanos first_free(WaitPlanner *planner, uint32_t index, bool waits, Nanos window,
                        Nanos from) {
    Interval own = {from, from + planner->flow->cycle};
    for (Nanos end = own.end;;) {
        Nanos start = first_clear(planner, index, waits, window, own.start);
        own = (Interval){start, end};
        if (start >= end || !narrow_past_twins(planner, index, window, &own)) {
            return UNLIMITED;
        }
        if (own.start == start) {
            return start;
        }
    }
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
    if (!(open & (stop->waits ? queues->used : queues->waited_in))) {
        return 0;
    }
    Nanos overlaps[PRIORITY_COUNT];
    queues_overlaps(queues, request, stop->queue.start,
                    planner->goal.ignores_slower ? request.cycle : UNLIMITED, overlaps,
                    &timetable->work);
    Nanos least = UNLIMITED;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(open, priority)) {
            stop->priorities &= (PrioritySet) ~((unsigned)(overlaps[priority] > 0) << priority);
            least = min64(least, overlaps[priority]);
        }
    }
    return least;
}

static Nanos start_hop(WaitPlanner *planner, uint32_t index, Ready start, bool waits) {
    Stop *stop = &planner->stops.items[index];
    stop->start = start;
    stop->waits = waits;
    stop->wire = (Interval){start.earliest, start.earliest + window_of(stop, start)};
    stop->queue = (Interval){stop->ready.earliest - stop->lead, start.latest + stop->trail[waits]};
    return claim_queue(planner, index);
}

static Verdict later_by(Remedy remedy, Nanos delay) {
    if (delay == 0 || delay == UNLIMITED) {
        return (Verdict){delay == 0 ? GO_ON : GIVE_UP, 0};
    }
    return (Verdict){remedy, delay};
}

/* `to_pass` is how much later the frame could pass instead. */
static Verdict try_waiting(WaitPlanner *planner, uint32_t index, Nanos to_pass) {
    const Problem *problem = planner->problem;
    const Stop *stop = &planner->stops.items[index];
    LinkId link = planner->route->hops[index].link;
    Nanos first = timing_first_opening(problem, stop->ready);
    Ready soonest = timing_held(problem, stop->ready, link, first);
    if (soonest.waited - stop->ready.waited > planner->goal.most_wait) {
        return later_by(COME_LATER, to_pass);
    }
    Nanos opening =
        first_free(planner, index, true, window_of(stop, soonest), max64(first, stop->not_before));
    if (opening == UNLIMITED) {
        return later_by(COME_LATER, to_pass);
    }
    Ready start = timing_held(problem, stop->ready, link, opening);
    if (start.waited > planner->goal.most_wait) {
        Nanos excess = round_up(start.waited - planner->goal.most_wait, problem->tick);
        return later_by(SEND_LATER, stop->ready.is_retimed ? excess : min64(excess, to_pass));
    }
    return later_by(COME_LATER, min64(start_hop(planner, index, start, true), to_pass));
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
    const Hop *hop = &planner->route->hops[index];
    Stop *stop = &planner->stops.items[index];
    Nanos send = planner->send[hop->copy];
    Ready ready = hop->back ? (stop - hop->back)->start : (Ready){.earliest = send, .latest = send};
    ready.earliest += stop->delay.earliest;
    ready.latest += stop->delay.latest;
    stop->ready = ready;
    bool may_wait = planner->goal.most_wait > 0 && stop->can_wait;
    if (may_wait && (stop->must_wait || wins_time(planner, hop->link, ready))) {
        return try_waiting(planner, index, UNLIMITED);
    }
    Nanos passing = first_free(planner, index, false, window_of(stop, ready),
                               max64(ready.earliest, stop->not_before));
    if (passing == ready.earliest) {
        return later_by(COME_LATER, start_hop(planner, index, ready, false));
    }
    Nanos to_pass = passing == UNLIMITED ? UNLIMITED : passing - ready.earliest;
    return may_wait ? try_waiting(planner, index, to_pass) : later_by(COME_LATER, to_pass);
}

/* Makes the hop wait, or if it cannot then the nearest one before it that can. Returns which. */
static uint32_t force_wait(WaitPlanner *planner, uint32_t index) {
    const Hop *hops = planner->route->hops;
    while (hops[index].back && !planner->stops.items[index].can_wait) {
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
    if (!stop->delivers) {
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
    if (planner->best_cost != UNLIMITED) {
        Nanos allowed =
            floor_div(planner->best_cost - planner->send[0] - 1, planner->goal.wait_cost + 1);
        planner->goal.most_wait = min64(planner->goal.most_wait, allowed);
    }
    return planner->send[0] < planner->goal.phases.end && planner->goal.most_wait >= 0
               ? planner->first_hop[copy]
               : NONE;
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
        bool may_wait = planner->goal.most_wait > 0;
        return stop->must_wait && !stop->waits ? (may_wait ? judged : NONE) : index + 1;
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
    VEC_RESERVE(&planner->best_hops, route->hop_count);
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

static Stop stop_at(const WaitPlanner *planner, uint32_t index) {
    const Problem *problem = planner->problem;
    const Flow *flow = planner->flow;
    const Hop *hop = &planner->route->hops[index];
    LinkId link = hop->link;
    return (Stop){
        .delay = hop->back
                     ? timing_forwarded(problem, flow, (Ready){0}, hop_parent(hop)->link, link)
                     : timing_sent(problem, flow, 0),
        .window = timing_window(problem, flow, link),
        .lead = holds_queue_lead(problem, flow, link),
        .trail = {holds_queue_trail(problem, flow, link, false),
                  holds_queue_trail(problem, flow, link, true)},
        .twin = twin_of(planner, index),
        .can_wait = timing_may_wait(problem, flow, link),
        .delivers = flow_has_listener(flow, problem->links[link].to),
    };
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

static Nanos longest_wait(const WaitPlanner *planner) {
    Nanos longest = 0;
    for (uint32_t i = 0; i < planner->route->hop_count; i++) {
        longest = max64(longest, planner->stops.items[i].start.waited);
    }
    return longest;
}

/* How much later the frame can be sent before a wait ends, or a hop before it meets a window. */
static Nanos room_to_slide(const WaitPlanner *planner) {
    Nanos tick = planner->problem->tick;
    Nanos room = planner->goal.phases.end - tick - planner->send[0];
    for (const Stop *stop = planner->stops.items;
         stop < planner->stops.items + planner->route->hop_count; stop++) {
        if (!stop->ready.is_retimed) {
            Nanos last = stop->waits ? stop->start.earliest : stop->free[false].run.end - tick;
            room = min64(room, last - stop->ready.earliest);
        }
    }
    return room / tick * tick;
}

/* Keeps the placement at which the walk has arrived, unless a rule refuses it. */
static bool accept(WaitPlanner *planner, Placement *best) {
    Placement found = placement_found(planner);
    if (!timing_allows_phase(planner->problem, planner->flow, &found.route, found.phase) ||
        !limits_are_kept(planner->timetable, planner->id, &found)) {
        return false;
    }
    *best = found;
    best->route.hops =
        memcpy(planner->best_hops.items, found.route.hops, found.route.hop_count * sizeof(Hop));
    planner->best_cost = found.phase + (planner->goal.wait_cost + 1) * longest_wait(planner);
    return true;
}

/* Returns the hop to go on from after a placement was accepted, or NONE if that is the best. */
static uint32_t seek_cheaper(WaitPlanner *planner) {
    if (planner->goal.wait_cost == 0 || planner->flow->redundancy > 1 ||
        longest_wait(planner) == 0) {
        return NONE;
    }
    return send_later(planner, 0, max64(planner->problem->tick, room_to_slide(planner)));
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
    planner->best_cost = UNLIMITED;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        planner->stops.items[i] = stop_at(planner, i);
        planner->priorities &= limits_priorities(planner->timetable, flow, route->hops[i].link);
    }
    memset(planner->send, 0, sizeof planner->send);
    uint32_t index = planner->priorities ? send_later(planner, 0, goal.phases.start) : NONE;
    int refusals = 0;
    for (int64_t steps = WAIT_STEPS + WAIT_STEPS_PER_HOP * (int64_t)route->hop_count;
         steps > 0 && index != NONE && refusals < MOST_REFUSALS; steps--) {
        index = step(planner, index);
        planner->timetable->work += 4;
        if (index == route->hop_count && accept(planner, placement)) {
            index = seek_cheaper(planner);
        } else if (index == route->hop_count) {
            refusals++;
            index =
                send_later(planner, 0,
                           round_up(planner->flow->cycle / (2 * MOST_REFUSALS) + 1, problem->tick));
        }
    }
    return planner->best_cost != UNLIMITED;
}
