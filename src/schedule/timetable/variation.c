#include "schedule/timetable/variation.h"

#include "net/instances.h"
#include "schedule/timetable/waits.h"

/* The arrays are by hop. */
typedef struct {
    const Problem *problem;
    const Flow *flow;
    Rng *rng;
    Nanos send[MAX_COPIES];
    Leg *legs;
    Ready *starts;
    Hop *hops;
} Draw;

Priority priority_drawn(PrioritySet set, Rng *rng) {
    unsigned left = set;
    for (uint64_t skipped = rng_below(rng, priority_count(set)); skipped > 0; skipped--) {
        left &= left - 1;
    }
    return (Priority)__builtin_ctz(left);
}

/* From 0 to `most` or the cycle, on the tick, and with short times as likely as long ones. */
static Nanos draw_time(const Draw *draw, Nanos most) {
    uint64_t ticks = (uint64_t)(max64(min64(most, draw->flow->cycle), 0) / draw->problem->tick);
    int bits = 64 - __builtin_clzll(ticks | 1);
    ticks >>= rng_below(draw->rng, (uint64_t)bits);
    return (Nanos)rng_below(draw->rng, ticks + 1) * draw->problem->tick;
}

static void draw_send_times(Draw *draw, Nanos slack) {
    uint32_t copies = draw->flow->redundancy;
    Nanos first = UNLIMITED;
    for (uint32_t copy = 0; copy < copies; copy++) {
        draw->send[copy] = copies > 1 ? draw_time(draw, slack) : 0;
        first = min64(first, draw->send[copy]);
    }
    for (uint32_t copy = 0; copy < copies; copy++) {
        draw->send[copy] -= first;
    }
}

/* Sets the leg's start, and returns when the frame then starts. */
static Ready draw_leg(const Draw *draw, Leg *leg, Nanos slack) {
    const Problem *problem = draw->problem;
    const Flow *flow = draw->flow;
    if (leg->parent == NONE) {
        leg->start = draw->send[leg->copy];
        return timing_sent(problem, flow, leg->start);
    }
    Ready ready = timing_forwarded(problem, flow, draw->starts[leg->parent],
                                   draw->legs[leg->parent].link, leg->link);
    Nanos opening = timing_first_opening(problem, ready);
    Nanos left = flow->max_wait - timing_held(problem, ready, leg->link, opening).waited;
    leg->start = PASSES;
    if (left < 0 || !timing_may_wait(problem, flow, leg->link) || rng_next(draw->rng) & 1) {
        return ready;
    }
    leg->start = opening + draw_time(draw, min64(left, slack));
    return timing_held(problem, ready, leg->link, leg->start);
}

static Route draw_route(Draw *draw, const Route *route) {
    Nanos slack = timing_latency_limit(draw->problem, draw->flow);
    draw_send_times(draw, slack);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        draw->legs[i] = timing_leg_of(route, i);
        draw->starts[i] = draw_leg(draw, &draw->legs[i], slack - route->latency);
    }
    return timing_tree_into(draw->problem, draw->flow, draw->legs, route->hop_count, draw->hops);
}

static bool has_phase(const Timetable *timetable, FlowId flow, const Route *route) {
    Interval phases = timetable_phase_range(timetable, flow, route);
    return phases.start < phases.end;
}

/* The first draw that keeps the flow's own rules; else the route as it is. */
static Route stretched(const Timetable *timetable, FlowId flow, const Route *route, Rng *rng,
                       Arena *arena) {
    Draw draw = {timetable->problem,
                 &timetable->problem->flows[flow],
                 rng,
                 .legs = MEM_ARRAY(Leg, route->hop_count),
                 .starts = MEM_ARRAY(Ready, route->hop_count),
                 .hops = MEM_ARRAY(Hop, route->hop_count)};
    Route chosen = *route;
    for (int draws = 0; draws < WAIT_DRAWS && chosen.hops == route->hops; draws++) {
        Route drawn = draw_route(&draw, route);
        if (has_phase(timetable, flow, &drawn) &&
            holds_are_sound(draw.problem, draw.flow, &drawn)) {
            chosen = drawn;
            chosen.hops = ARENA_COPY(arena, drawn.hops, drawn.hop_count);
        }
    }
    free(draw.legs);
    free(draw.starts);
    free(draw.hops);
    return chosen;
}

Route route_varied(const Timetable *timetable, FlowId flow, const Route *route, Rng *rng,
                   Arena *arena) {
    const Problem *problem = timetable->problem;
    const Flow *sender = &problem->flows[flow];
    if (route->messages) {
        return *route;
    }
    /* Random waits get a few flows out of a corner. Among many they only clutter the queues. */
    uint64_t flows = problem->flow_count;
    uint64_t once_in = 2 + (sender->phase == FREE_PHASE ? flows * flows / 32 : 0);
    bool is_drawn = flow_can_stretch(sender) &&
                    ((!flow_needs_instances(sender) && !has_phase(timetable, flow, route)) ||
                     rng_below(rng, once_in) == 0);
    Route varied = is_drawn ? stretched(timetable, flow, route, rng, arena) : *route;
    if (timetable->queues && (is_drawn || rng_next(rng) & 1)) {
        varied.priority = priority_drawn(flow_priorities(problem, sender), rng);
    }
    Route packed = instances_packed(problem, sender, &varied, arena);
    return packed.hop_count > 0 ? packed : varied;
}
