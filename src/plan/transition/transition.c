#include "plan/transition/transition.h"

#include "plan/transition/codes.h"

bool transition_is_home(const Transition *transition, FlowId flow, const Placement *placement) {
    const Placement *home = &transition->flows[flow].home;
    return is_placed(home) && placement->phase == home->phase &&
           same_route(&placement->route, &home->route);
}

Nanos transition_shift(const Transition *transition, FlowId flow, const Placement *placement) {
    const PlanFlow *old = transition->flows[flow].old;
    return placement->phase + placement->route.latency - (old->hops[0].start + old->latency);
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
    Wide unshifted = -transition_shift(transition, id, &(Placement){*route, 0});
    Wide start = unshifted - most_advance(flow);
    Wide end = unshifted + (flow->max_affected > 0 ? flow->max_shift : 0) + 1;
    return (Interval){start > 0 ? (Nanos)start : 0, end < flow->cycle ? (Nanos)end : flow->cycle};
}

/* Adds the phases at which some frame of the hop, from cycle 0 on, overlaps an old frame. */
static void add_meetings(const Transition *transition, const Hop *hop, Nanos cycle,
                         Intervals *meetings) {
    const uint32_t *first = &transition->first_in_flight[hop->link];
    for (uint32_t i = first[0]; i < first[1]; i++) {
        Interval frame = transition->in_flight[i];
        Interval met = {frame.start - hop->offset - hop->window + 1, frame.end - hop->offset};
        for (Nanos back = max64(0, met.start) / cycle * cycle; back < met.end; back += cycle) {
            VEC_PUSH(meetings, (Interval){met.start - back, met.end - back});
            if (met.start <= back && met.end - back >= cycle) {
                return; /* every phase */
            }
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
    for (uint32_t i = 0; i < route->hop_count; i++) {
        add_meetings(transition, &route->hops[i], flow->cycle, &meetings);
    }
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
    Nanos cycle = transition->problem->flows[flow].cycle;
    Nanos delay = 0;
    for (uint32_t h = 0; h < placement->route.hop_count; h++) {
        const Hop *hop = &placement->route.hops[h];
        Nanos start = placement->phase + hop->offset;
        const uint32_t *first = &transition->first_in_flight[hop->link];
        for (uint32_t i = first[0]; i < first[1]; i++) {
            Interval frame = transition->in_flight[i];
            /* The last cycle whose window opens before the old frame ends. */
            Nanos last = floor_div(frame.end - 1 - start, cycle) * cycle;
            if (start + last + hop->window > frame.start) {
                delay = max64(delay, last + cycle);
            }
        }
    }
    return delay;
}

Nanos plan_common_period(const Plan *plan, Nanos period) {
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        period = capped_lcm(period, plan->flows[i].cycle);
    }
    return period;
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
        planned->shift = transition_shift(transition, flow, placement);
        planned->frames_affected = frames_affected(planned->shift, planned->cycle);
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
    Nanos length = transition->drained;
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        length = max64(length, plan->flows[i].start_delay);
    }
    return length;
}
