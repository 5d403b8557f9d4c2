#include "net/timing.h"

#include <assert.h>

Nanos transmission_time(int64_t bits, int64_t rate) {
    assert(bits >= 0 && rate > 0);
    int64_t scaled = 0;
    if (checked_mul(bits, NANOS_PER_SECOND, &scaled)) {
        return min64(ceil_div(scaled, rate), MAX_TIME + 1);
    }
    Wide time = ((Wide)bits * NANOS_PER_SECOND + rate - 1) / rate;
    return time > MAX_TIME ? MAX_TIME + 1 : (Nanos)time;
}

static Nanos frame_time(const Problem *problem, const Flow *flow, LinkId link, int64_t bits) {
    return flow->duration
               ? flow->duration
               : transmission_time(bits + problem->preamble_bits, problem->links[link].rate);
}

Nanos timing_receive(const Problem *problem, const Flow *flow, LinkId link) {
    return frame_time(problem, flow, link, flow->size_bits);
}

Nanos timing_slot(const Problem *problem, const Flow *flow, LinkId link) {
    return frame_time(problem, flow, link, flow->size_bits + problem->gap_bits);
}

static Nanos frames_time(const Problem *problem, const Flow *flow, LinkId link, int64_t frames) {
    Nanos slot = timing_slot(problem, flow, link);
    if (frames == 1) {
        return slot;
    }
    Nanos last = frame_time(problem, flow, link, flow_last_bits(flow) + problem->gap_bits);
    return min64((frames - 1) * slot + last, MAX_TIME + 1);
}

Nanos timing_length(const Problem *problem, const Flow *flow, LinkId link) {
    return frames_time(problem, flow, link, flow_train(flow));
}

Nanos timing_burst(const Problem *problem, const Flow *flow, LinkId link) {
    return frames_time(problem, flow, link, flow->frames);
}

Nanos timing_window(const Problem *problem, const Flow *flow, LinkId link) {
    return round_up(problem->links[link].margin + timing_length(problem, flow, link) +
                        timing_clearance(problem, link),
                    problem->tick);
}

Nanos timing_step_slack(const Problem *problem, LinkId link) {
    Nanos step = problem->links[link].gate_step;
    return step == 1 ? 0 : step - gcd64(step, problem->tick);
}

Nanos timing_opening_slack(const Problem *problem, LinkId link) {
    if (problem->links[link].schedule == NONE) {
        return timing_step_slack(problem, link);
    }
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos slack = 0;
    for (size_t i = 0; i < schedule->open_count && slack < problem->tick - 1; i++) {
        slack = max64(slack, schedule->open[i].start % problem->tick);
    }
    return slack;
}

Nanos timing_overrun(const Problem *problem, LinkId link) {
    const Link *port = &problem->links[link];
    bool has_others = port->best_effort_bits > 0 || problem->unscheduled_bits > 0;
    return problem->version > 1 && port->rate > 0 && has_others
               ? transmission_time(problem->gap_bits, port->rate)
               : 0;
}

bool timing_links_alike(const Problem *problem, LinkId one, LinkId other) {
    const Link *a = &problem->links[one];
    const Link *b = &problem->links[other];
    const Node *after_a = &problem->nodes[a->to];
    const Node *after_b = &problem->nodes[b->to];
    return a->rate == b->rate && a->propagation == b->propagation && a->margin == b->margin &&
           timing_clearance(problem, one) == timing_clearance(problem, other) &&
           after_a->processing == after_b->processing &&
           after_a->processing_jitter == after_b->processing_jitter &&
           after_a->cut_through_bits == after_b->cut_through_bits;
}

/* From the start of a frame of `bits` on `in` until it is ready on `out`, with no jitter. */
static Nanos forwarding_time(const Problem *problem, const Flow *flow, int64_t bits, LinkId in,
                             LinkId out) {
    const Link *link = &problem->links[in];
    const Node *bridge = &problem->nodes[link->to];
    Nanos ready = frame_time(problem, flow, in, bits);
    if (bridge->cut_through_bits) {
        /* A faster link would run out of bits to send, so it waits for the whole frame. */
        int64_t next_rate = problem->links[out].rate;
        if (next_rate > 0 && next_rate <= link->rate) {
            ready = min64(ready, transmission_time(bridge->cut_through_bits, link->rate));
        }
    }
    return link->propagation + ready + bridge->processing;
}

