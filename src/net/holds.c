#include "net/holds.h"

/* The clock error between the frame's timer and the port. */
static Nanos clock_error(const Problem *problem, const Flow *flow, LinkId link) {
    return problem->links[link].from == flow->source ? 0 : problem->sync_error;
}

static Nanos occupation(const Problem *problem, const Flow *flow, LinkId link) {
    return problem->links[link].margin + timing_length(problem, flow, link);
}

Nanos holds_queue_lead(const Problem *problem, const Flow *flow, LinkId link) {
    return round_up(clock_error(problem, flow, link), problem->tick);
}

/* A gate that closes on the port's step may do so late, and must still be shut for the next frame.
 */
Nanos holds_queue_trail(const Problem *problem, const Flow *flow, LinkId link, bool waits) {
    Nanos open = occupation(problem, flow, link) + (waits ? 0 : clock_error(problem, flow, link));
    return round_up(open, problem->tick) +
           round_up(timing_step_slack(problem, link), problem->tick);
}

Nanos holds_length(const Problem *problem, const Flow *flow, const Hop *hop) {
    Flow room;
    flow = flow_as_rest(flow, hop->is_rest, &room);
    return hop->window - timing_window(problem, flow, hop->link) +
           occupation(problem, flow, hop->link);
}

Holds holds_of_hop(const Problem *problem, const Flow *flow, const Hop *hop) {
    Flow room;
    flow = flow_as_rest(flow, hop->is_rest, &room);
    LinkId link = hop->link;
    Nanos latest = hop->offset + hop->window - timing_window(problem, flow, link);
    Nanos error = hop->waits ? 0 : clock_error(problem, flow, link);
    Nanos ready = hop->offset;
    if (hop->waits) {
        const Hop *parent = hop - hop->back;
        ready = parent->offset + timing_least_hop(problem, flow, parent->link, link);
    }
    return (Holds){
        .wire = {hop->offset, hop->offset + hop->window},
        .gate = {hop->offset - error, latest + occupation(problem, flow, link) + error},
        .queue = {ready - holds_queue_lead(problem, flow, link),
                  latest + holds_queue_trail(problem, flow, link, hop->waits)},
    };
}

Nanos holds_past_gate(const Problem *problem, const Flow *flow, const Hop *hop) {
    Holds holds = holds_of_hop(problem, flow, hop);
    return holds.wire.end - holds.gate.end;
}

static bool waits_soundly(const Problem *problem, const Flow *flow, const Hop *hop, Nanos period) {
    Flow room;
    flow = flow_as_rest(flow, hop->is_rest, &room);
    const Hop *parent = hop - hop->back;
    Ready ready = timing_forwarded(problem, flow, timing_start_on(problem, flow, parent),
                                   parent->link, hop->link);
    Interval queue = holds_of_hop(problem, flow, hop).queue;
    return timing_may_wait(problem, flow, hop->link) &&
           hop->offset >= timing_first_opening(problem, ready) &&
           timing_held(problem, ready, hop->link, hop->offset).waited <= flow->max_wait &&
           queue.end - queue.start <= period;
}

/* One of a flow's own holds, which starts within its period. */
typedef struct {
    LinkId link;
    bool is_exclusive; /* else it may meet others that are not */
    Interval time;
} OwnHold;

static int by_link_and_start(const void *left, const void *right) {
    const OwnHold *a = left;
    const OwnHold *b = right;
    return a->link != b->link ? COMPARE(a->link, b->link) : COMPARE(a->time.start, b->time.start);
}

/* For the sorted holds of one link. It goes twice round the period. */
static bool stay_apart(const OwnHold *holds, size_t count, Nanos period) {
    Nanos reach[2] = {-UNLIMITED, -UNLIMITED}; /* of the exclusive holds, and of all */
    for (size_t i = 0; count > 1 && i < 2 * count; i++) {
        const OwnHold *hold = &holds[i % count];
        Nanos lap = i < count ? 0 : period;
        if (lap + hold->time.start < reach[hold->is_exclusive]) {
            return false;
        }
        reach[0] = hold->is_exclusive ? max64(reach[0], lap + hold->time.end) : reach[0];
        reach[1] = max64(reach[1], lap + hold->time.end);
    }
    return true;
}

/* Whether the route's copies and instances keep out of each other's way, in queues or on wires. */
static bool frames_stay_apart(const Problem *problem, const Flow *flow, const Route *route,
                              bool in_queues) {
    Nanos period = route_period(flow, route);
    OwnHold *own = MEM_ARRAY(OwnHold, route->hop_count);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        Interval time = in_queues ? holds_of_hop(problem, flow, hop).queue
                                  : (Interval){hop->offset, hop->offset + hop->window};
        Nanos start = floor_mod(time.start, period);
        own[i] =
            (OwnHold){hop->link, !in_queues || hop->waits, {start, start + time.end - time.start}};
    }
    qsort(own, route->hop_count, sizeof *own, by_link_and_start);
    bool are_apart = true;
    for (size_t first = 0, end = 0; are_apart && first < route->hop_count; first = end) {
        while (end < route->hop_count && own[end].link == own[first].link) {
            end++;
        }
        are_apart = stay_apart(own + first, end - first, period);
    }
    free(own);
    return are_apart;
}

