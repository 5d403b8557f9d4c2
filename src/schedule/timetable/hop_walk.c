/* hop_walk.c: each hop in turn starts as early as it can. One that cannot start says by how much
 * later its frame must come. That becomes a floor for the hop before it, which waits, or hands the
 * delay on towards the talker. Floors only rise, so the walk ends.
 *
 * If waiting has a cost, the walk goes on past the first placement: it sends the frame later, and
 * allows only so much waiting as would be cheaper. It jumps from one edge of a window to the next,
 * so its effort does not depend on the tick. */
#include "schedule/timetable/hop_walk.h"

#include "net/openings.h"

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
    bool is_installed; /* the port has a `schedule` */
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

struct HopWalk {
    Timetable *timetable;
    const Problem *problem;
    FlowId id;
    const Flow *flow;
    Instance *instance; /* may be NULL */
    Nanos due;
    const Route *route;
    WaitGoal goal;
    bool ignores_gaps;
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

HopWalk *hop_walk_new(Timetable *timetable) {
    HopWalk *walk = MEM_ARRAY(HopWalk, 1);
    walk->timetable = timetable;
    walk->problem = timetable->problem;
    return walk;
}

void hop_walk_free(HopWalk *walk) {
    VEC_FREE(&walk->stops);
    VEC_FREE(&walk->legs);
    VEC_FREE(&walk->hops);
    VEC_FREE(&walk->best_hops);
    free(walk);
}

static bool narrow_past_twins(const HopWalk *walk, uint32_t index, Nanos window, Interval *starts) {
    const Stop *stops = walk->stops.items;
    for (uint32_t twin = stops[index].twin; twin != NONE; twin = stops[twin].twin) {
        Interval held = stops[twin].wire;
        if (!window_narrow(held.start, held.end - held.start, walk->flow->cycle, window,
                           walk->problem->tick, starts)) {
            return false;
        }
    }
    return true;
}

static Nanos window_of(const Stop *stop, Ready start) {
    return start.latest - start.earliest + stop->window;
}

/* As timetable_narrow_to_wire, for the window and its repeats. */
static bool narrow_to_wire(HopWalk *walk, LinkId link, WireRequest request, Interval *starts) {
    const Instance *instance = walk->instance;
    if (!instance || instance->repeat_count == 1) {
        return timetable_narrow_to_wire(walk->timetable, link, request, starts);
    }
    Agreement found = {.run = *starts};
    for (uint32_t i = 0; found.agreed < instance->repeat_count;
         i = (i + 1) % instance->repeat_count) {
        Nanos shift = instance->repeats[i];
        Interval clear = {found.run.start + shift, starts->end + shift};
        if (!timetable_narrow_to_wire(walk->timetable, link, request, &clear) ||
            found.jumps == MOST_REPEAT_JUMPS) {
            return false;
        }
        agreement_add(&found, (Interval){clear.start - shift, clear.end - shift});
    }
    *starts = found.run;
    return true;
}

/* The first time from `from` on at which no other flow holds the wire; UNLIMITED if there is none.
 */
static Nanos first_clear(HopWalk *walk, uint32_t index, bool waits, Nanos window, Nanos from) {
    FreeRun *known = walk->stops.items[index].free;
    for (int i = 0; i < 2; i++) {
        if (known[i].window == window && known[i].from <= from && from < known[i].run.end) {
            known[waits] = known[i];
            return max64(from, known[i].run.start);
        }
    }
    WireRequest request = {window, walk->flow->cycle, walk->goal.ignores_slower, false,
                           0,      walk->ignores_gaps};
    if (walk->stops.items[index].is_installed) {
        Hop hop = {.link = walk->route->hops[index].link, .window = window};
        request.past_gate = holds_past_gate(walk->problem, walk->flow, &hop);
    }
    Interval run = {from, from + request.period};
    if (window > request.period ||
        !narrow_to_wire(walk, walk->route->hops[index].link, request, &run)) {
        run = (Interval){UNLIMITED, UNLIMITED};
    }
    known[waits] = (FreeRun){window, from, run};
    return run.start;
}

static uint32_t repeat_count(const HopWalk *walk) {
    return walk->instance ? walk->instance->repeat_count : 1;
}

/* When the installed schedule has last shut before that opening, in the worst of the repeats. */
static Nanos last_closing(const HopWalk *walk, LinkId link, Nanos opening) {
    Nanos shut = UNLIMITED;
    for (uint32_t i = 0; i < repeat_count(walk); i++) {
        Nanos start = opening + (i > 0 ? walk->instance->repeats[i] : 0);
        shut = min64(shut, opening_shut_time(walk->problem, link, start, walk->flow->cycle));
    }
    return opening - shut;
}

/* As first_clear, for a frame that waits behind an installed schedule, which starts with an
 * opening. */
static Nanos first_clear_opening(HopWalk *walk, uint32_t index, Nanos window, Nanos from) {
    const Problem *problem = walk->problem;
    LinkId link = walk->route->hops[index].link;
    WireRequest request = {window, walk->flow->cycle, walk->goal.ignores_slower, true, 0, false};
    Hop hop = {.link = link, .window = window};
    OpeningNeed need = {0, holds_length(problem, walk->flow, &hop), request.period};
    for (Nanos end = from + request.period; window <= request.period;) {
        Nanos start = opening_next(problem, link, need, from);
        Interval run = {start, end};
        if (start >= end || !narrow_to_wire(walk, link, request, &run)) {
            break;
        }
        bool serves = run.start == start;
        for (uint32_t i = 1; i < repeat_count(walk) && serves; i++) {
            serves = opening_serves(problem, link, need, start + walk->instance->repeats[i]);
        }
        if (serves) {
            return start;
        }
        from = max64(run.start, start + problem->tick);
    }
    return UNLIMITED;
}

/* Either of those, clear of the flow's other copies too. */
static Nanos first_free(HopWalk *walk, uint32_t index, bool waits, Nanos window, Nanos from) {
    Interval own = {from, from + walk->flow->cycle};
    for (Nanos end = own.end;;) {
        Nanos start = waits && walk->stops.items[index].is_installed
                          ? first_clear_opening(walk, index, window, own.start)
                          : first_clear(walk, index, waits, window, own.start);
        own = (Interval){start, end};
        if (start >= end || !narrow_past_twins(walk, index, window, &own)) {
            return UNLIMITED;
        }
        if (own.start == start) {
            return start;
        }
    }
}

static Nanos overlap_with_twins(const HopWalk *walk, uint32_t index) {
    const Stop *stops = walk->stops.items;
    Interval own = stops[index].queue;
    Nanos overlap = 0;
    for (uint32_t twin = stops[index].twin; twin != NONE; twin = stops[twin].twin) {
        Interval held = stops[twin].queue;
        if (stops[index].waits || stops[twin].waits) {
            overlap = max64(
                overlap, window_overlap(held.start, held.end - held.start, walk->flow->cycle, own));
        }
    }
    return overlap;
}

/* As queues_overlaps, for the hold and its repeats. */
static void find_overlaps(HopWalk *walk, const Queues *queues, QueueRequest request, Nanos start,
                          Nanos overlaps[PRIORITY_COUNT]) {
    Nanos longest_cycle = walk->goal.ignores_slower ? request.cycle : UNLIMITED;
    queues_overlaps(queues, request, start, longest_cycle, overlaps, &walk->timetable->work);
    for (uint32_t i = 1; walk->instance && i < walk->instance->repeat_count; i++) {
        Nanos more[PRIORITY_COUNT];
        queues_overlaps(queues, request, start + walk->instance->repeats[i], longest_cycle, more,
                        &walk->timetable->work);
        for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
            overlaps[priority] = max64(overlaps[priority], more[priority]);
        }
    }
}