static Nanos greatest_hop(const Problem *problem, LinkId in, Nanos forwarding) {
    const Link *link = &problem->links[in];
    return round_up(link->margin + forwarding + problem->nodes[link->to].processing_jitter,
                    problem->tick);
}

/* In version 1 the gate holds back a frame that the tick makes early. */
static Nanos least_hop(const Problem *problem, Nanos forwarding) {
    Nanos rounded = round_up(forwarding, problem->tick);
    return problem->version == 1 || rounded == forwarding ? rounded : rounded - problem->tick;
}

Nanos timing_hop(const Problem *problem, const Flow *flow, LinkId in, LinkId out) {
    return greatest_hop(problem, in, forwarding_time(problem, flow, flow->size_bits, in, out));
}

Nanos timing_least_hop(const Problem *problem, const Flow *flow, LinkId in, LinkId out) {
    return least_hop(problem, forwarding_time(problem, flow, flow->min_size_bits, in, out));
}

/* From the start of the first frame of `bits` to the last bit of the last one. */
static Nanos train_time(const Problem *problem, const Flow *flow, LinkId link, int64_t bits) {
    int64_t frames = flow_train(flow);
    Nanos ahead = frames == 1 ? 0 : frame_time(problem, flow, link, bits + problem->gap_bits);
    int64_t last = frames == 1 ? bits : min64(bits, flow_last_bits(flow));
    return min64((frames - 1) * ahead, MAX_TIME + 1) + frame_time(problem, flow, link, last);
}

static Nanos delivery_time(const Problem *problem, const Flow *flow, LinkId last) {
    const Link *link = &problem->links[last];
    return problem->nodes[flow->source].send_delay + link->margin +
           train_time(problem, flow, last, flow->size_bits) + link->propagation +
           problem->nodes[link->to].receive_delay;
}

Nanos timing_tail(const Problem *problem, const Flow *flow, LinkId last) {
    return timing_send_spread(problem, flow) + delivery_time(problem, flow, last);
}

Nanos timing_tail_jitter(const Problem *problem, const Flow *flow, LinkId last) {
    Nanos margin = problem->links[last].margin;
    if (flow->min_size_bits == flow->size_bits) {
        return margin;
    }
    return margin + train_time(problem, flow, last, flow->size_bits) -
           train_time(problem, flow, last, flow->min_size_bits);
}

Ready timing_sent(const Problem *problem, const Flow *flow, Nanos send_time) {
    return (Ready){.earliest = send_time, .latest = send_time + timing_send_spread(problem, flow)};
}

Ready timing_forwarded(const Problem *problem, const Flow *flow, Ready start, LinkId in,
                       LinkId out) {
    Nanos forwarding = forwarding_time(problem, flow, flow->size_bits, in, out);
    start.latest += greatest_hop(problem, in, forwarding);
    if (flow->min_size_bits != flow->size_bits) {
        forwarding = forwarding_time(problem, flow, flow->min_size_bits, in, out);
    }
    start.earliest += least_hop(problem, forwarding);
    return start;
}

bool timing_may_wait(const Problem *problem, const Flow *flow, LinkId link) {
    const Link *wire = &problem->links[link];
    return flow->max_wait > 0 && wire->from != flow->source;
}

Ready timing_held(const Problem *problem, Ready ready, LinkId link, Nanos opening) {
    /* A list of ours shuts other traffic out before the opening, and an installed one does not. */
    Nanos overrun = problem->links[link].schedule == NONE ? 0 : timing_overrun(problem, link);
    Nanos latest = opening + round_up(timing_opening_slack(problem, link) + overrun, problem->tick);
    return (Ready){.earliest = opening,
                   .latest = latest,
                   .waited = ready.waited + latest - ready.earliest + problem->sync_error,
                   .is_retimed = true};
}

Delivery timing_delivery(const Problem *problem, const Flow *flow, Ready start, LinkId last) {
    Nanos clock_error = start.is_retimed ? problem->sync_error : 0;
    return (Delivery){start.latest + delivery_time(problem, flow, last) + clock_error,
                      start.latest - start.earliest + timing_tail_jitter(problem, flow, last) +
                          2 * clock_error};
}

