/* sweep.c: each hold on the route forbids a periodic arc of phases. The arcs of one flow are
 * joined, so that it counts once, and then all are swept in order. */
#include "schedule/timetable/sweep.h"

#include "net/openings.h"

#include <string.h>

enum { SMALL_BUCKET = 24 };

/* Phases [start, start + length), and the same every period. */
typedef struct {
    Nanos start; /* in [0, period) */
    Nanos length;
    Nanos period;
    int64_t weight;
} PhaseArc;

typedef struct {
    Nanos time; /* from the start of the range */
    int64_t change;
} Event;

typedef struct {
    uint64_t sweep;
    size_t arc;
} LatestArc;

struct Sweep {
    Timetable *timetable;
    Rng *rng;
    uint64_t count;
    LatestArc *latest; /* by flow */
    VEC(PhaseArc) arcs;
    VEC(Event) events;
    VEC(Event) sorted;
    VEC(uint32_t) buckets;
};

Sweep *sweep_new(Timetable *timetable, Rng *rng) {
    Sweep *sweep = MEM_ARRAY(Sweep, 1);
    sweep->timetable = timetable;
    sweep->rng = rng;
    sweep->latest = MEM_ARRAY(LatestArc, timetable->problem->flow_count);
    return sweep;
}

void sweep_free(Sweep *sweep) {
    free(sweep->latest);
    VEC_FREE(&sweep->arcs);
    VEC_FREE(&sweep->events);
    VEC_FREE(&sweep->sorted);
    VEC_FREE(&sweep->buckets);
    free(sweep);
}

/* Grows `arc` to take in `other`, of the same period, if the two touch. */
static bool join(PhaseArc *arc, PhaseArc other) {
    Nanos ahead = other.start - arc->start + (other.start < arc->start ? arc->period : 0);
    Nanos behind = arc->period - ahead;
    if (ahead <= arc->length) {
        arc->length = max64(arc->length, ahead + other.length);
    } else if (behind <= other.length) {
        arc->start = other.start;
        arc->length = max64(other.length, behind + arc->length);
    } else {
        return false;
    }
    return true;
}

static void add_arc(Sweep *sweep, FlowId holder, PhaseArc arc, const int64_t *weights) {
    if (holder == NONE) {
        arc.weight = IMMOVABLE;
        VEC_PUSH(&sweep->arcs, arc);
        return;
    }
    arc.weight = weights[holder];
    LatestArc *latest = &sweep->latest[holder];
    if (latest->sweep != sweep->count || !join(&sweep->arcs.items[latest->arc], arc)) {
        *latest = (LatestArc){sweep->count, sweep->arcs.count};
        VEC_PUSH(&sweep->arcs, arc);
    }
}

static void add_wire_arcs(Sweep *sweep, Nanos cycle, const Hop *hop, const int64_t *weights) {
    const Problem *problem = sweep->timetable->problem;
    const Timeline *timeline = &sweep->timetable->timelines[hop->link];
    Nanos reach = hop->window - problem->tick; /* how far before another a window must not start */
    if (!problem->wrap && reach > 0) {
        add_arc(sweep, NONE, (PhaseArc){floor_mod(-reach - hop->offset, cycle), reach, cycle, 0},
                weights);
    }
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        if (group->is_shut_time) {
            continue;
        }
        Nanos period = gcd64(cycle, group->cycle);
        Nanos shift = floor_mod(-reach - hop->offset, period);
        for (size_t b = 0; b < group->bookings.count; b++) {
            const Booking *booking = &group->bookings.items[b];
            PhaseArc arc = {(booking->start + shift) % period, reach + booking->window, period, 0};
            add_arc(sweep, booking->flow, arc, weights);
        }
        sweep->timetable->work += (int64_t)group->bookings.count;
    }
}

/* Bars the phases at which the gate of a hop that passes meets a shut time of the link. */
static void add_shut_arcs(Sweep *sweep, FlowId flow, Nanos cycle, const Hop *hop) {
    const Problem *problem = sweep->timetable->problem;
    const Timeline *timeline = &sweep->timetable->timelines[hop->link];
    Nanos gate = hop->window - holds_past_gate(problem, &problem->flows[flow], hop);
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        Nanos period = gcd64(cycle, group->cycle);
        for (size_t b = 0; group->is_shut_time && b < group->bookings.count; b++) {
            const Booking *shut = &group->bookings.items[b];
            Nanos first = (floor_div(shut->start - gate, problem->tick) + 1) * problem->tick;
            VEC_PUSH(&sweep->arcs,
                     (PhaseArc){floor_mod(first - hop->offset, period),
                                shut->start + shut->window - first, period, IMMOVABLE});
            sweep->timetable->work++;
        }
    }
}