/* Keeps the priorities whose queue is free. If none is, returns by how much later one might be. */
static Nanos claim_queue(HopWalk *walk, uint32_t index) {
    Timetable *timetable = walk->timetable;
    Stop *stop = &walk->stops.items[index];
    PrioritySet open = index > 0 ? stop[-1].priorities : walk->priorities;
    stop->priorities = open;
    if (!timetable->queues) {
        return 0;
    }
    QueueRequest request = {0, stop->waits, stop->queue.end - stop->queue.start, walk->flow->cycle};
    Nanos own =
        max64(overlap_with_twins(walk, index), stop->waits ? request.length - request.cycle : 0);
    if (walk->instance) {
        own = max64(own, walk->instance->floors[index].queue[stop->waits] - stop->queue.start);
    }
    if (own > 0) {
        return own;
    }
    const Queues *queues = &timetable->queues[walk->route->hops[index].link];
    if (!(open & (stop->waits ? queues->used : queues->waited_in))) {
        return 0;
    }
    Nanos overlaps[PRIORITY_COUNT];
    find_overlaps(walk, queues, request, stop->queue.start, overlaps);
    Nanos least = UNLIMITED;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(open, priority)) {
            stop->priorities &= (PrioritySet) ~((unsigned)(overlaps[priority] > 0) << priority);
            least = min64(least, overlaps[priority]);
        }
    }
    return least;
}

