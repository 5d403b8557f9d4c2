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
    return hop->window - timing_window(problem, flow, hop->link) +
           occupation(problem, flow, hop->link);
}

Holds holds_of_hop(const Problem *problem, const Flow *flow, const Hop *hop) {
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

static bool waits_soundly(const Problem *problem, const Flow *flow, const Hop *hop) {
    const Hop *parent = hop - hop->back;
    Ready ready = timing_forwarded(problem, flow, timing_start_on(problem, flow, parent),
                                   parent->link, hop->link);
    Interval queue = holds_of_hop(problem, flow, hop).queue;
    return timing_may_wait(problem, flow, hop->link) &&
           hop->offset >= timing_first_opening(problem, ready) &&
           timing_held(problem, ready, hop->link, hop->offset).waited <= flow->max_wait &&
           queue.end - queue.start <= flow->cycle;
}

static bool intervals_collide(Interval a, Interval b, Nanos cycle) {
    return windows_collide(a.start, a.end - a.start, b.start, b.end - b.start, cycle);
}

static bool copies_collide(const Problem *problem, const Flow *flow, const Hop *a, const Hop *b) {
    Holds one = holds_of_hop(problem, flow, a);
    Holds other = holds_of_hop(problem, flow, b);
    return intervals_collide(one.wire, other.wire, flow->cycle) ||
           ((a->waits || b->waits) && intervals_collide(one.queue, other.queue, flow->cycle));
}

static bool copies_stay_apart(const Problem *problem, const Flow *flow, const Route *route) {
    VEC(int64_t) keys = {0}; /* the link above the hop's index */
    for (uint32_t i = 0; i < route->hop_count; i++) {
        VEC_PUSH(&keys, (int64_t)route->hops[i].link << 32 | i);
    }
    VEC_SORT(&keys, compare_int64);
    bool apart = true;
    for (size_t i = 0; apart && i < keys.count; i++) {
        for (size_t j = i + 1; j < keys.count && keys.items[j] >> 32 == keys.items[i] >> 32; j++) {
            apart &= !copies_collide(problem, flow, &route->hops[(uint32_t)keys.items[i]],
                                     &route->hops[(uint32_t)keys.items[j]]);
        }
    }
    VEC_FREE(&keys);
    return apart;
}

bool holds_are_sound(const Problem *problem, const Flow *flow, const Route *route) {
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (hop->window > flow->cycle || (hop->waits && !waits_soundly(problem, flow, hop))) {
            return false;
        }
    }
    return flow->redundancy == 1 || copies_stay_apart(problem, flow, route);
}

Interval holds_between_openings(const Problem *problem, LinkId link, size_t index) {
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos start = schedule->open[index].end;
    Nanos end = index + 1 < schedule->open_count ? schedule->open[index + 1].start
                                                 : schedule->open[0].start + schedule->cycle;
    return (Interval){start, start < end ? end + timing_overrun(problem, link) : end};
}

/* That time, widened so that the gates of the next window are open. */
static Interval shut_after(const Problem *problem, LinkId link, size_t index) {
    Interval shut = holds_between_openings(problem, link, index);
    if (shut.start == shut.end) {
        return (Interval){0, 0};
    }
    return (Interval){shut.start - shut.start % problem->tick,
                      round_up(shut.end + timing_clearance(problem, link), problem->tick)};
}

static bool is_open_for(const Problem *problem, LinkId link, Interval gate, Nanos cycle) {
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos period = gcd64(cycle, schedule->cycle);
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval shut = holds_between_openings(problem, link, i);
        if (shut.start < shut.end && intervals_collide(gate, shut, period)) {
            return false;
        }
    }
    return schedule->open_count > 0;
}

bool holds_keep_schedules(const Problem *problem, const Flow *flow, const Placement *placement) {
    const Route *route = &placement->route;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (problem->links[hop->link].schedule == NONE) {
            continue;
        }
        Interval gate = holds_of_hop(problem, flow, hop).gate;
        gate = (Interval){placement->phase + gate.start, placement->phase + gate.end};
        if (!is_open_for(problem, hop->link, gate, flow->cycle)) {
            return false;
        }
    }
    return true;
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
        Nanos longer = capped_lcm(hyper_cycle, max64(1, problem->flows[flow].cycle));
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
