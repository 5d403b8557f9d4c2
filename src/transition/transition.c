#include "transition/transition.h"

#include "net/holds.h"
#include "transition/codes.h"
#include "transition/listeners.h"

bool transition_is_home(const Transition *transition, FlowId flow, const Placement *placement) {
    const Placement *home = &transition->flows[flow].home;
    bool is_home = is_placed(home) && placement->phase == home->phase &&
                   placement->route.priority == home->route.priority &&
                   same_route(&placement->route, &home->route);
    for (uint32_t i = 0; is_home && i < home->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        const Hop *old = &home->route.hops[i];
        is_home = hop->offset == old->offset && hop->waits == old->waits && hop->copy == old->copy;
    }
    return is_home;
}

/* Over the listeners that stay. */
typedef struct {
    Nanos least;
    Nanos most;
} Shifts;

static Shifts shifts_of(const Transition *transition, FlowId id, const Placement *placement) {
    const Standing *standing = &transition->flows[id];
    const Flow *flow = &transition->problem->flows[id];
    Arena arena = {0};
    const PlanListener *listeners = &(PlanListener){.latency = placement->route.latency};
    if (flow->listeners.count > 1) {
        listeners = plan_listeners(transition->problem, flow, &placement->route, &arena);
    }
    Shifts shifts = {UNLIMITED, -UNLIMITED};
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        if (standing->arrivals[i] != NOT_SERVED) {
            Nanos shift = placement->phase + listeners[i].latency - standing->arrivals[i];
            shifts = (Shifts){min64(shifts.least, shift), max64(shifts.most, shift)};
        }
    }
    arena_free(&arena);
    if (shifts.least > shifts.most) { /* none stays */
        shifts.least = shifts.most = placement->phase + placement->route.latency -
                                     plan_phase(standing->old) - standing->old->latency;
    }
    return shifts;
}

static Nanos furthest(Shifts shifts) {
    return -shifts.least > shifts.most ? shifts.least : shifts.most;
}

Nanos transition_shift(const Transition *transition, FlowId flow, const Placement *placement) {
    return furthest(shifts_of(transition, flow, placement));
}

int64_t frames_affected(Nanos shift, Nanos cycle) {
    return shift > 0 ? 1 : -shift / cycle + ceil_div(-shift, cycle);
}

/* How much earlier the frames may arrive: frames_affected, solved for the shift. */
static Nanos most_advance(const Flow *flow) {
    int64_t most = flow->max_affected;
    Nanos by_count = capped_mul(most / 2 + most % 2, flow->cycle);
    return min64(flow->max_shift, by_count == UNLIMITED ? UNLIMITED : by_count - most % 2);
}

/* The phases that keep to max_shift and max_affected. */
static Interval shift_range(const Transition *transition, FlowId id, const Route *route) {
    const Flow *flow = &transition->problem->flows[id];
    Shifts shifts = shifts_of(transition, id, &(Placement){*route, 0});
    Wide start = -(Wide)shifts.least - most_advance(flow);
    Wide end = -(Wide)shifts.most + (flow->max_affected > 0 ? flow->max_shift : 0) + 1;
    return (Interval){start > 0 ? (Nanos)start : 0, end < flow->cycle ? (Nanos)end : flow->cycle};
}

/* Adds when a frame would have to be sent for its hold to overlap the old one, unless that is
 * before `from`. */
static void add_meeting(Interval hold, Interval old, Nanos from, Intervals *sendings) {
    if (old.end - hold.start > from) {
        VEC_PUSH(sendings, (Interval){old.start - hold.end + 1, old.end - hold.start});
    }
}

/* The times at which a frame that is sent on the route meets an old one, as ranges that end after
 * `from`. */
static Intervals barred_sendings(const Transition *transition, FlowId id, const Route *route,
                                 Nanos from) {
    const Problem *problem = transition->problem;
    Intervals sendings = {0};
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        const OldPort *port = &transition->in_flight.ports[hop->link];
        if (port->count == 0) {
            continue;
        }
        Holds holds = holds_of_hop(problem, &problem->flows[id], hop);
        for (uint32_t i = 0; from + holds.queue.start < port->end && i < port->count; i++) {
            const OldFrame *frame = &port->frames[i];
            add_meeting(holds.wire, frame->holds.wire, from, &sendings);
            if (old_frame_bars_queue(port, frame, route->priority, hop->waits)) {
                add_meeting(holds.queue, frame->holds.queue, from, &sendings);
            }
        }
    }
    return sendings;
}