static Nanos start_hop(HopWalk *walk, uint32_t index, Ready start, bool waits) {
    Stop *stop = &walk->stops.items[index];
    stop->start = start;
    stop->waits = waits;
    stop->wire = (Interval){start.earliest, start.earliest + window_of(stop, start)};
    stop->queue = (Interval){stop->ready.earliest - stop->lead, start.latest + stop->trail[waits]};
    return claim_queue(walk, index);
}

static Verdict later_by(Remedy remedy, Nanos delay) {
    if (delay == 0 || delay == UNLIMITED) {
        return (Verdict){delay == 0 ? GO_ON : GIVE_UP, 0};
    }
    return (Verdict){remedy, delay};
}

/* `to_pass` is how much later the frame could pass instead. */
static Verdict try_waiting(HopWalk *walk, uint32_t index, Nanos to_pass) {
    const Problem *problem = walk->problem;
    const Stop *stop = &walk->stops.items[index];
    LinkId link = walk->route->hops[index].link;
    Nanos first = timing_first_opening(problem, stop->ready);
    Ready soonest = timing_held(problem, stop->ready, link, first);
    if (soonest.waited - stop->ready.waited > walk->goal.most_wait) {
        return later_by(COME_LATER, to_pass);
    }
    Nanos opening =
        first_free(walk, index, true, window_of(stop, soonest), max64(first, stop->not_before));
    if (opening == UNLIMITED) {
        return later_by(COME_LATER, to_pass);
    }
    if (stop->is_installed) { /* the frame must come after the list has last shut */
        Nanos shuts = last_closing(walk, link, opening);
        Nanos early =
            round_up(max64(0, shuts - (stop->ready.earliest - stop->lead)), problem->tick);
        if (early > 0) {
            return later_by(COME_LATER, min64(early, to_pass));
        }
    }
    Ready start = timing_held(problem, stop->ready, link, opening);
    if (start.waited > walk->goal.most_wait) {
        Nanos excess = round_up(start.waited - walk->goal.most_wait, problem->tick);
        return later_by(SEND_LATER, stop->ready.is_retimed ? excess : min64(excess, to_pass));
    }
    return later_by(COME_LATER, min64(start_hop(walk, index, start, true), to_pass));
}

/* Whether waiting would shorten the gate's opening on a crowded link, and is within the goal. */
static bool wins_time(const HopWalk *walk, LinkId link, Ready ready) {
    const Problem *problem = walk->problem;
    if (!walk->goal.crowded || !walk->goal.crowded[link] || problem->links[link].schedule != NONE) {
        return false;
    }
    Ready start = timing_held(problem, ready, link, timing_first_opening(problem, ready));
    return start.latest - start.earliest <
               ready.latest - ready.earliest + 2 * problem->sync_error &&
           start.waited <= walk->goal.most_wait;
}

static Verdict try_hop(HopWalk *walk, uint32_t index) {
    const Hop *hop = &walk->route->hops[index];
    Stop *stop = &walk->stops.items[index];
    Nanos send = walk->send[hop->copy];
    Ready ready = hop->back ? (stop - hop->back)->start : (Ready){.earliest = send, .latest = send};
    ready.earliest += stop->delay.earliest;
    ready.latest += stop->delay.latest;
    stop->ready = ready;
    bool may_wait = walk->goal.most_wait > 0 && stop->can_wait;
    if (may_wait && (stop->must_wait || wins_time(walk, hop->link, ready))) {
        return try_waiting(walk, index, UNLIMITED);
    }
    Nanos passing = first_free(walk, index, false, window_of(stop, ready),
                               max64(ready.earliest, stop->not_before));
    if (passing == ready.earliest) {
        return later_by(COME_LATER, start_hop(walk, index, ready, false));
    }
    Nanos to_pass = passing == UNLIMITED ? UNLIMITED : passing - ready.earliest;
    return may_wait ? try_waiting(walk, index, to_pass) : later_by(COME_LATER, to_pass);
}