Hop timing_hop_at(const Problem *problem, const Flow *flow, LinkId link, Ready start) {
    return (Hop){.link = link,
                 .offset = start.earliest,
                 .window = start.latest - start.earliest + timing_window(problem, flow, link)};
}

static void deliver(const Problem *problem, const Flow *flow, Ready start, LinkId last,
                    Route *route) {
    Delivery delivery = timing_delivery(problem, flow, start, last);
    route->latency = max64(route->latency, delivery.latest);
    route->jitter = max64(route->jitter, delivery.jitter);
}

static Ready start_of_leg(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t index,
                          const Ready *starts) {
    const Leg *leg = &legs[index];
    if (leg->parent == NONE) {
        return timing_sent(problem, flow, leg->start);
    }
    Ready ready =
        timing_forwarded(problem, flow, starts[leg->parent], legs[leg->parent].link, leg->link);
    return leg->start == PASSES ? ready : timing_held(problem, ready, leg->link, leg->start);
}

Route timing_tree_into(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                       Hop *hops) {
    enum { FEW_LEGS = 64, BACK_MASK = (1 << 24) - 1, COPY_MASK = (1 << 6) - 1 };
    Ready few[FEW_LEGS];
    Ready *starts = count <= FEW_LEGS ? few : MEM_ARRAY(Ready, count);
    Route route = {hops, count, .priority = priority_highest(flow_priorities(problem, flow))};
    for (uint32_t i = 0; i < count; i++) {
        const Leg *leg = &legs[i];
        assert(leg->parent == NONE || leg->parent < i);
        starts[i] = start_of_leg(problem, flow, legs, i, starts);
        hops[i] = timing_hop_at(problem, flow, leg->link, starts[i]);
        hops[i].back = (leg->parent == NONE ? 0 : i - leg->parent) & BACK_MASK;
        hops[i].copy = leg->copy & COPY_MASK;
        hops[i].waits = leg->parent != NONE && leg->start != PASSES;
        if (flow_has_listener(flow, problem->links[leg->link].to)) {
            deliver(problem, flow, starts[i], leg->link, &route);
        }
    }
    if (starts != few) {
        free(starts);
    }
    return route;
}

Route timing_tree(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                  Arena *arena) {
    return timing_tree_into(problem, flow, legs, count, ARENA_ARRAY(arena, Hop, count));
}

Route timing_route(const Problem *problem, const Flow *flow, IdList links, Arena *arena) {
    assert(links.count > 0);
    Hop *hops = ARENA_ARRAY(arena, Hop, links.count);
    Ready start = timing_sent(problem, flow, 0);
    hops[0] = timing_hop_at(problem, flow, links.ids[0], start);
    for (uint32_t i = 1; i < links.count; i++) {
        start = timing_forwarded(problem, flow, start, links.ids[i - 1], links.ids[i]);
        hops[i] = timing_hop_at(problem, flow, links.ids[i], start);
        hops[i].back = 1;
    }
    Route route = {hops, links.count, .priority = priority_highest(flow_priorities(problem, flow))};
    deliver(problem, flow, start, links.ids[links.count - 1], &route);
    return route;
}

Leg timing_leg_of(const Route *route, uint32_t index) {
    const Hop *hop = &route->hops[index];
    return (Leg){hop->link, hop->back ? index - hop->back : NONE, hop->copy,
                 hop->back && !hop->waits ? PASSES : hop->offset};
}

static Nanos latest_start(const Problem *problem, const Flow *flow, const Hop *hop) {
    return hop->offset + hop->window - timing_window(problem, flow, hop->link);
}

Ready timing_start_on(const Problem *problem, const Flow *flow, const Hop *hop) {
    Flow room;
    flow = flow_as_rest(flow, hop->is_rest, &room);
    Ready start = {.earliest = hop->offset, .latest = latest_start(problem, flow, hop)};
    for (; flow->max_wait > 0 && hop->back; hop = hop_parent(hop)) {
        if (hop->waits) {
            const Hop *parent = hop_parent(hop);
            Nanos ready = parent->offset + timing_least_hop(problem, flow, parent->link, hop->link);
            start.waited += latest_start(problem, flow, hop) - ready + problem->sync_error;
            start.is_retimed = true;
        }
    }
    return start;
}