/* Adds the phases at which the frame of some cycle from 0 on is sent within `barred`. */
static void add_phases(Interval barred, Nanos cycle, Intervals *phases) {
    for (Nanos back = max64(0, barred.start) / cycle * cycle; back < barred.end; back += cycle) {
        VEC_PUSH(phases, (Interval){barred.start - back, barred.end - back});
        if (barred.start <= back && barred.end - back >= cycle) {
            return; /* every phase */
        }
    }
}

static int compare_starts(const void *a, const void *b) {
    return COMPARE(((const Interval *)a)->start, ((const Interval *)b)->start);
}

void transition_moves(const Transition *transition, FlowId id, const Route *route,
                      Intervals *phases) {
    const Flow *flow = &transition->problem->flows[id];
    phases->count = 0;
    Interval range = shift_range(transition, id, route);
    if (flow->pinned || range.start >= range.end) {
        return;
    }
    Intervals meetings = {0};
    Intervals barred = barred_sendings(transition, id, route, range.start);
    for (size_t i = 0; i < barred.count; i++) {
        add_phases(barred.items[i], route_period(flow, route), &meetings);
    }
    VEC_FREE(&barred);
    VEC_PUSH(&meetings, (Interval){range.end, range.end});
    VEC_SORT(&meetings, compare_starts);
    Nanos from = range.start;
    for (size_t i = 0; i < meetings.count; i++) {
        Interval gap = {round_up(from, transition->problem->tick),
                        min64(meetings.items[i].start, range.end)};
        if (gap.start < gap.end) {
            VEC_PUSH(phases, gap);
        }
        from = max64(from, meetings.items[i].end);
    }
    VEC_FREE(&meetings);
}

Nanos transition_start_delay(const Transition *transition, FlowId flow,
                             const Placement *placement) {
    Nanos cycle = route_period(&transition->problem->flows[flow], &placement->route);
    Nanos delay = 0;
    Intervals barred = barred_sendings(transition, flow, &placement->route, placement->phase);
    for (size_t i = 0; i < barred.count; i++) {
        /* The last cycle whose frame is sent before the range ends. */
        Nanos last = (barred.items[i].end - 1 - placement->phase) / cycle * cycle;
        if (placement->phase + last >= barred.items[i].start) {
            delay = max64(delay, last + cycle);
        }
    }
    VEC_FREE(&barred);
    return delay;
}

Nanos plan_common_period(const Plan *plan, Nanos period) {
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        period = capped_lcm(period, plan_period(&plan->flows[i]));
    }
    return period;
}

static void annotate_move(const Transition *transition, const Placement *placement,
                          PlanFlow *planned) {
    Shifts shifts = shifts_of(transition, planned->flow, placement);
    planned->shift = furthest(shifts);
    planned->frames_affected = max64(frames_affected(shifts.least, planned->cycle),
                                     frames_affected(shifts.most, planned->cycle));
    const Nanos *arrivals = transition->flows[planned->flow].arrivals;
    for (uint32_t i = 0; i < planned->listener_count; i++) {
        PlanListener *listener = &planned->listeners[i];
        listener->is_moved = arrivals[i] != NOT_SERVED;
        listener->shift =
            listener->is_moved ? placement->phase + listener->latency - arrivals[i] : 0;
    }
}

static void annotate_flow(const Transition *transition, const Placement *placement,
                          PlanFlow *planned) {
    FlowId flow = planned->flow;
    Role role = transition->flows[flow].role;
    if (role == ROLE_ACTIVE) {
        planned->is_moved = !transition_is_home(transition, flow, placement);
    } else {
        planned->is_new = true;
        planned->start_delay = transition_start_delay(transition, flow, placement);
        planned->is_moved = role == ROLE_DISPLACED && planned->start_delay == 0;
    }
    if (planned->is_moved) {
        annotate_move(transition, placement, planned);
    }
}

bool transition_annotate(const Transition *transition, const Answer *answer, Plan *plan,
                         Diag *diag) {
    /* With the new cycles in it, every flow of both plans keeps the network's one time origin. */
    Nanos period = plan_common_period(plan, plan_common_period(transition->old, 1));
    if (period == UNLIMITED) {
        diag_error(diag, E_NO_ACTIVATION, NO_SPAN,
                   "the cycles of the old and new plan never start together within 292 years");
        diag_help(diag, "choose cycles that are multiples of one another");
        return false;
    }
    plan->activation_period = period;
    for (PlanFlow *planned = plan->flows; planned < plan->flows + plan->flow_count; planned++) {
        annotate_flow(transition, &answer->placements[planned->flow], planned);
    }
    return true;
}

Nanos transition_length(const Transition *transition, const Plan *plan) {
    Nanos length = transition->in_flight.drained;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        length = max64(length, plan->flows[i].start_delay);
    }
    return length;
}