/* Makes the hop wait, or if it cannot then the nearest one before it that can. Returns which. */
static uint32_t force_wait_where(HopWalk *walk, uint32_t index, bool takes_installed) {
    const Hop *hops = walk->route->hops;
    Stop *stops = walk->stops.items;
    while (hops[index].back &&
           (!stops[index].can_wait || (stops[index].is_installed && !takes_installed))) {
        index -= hops[index].back;
    }
    if (!hops[index].back || stops[index].waits || stops[index].must_wait) {
        return NONE;
    }
    stops[index].must_wait = true;
    return index;
}

/* An installed schedule has few openings, so a wait there is the last resort. */
static uint32_t force_wait(HopWalk *walk, uint32_t index) {
    uint32_t forced = force_wait_where(walk, index, false);
    return forced != NONE ? forced : force_wait_where(walk, index, true);
}

/* Whether a hop that has started keeps the flow's promises; if not, `*index` may change. */
static Verdict judge_hop(HopWalk *walk, uint32_t *index) {
    const Flow *flow = walk->flow;
    const Hop *hop = &walk->route->hops[*index];
    const Stop *stop = &walk->stops.items[*index];
    Nanos due = walk->due;
    if (stop->start.latest > due || (!hop->back && stop->wire.end > flow->cycle)) {
        return (Verdict){GIVE_UP, 0};
    }
    if (!stop->delivers) {
        return (Verdict){GO_ON, 0};
    }
    Delivery delivery = timing_delivery(walk->problem, flow, stop->start, hop->link);
    if (delivery.latest > due) {
        return (Verdict){GIVE_UP, 0};
    }
    if (delivery.jitter > flow->jitter) {
        *index = force_wait(walk, *index);
        return (Verdict){*index == NONE ? GIVE_UP : GO_ON, 0};
    }
    Nanos excess = max64(0, delivery.latest - walk->send[0] - flow->deadline);
    return later_by(START_LATER, round_up(excess, walk->problem->tick));
}

/* No copy leaves before the first. Returns the hop to go on from. */
static uint32_t send_later(HopWalk *walk, uint32_t copy, Nanos delay) {
    walk->send[copy] += delay;
    for (uint32_t other = 1; other < walk->flow->redundancy; other++) {
        walk->send[other] = max64(walk->send[other], walk->send[0]);
    }
    if (walk->best_cost != UNLIMITED) {
        Nanos allowed = floor_div(walk->best_cost - walk->send[0] - 1, walk->goal.wait_cost + 1);
        walk->goal.most_wait = min64(walk->goal.most_wait, allowed);
    }
    return walk->send[0] < walk->goal.phases.end && walk->goal.most_wait >= 0
               ? walk->first_hop[copy]
               : NONE;
}

/* Returns the hop to try next, or NONE to give up. */
static uint32_t step(HopWalk *walk, uint32_t index) {
    const Hop *hop = &walk->route->hops[index];
    Verdict verdict = try_hop(walk, index);
    uint32_t judged = index;
    if (verdict.remedy == GO_ON) {
        verdict = judge_hop(walk, &judged);
    }
    if (verdict.remedy == COME_LATER && hop->back) {
        Stop *parent = &walk->stops.items[index - hop->back];
        parent->not_before = parent->start.earliest + verdict.delay;
        return index - hop->back;
    }
    switch (verdict.remedy) {
    case GO_ON: {
        const Stop *stop = &walk->stops.items[judged];
        bool may_wait = walk->goal.most_wait > 0;
        return stop->must_wait && !stop->waits ? (may_wait ? judged : NONE) : index + 1;
    }
    case GIVE_UP:
        return NONE;
    default:
        return send_later(walk, verdict.remedy == START_LATER ? 0 : hop->copy, verdict.delay);
    }
}