/* Bars all phases but those at which the hop starts with an opening of its installed schedule. */
static void add_opening_arcs(Sweep *sweep, FlowId flow, Nanos cycle, const Hop *hop) {
    const Problem *problem = sweep->timetable->problem;
    Nanos period = gcd64(cycle, problem->schedules[problem->links[hop->link].schedule].cycle);
    OpeningNeed need = opening_need(problem, &problem->flows[flow], hop, cycle);
    for (Nanos from = 0; from < period;) {
        Nanos start = min64(opening_next(problem, hop->link, need, from), period);
        if (from < start) {
            VEC_PUSH(&sweep->arcs, (PhaseArc){floor_mod(from - hop->offset, period), start - from,
                                              period, IMMOVABLE});
        }
        from = start + problem->tick;
    }
}

static void add_queue_arcs(Sweep *sweep, FlowId flow, Nanos cycle, Priority priority,
                           const Hop *hop, const int64_t *weights) {
    Timetable *timetable = sweep->timetable;
    Nanos lead = 0;
    QueueRequest request = timetable_queue_request(timetable, flow, cycle, priority, hop, &lead);
    Nanos reach = request.length - timetable->problem->tick;
    for (int waits = !request.waits; waits <= 1; waits++) {
        const QueueHolds *holds = &timetable->queues[hop->link].holds[waits];
        for (size_t i = 0; i < holds->count; i++) {
            const QueueHold *hold = &holds->items[i];
            if (hold->priority != priority) {
                continue;
            }
            Nanos period = gcd64(request.cycle, hold->cycle);
            Nanos start = floor_mod(hold->start - reach - hop->offset - lead, period);
            add_arc(sweep, hold->flow, (PhaseArc){start, reach + hold->length, period, 0}, weights);
        }
        timetable->work += (int64_t)holds->count;
    }
}

/* The gap may be able to move, so it counts only every other time, and as much as the flow. */
static void add_gap_arc(Sweep *sweep, FlowId flow, Nanos cycle, const Hop *hop,
                        const int64_t *weights) {
    const Problem *problem = sweep->timetable->problem;
    const FreeGap *gap = &sweep->timetable->gaps[hop->link];
    if (gap->window > 0 && rng_next(sweep->rng) & 1) {
        Nanos reach = hop->window - problem->tick;
        Nanos period = gcd64(cycle, gap->cycle);
        VEC_PUSH(&sweep->arcs,
                 (PhaseArc){floor_mod(gap->start - reach - hop->offset, period),
                            reach + gap->window, period, min64(weights[flow], MOST_WEIGHT)});
    }
}

/* Cuts the range to a random part in which no arc repeats too often. */
static Interval limit_repeats(Sweep *sweep, Interval range) {
    Nanos tick = sweep->timetable->problem->tick;
    Nanos length = range.end - range.start;
    for (size_t i = 0; i < sweep->arcs.count; i++) {
        length = min64(length, MOST_REPEATS * sweep->arcs.items[i].period);
    }
    uint64_t choices = (uint64_t)((range.end - range.start - length) / tick) + 1;
    Nanos start = range.start + (Nanos)rng_below(sweep->rng, choices) * tick;
    return (Interval){start, start + length};
}

/* Lists where the weight changes within the range, and returns the weight at its start. */
static Wide list_events(Sweep *sweep, Interval range) {
    Nanos length = range.end - range.start;
    Wide weight = 0;
    sweep->events.count = 0;
    for (size_t i = 0; i < sweep->arcs.count; i++) {
        PhaseArc arc = sweep->arcs.items[i];
        if (arc.length >= arc.period) {
            weight += arc.weight;
            continue;
        }
        Nanos start = range.start ? floor_mod(arc.start - range.start, arc.period) : arc.start;
        start -= start + arc.length > arc.period ? arc.period : 0;
        VEC_RESERVE(&sweep->events, sweep->events.count + 2 * (size_t)(MOST_REPEATS + 2));
        for (; start < length; start += arc.period) {
            if (start > 0) {
                sweep->events.items[sweep->events.count++] = (Event){start, arc.weight};
            } else {
                weight += arc.weight;
            }
            if (start + arc.length < length) {
                sweep->events.items[sweep->events.count++] =
                    (Event){start + arc.length, -arc.weight};
            }
        }
    }
    return weight;
}