bool holds_are_sound(const Problem *problem, const Flow *flow, const Route *route) {
    Nanos period = route_period(flow, route);
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (hop->window > period || (hop->waits && !waits_soundly(problem, flow, hop, period))) {
            return false;
        }
    }
    return (flow->redundancy == 1 && !route->messages) ||
           (frames_stay_apart(problem, flow, route, false) &&
            (!route_has_waits(route) || frames_stay_apart(problem, flow, route, true)));
}

Interval holds_shut_after(const Schedule *schedule, size_t index) {
    Nanos end = index + 1 < schedule->open_count ? schedule->open[index + 1].start
                                                 : schedule->open[0].start + schedule->cycle;
    return (Interval){schedule->open[index].end, end};
}

Interval holds_between_openings(const Problem *problem, LinkId link, size_t index) {
    Interval shut = holds_shut_after(&problem->schedules[problem->links[link].schedule], index);
    shut.end += shut.start < shut.end ? timing_overrun(problem, link) : 0;
    return shut;
}

/* That time, widened so that the gates of the next window are open. */
static Interval shut_after(const Problem *problem, LinkId link, size_t index) {
    Interval shut = holds_between_openings(problem, link, index);
    if (shut.start == shut.end) {
        return (Interval){0, 0};
    }
    return (Interval){shut.start,
                      round_up(shut.end + timing_clearance(problem, link), problem->tick)};
}

PortHolds holds_of_schedule(const Problem *problem, LinkId link, Arena *arena) {
    if (problem->links[link].schedule == NONE) {
        return (PortHolds){0};
    }
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos cycle = schedule->cycle;
    Interval *shut = ARENA_ARRAY(arena, Interval, schedule->open_count + 1);
    size_t count = 0;
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval next = shut_after(problem, link, i);
        if (count > 0 && next.start < next.end && next.start <= shut[count - 1].end) {
            shut[count - 1].end = next.end;
        } else if (next.start < next.end) {
            shut[count++] = next;
        }
    }
    for (; count > 1 && shut[count - 1].end >= shut[0].start + cycle; shut++, count--) {
        shut[count - 1].end = max64(shut[count - 1].end, shut[0].end + cycle);
    }
    if (schedule->open_count == 0 || (count == 1 && shut[0].end - shut[0].start >= cycle)) {
        shut[0] = (Interval){0, cycle};
        count = 1;
    }
    if (count > 0 && shut[count - 1].start == cycle) {
        shut[count - 1] = (Interval){0, shut[count - 1].end - cycle};
    }
    return (PortHolds){cycle, shut, count};
}

Nanos holds_hyper_cycle(const Problem *problem) {
    Nanos hyper_cycle = problem->tick;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        Nanos longer = capped_lcm(hyper_cycle, max64(1, flow_period(&problem->flows[flow])));
        hyper_cycle = longer <= MAX_TIME ? longer : hyper_cycle;
    }
    return hyper_cycle;
}

/* Takes a divisor of the hyper-cycle as the gap's cycle, if a list of that cycle fits the port. */
static void offer_cycle(const Link *port, Nanos cycle, Nanos *longest, Nanos *common) {
    if (capped_lcm(cycle, port->gate_step) <= port->max_gate_cycle) {
        *longest = max64(*longest, cycle);
        *common = capped_lcm(*common, cycle);
    }
}

GapHold holds_of_free_gap(const Problem *problem, LinkId link, Nanos hyper_cycle) {
    const Link *port = &problem->links[link];
    Nanos tick = problem->tick;
    Nanos longest = tick;
    Nanos common = tick;
    offer_cycle(port, hyper_cycle, &longest, &common);
    int64_t ticks = hyper_cycle / tick;
    for (int64_t divisor = 1; longest < hyper_cycle && divisor <= ticks / divisor; divisor++) {
        if (ticks % divisor == 0) {
            offer_cycle(port, divisor * tick, &longest, &common);
            offer_cycle(port, hyper_cycle / divisor, &longest, &common);
        }
    }
    Nanos window = round_up(port->free_gap, port->gate_step) + timing_overrun(problem, link) +
                   timing_step_slack(problem, link) + timing_clearance(problem, link);
    return (GapHold){longest, round_up(window, tick), longest == common};
}