static void begin(HopWalk *walk, FlowId flow, Instance *instance, const Route *route) {
    walk->id = flow;
    walk->instance = instance;
    walk->flow = instance ? instance->flow : &walk->problem->flows[flow];
    walk->due = min64(walk->flow->due, instance ? UNLIMITED : walk->timetable->latest_delivery);
    walk->route = route;
    walk->priorities = instance ? instance->priorities : flow_priorities(walk->problem, walk->flow);
    VEC_RESERVE(&walk->stops, route->hop_count);
    VEC_RESERVE(&walk->legs, route->hop_count);
    VEC_RESERVE(&walk->hops, route->hop_count);
    VEC_RESERVE(&walk->best_hops, route->hop_count);
    for (uint32_t i = route->hop_count; i-- > 0;) {
        walk->first_hop[route->hops[i].copy] = i;
        walk->legs.items[i] = timing_leg_of(route, i);
    }
}

static uint32_t twin_of(const HopWalk *walk, uint32_t index) {
    const Hop *hops = walk->route->hops;
    for (uint32_t i = walk->first_hop[hops[index].copy]; i-- > 0;) {
        if (hops[i].link == hops[index].link) {
            return i;
        }
    }
    return NONE;
}

static Stop stop_at(const HopWalk *walk, uint32_t index) {
    const Problem *problem = walk->problem;
    const Flow *flow = walk->flow;
    const Hop *hop = &walk->route->hops[index];
    LinkId link = hop->link;
    return (Stop){
        .delay = hop->back
                     ? timing_forwarded(problem, flow, (Ready){0}, hop_parent(hop)->link, link)
                     : timing_sent(problem, flow, 0),
        .window = timing_window(problem, flow, link),
        .lead = holds_queue_lead(problem, flow, link),
        .trail = {holds_queue_trail(problem, flow, link, false),
                  holds_queue_trail(problem, flow, link, true)},
        .not_before = walk->instance ? walk->instance->floors[index].start : 0,
        .twin = twin_of(walk, index),
        .can_wait = timing_may_wait(problem, flow, link),
        .is_installed = problem->links[link].schedule != NONE,
        .delivers = flow_has_listener(flow, problem->links[link].to),
    };
}

static Route time_legs(HopWalk *walk) {
    return timing_tree_into(walk->problem, walk->flow, walk->legs.items, walk->route->hop_count,
                            walk->hops.items);
}

static Placement placement_found(HopWalk *walk) {
    const Stop *stops = walk->stops.items;
    uint32_t count = walk->route->hop_count;
    for (uint32_t i = 0; i < count; i++) {
        Leg *leg = &walk->legs.items[i];
        bool is_timed = leg->parent == NONE || stops[i].waits;
        leg->start = is_timed ? stops[i].start.earliest - walk->send[0] : PASSES;
    }
    Placement placement = {time_legs(walk), walk->send[0]};
    placement.route.priority = priority_highest(stops[count - 1].priorities);
    return placement;
}

static Nanos longest_wait(const HopWalk *walk) {
    Nanos longest = 0;
    for (uint32_t i = 0; i < walk->route->hop_count; i++) {
        longest = max64(longest, walk->stops.items[i].start.waited);
    }
    return longest;
}

/* How much later the frame can be sent before a wait ends, or a hop before it meets a window. */
static Nanos room_to_slide(const HopWalk *walk) {
    Nanos tick = walk->problem->tick;
    Nanos room = walk->goal.phases.end - tick - walk->send[0];
    for (const Stop *stop = walk->stops.items; stop < walk->stops.items + walk->route->hop_count;
         stop++) {
        if (!stop->ready.is_retimed) {
            Nanos last = stop->waits ? stop->start.earliest : stop->free[false].run.end - tick;
            room = min64(room, last - stop->ready.earliest);
        }
    }
    return room / tick * tick;
}