static int compare_events(const void *a, const void *b) {
    return COMPARE(((const Event *)a)->time, ((const Event *)b)->time);
}

/* Times are spread evenly enough that dealing them into buckets leaves little to sort. */
static void sort_events(Sweep *sweep, Nanos length) {
    size_t count = sweep->events.count;
    int shift = 0;
    while ((size_t)(length >> shift) > 2 * count) {
        shift++;
    }
    size_t bucket_count = (size_t)(length >> shift) + 2;
    VEC_RESERVE(&sweep->buckets, bucket_count);
    VEC_RESERVE(&sweep->sorted, count);
    uint32_t *next = memset(sweep->buckets.items, 0, bucket_count * sizeof *next);
    const Event *events = sweep->events.items;
    Event *sorted = sweep->sorted.items;
    for (size_t i = 0; i < count; i++) {
        next[(events[i].time >> shift) + 1]++;
    }
    uint32_t fullest = 0;
    for (size_t bucket = 1; bucket < bucket_count; bucket++) {
        fullest = next[bucket] > fullest ? next[bucket] : fullest;
        next[bucket] += next[bucket - 1];
    }
    for (size_t i = 0; i < count; i++) {
        sorted[next[events[i].time >> shift]++] = events[i];
    }
    sweep->sorted.count = count;
    if (fullest > SMALL_BUCKET && (size_t)fullest * fullest > SMALL_BUCKET * count) {
        VEC_SORT(&sweep->sorted, compare_events);
    }
    for (size_t i = 1; i < count; i++) {
        Event event = sorted[i];
        size_t at = i;
        for (; at > 0 && sorted[at - 1].time > event.time; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = event;
    }
}

/* The lightest stretch between events, with ties at random; returns its weight. */
static int64_t lightest_stretch(Sweep *sweep, Wide weight, Nanos length, Interval *stretch) {
    const Event *events = sweep->sorted.items;
    size_t count = sweep->sorted.count;
    Wide least = IMMOVABLE;
    uint64_t ties = 0;
    Nanos start = 0;
    for (size_t i = 0; i <= count; i++) {
        Nanos end = i < count ? events[i].time : length;
        if (weight <= least && end > start) {
            ties = weight < least ? 1 : ties + 1;
            least = weight;
            *stretch = rng_below(sweep->rng, ties) == 0 ? (Interval){start, end} : *stretch;
        }
        weight += i < count ? events[i].change : 0;
        start = end;
    }
    return (int64_t)least;
}

int64_t sweep_cheapest(Sweep *sweep, FlowId flow, const Route *route, Interval phases,
                       const int64_t *weights, Nanos *phase) {
    const Problem *problem = sweep->timetable->problem;
    Interval range = timetable_phase_range(sweep->timetable, flow, route);
    range.start = max64(range.start, round_up(phases.start, problem->tick));
    range.end = round_up(min64(range.end, phases.end), problem->tick);
    if (range.start >= range.end) {
        return IMMOVABLE;
    }
    Nanos cycle = route_period(&problem->flows[flow], route);
    sweep->count++;
    sweep->arcs.count = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        add_wire_arcs(sweep, cycle, &route->hops[i], weights);
        if (hop_waits_for_opening(problem, &route->hops[i])) {
            add_opening_arcs(sweep, flow, cycle, &route->hops[i]);
        } else if (problem->links[route->hops[i].link].schedule != NONE) {
            add_shut_arcs(sweep, flow, cycle, &route->hops[i]);
        }
        if (sweep->timetable->queues) {
            add_queue_arcs(sweep, flow, cycle, route->priority, &route->hops[i], weights);
        }
        if (sweep->timetable->gaps) {
            add_gap_arc(sweep, flow, cycle, &route->hops[i], weights);
        }
    }
    range = limit_repeats(sweep, range);
    Wide first_weight = list_events(sweep, range);
    sort_events(sweep, range.end - range.start);
    Interval stretch = {0, problem->tick};
    int64_t weight = lightest_stretch(sweep, first_weight, range.end - range.start, &stretch);
    /* At either end of the stretch the window touches another, and leaves no sliver. */
    *phase = range.start + (rng_next(sweep->rng) & 1 ? stretch.start : stretch.end - problem->tick);
    return weight;
}