/* Keeps the placement at which the walk has arrived, unless a rule refuses it. */
static bool accept(HopWalk *walk, Placement *best) {
    Placement found = placement_found(walk);
    if (!timing_allows_phase(walk->problem, walk->flow, &found.route, found.phase) ||
        (!walk->instance && !limits_are_kept(walk->timetable, walk->id, &found))) {
        return false;
    }
    if (walk->instance) {
        walk->instance->priorities = walk->stops.items[found.route.hop_count - 1].priorities;
    }
    *best = found;
    best->route.hops =
        memcpy(walk->best_hops.items, found.route.hops, found.route.hop_count * sizeof(Hop));
    walk->best_cost = found.phase + (walk->goal.wait_cost + 1) * longest_wait(walk);
    return true;
}

/* Returns the hop to go on from after a placement was accepted, or NONE if that is the best. */
static uint32_t seek_cheaper(HopWalk *walk) {
    if (walk->goal.wait_cost == 0 || walk->flow->redundancy > 1 || longest_wait(walk) == 0) {
        return NONE;
    }
    return send_later(walk, 0, max64(walk->problem->tick, room_to_slide(walk)));
}

/* A refused placement may open a gate just when another staggered port must. So each wait on such a
 * port lasts longer, each by another number of steps. Returns the first of them, or NONE. */
static uint32_t prolong_staggered_waits(HopWalk *walk) {
    uint32_t first = NONE;
    int64_t steps = 0;
    for (uint32_t i = walk->route->hop_count; i-- > 0;) {
        const Link *port = &walk->problem->links[walk->route->hops[i].link];
        Stop *stop = &walk->stops.items[i];
        if (stop->waits && port->staggered_gates) {
            stop->not_before =
                stop->start.earliest + ++steps * round_up(port->gate_step, walk->problem->tick);
            first = i;
        }
    }
    return first;
}

/* Returns the hop to go on from after a placement was refused. Longer waits get the first turns. */
static uint32_t retry(HopWalk *walk, int refusals) {
    uint32_t index = refusals <= MOST_REFUSALS / 2 ? prolong_staggered_waits(walk) : NONE;
    Nanos delay = round_up(walk->flow->cycle / (2 * MOST_REFUSALS) + 1, walk->problem->tick);
    return index != NONE ? index : send_later(walk, 0, delay);
}

static bool walk_route(HopWalk *walk, FlowId flow, Instance *instance, const Route *route,
                       WaitGoal goal, Placement *placement) {
    const Problem *problem = walk->problem;
    begin(walk, flow, instance, route);
    Interval range = timing_send_phases(problem, walk->flow, problem->tick);
    goal.phases = (Interval){max64(range.start, round_up(goal.phases.start, problem->tick)),
                             min64(range.end, goal.phases.end)};
    goal.most_wait = min64(goal.most_wait, walk->flow->max_wait);
    walk->goal = goal;
    walk->priorities &= goal.priorities ? goal.priorities : walk->priorities;
    walk->best_cost = UNLIMITED;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        walk->stops.items[i] = stop_at(walk, i);
        walk->priorities &= limits_priorities(walk->timetable, flow, route->hops[i].link);
    }
    memset(walk->send, 0, sizeof walk->send);
    uint32_t index = walk->priorities ? send_later(walk, 0, goal.phases.start) : NONE;
    int refusals = 0;
    for (int64_t steps = WAIT_STEPS + WAIT_STEPS_PER_HOP * (int64_t)route->hop_count;
         steps > 0 && index != NONE && refusals < MOST_REFUSALS; steps--) {
        index = step(walk, index);
        walk->timetable->work += 4;
        if (index == route->hop_count && accept(walk, placement)) {
            index = seek_cheaper(walk);
        } else if (index == route->hop_count) {
            index = retry(walk, ++refusals);
        }
    }
    return walk->best_cost != UNLIMITED;
}

/* A flow that cannot choose its time gets a second walk, for which free gaps must find other
 * places.
 */
bool hop_walk_find(HopWalk *walk, FlowId flow, Instance *instance, const Route *route,
                   WaitGoal goal, Placement *placement) {
    const Flow *sender = &walk->problem->flows[flow];
    bool is_bound = sender->phase != FREE_PHASE || sender->due != UNLIMITED;
    walk->ignores_gaps = false;
    if (walk_route(walk, flow, instance, route, goal, placement)) {
        return true;
    }
    walk->ignores_gaps = true;
    return is_bound && !instance && walk->timetable->gaps &&
           walk_route(walk, flow, instance, route, goal, placement);
}
