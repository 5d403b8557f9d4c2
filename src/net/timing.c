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

static Nanos frame_time(const Problem *problem, const Flow *flow, LinkId link, int64_t overhead) {
    return flow->duration
               ? flow->duration
               : transmission_time(flow->size_bits + overhead, problem->links[link].rate);
}

Nanos timing_receive(const Problem *problem, const Flow *flow, LinkId link) {
    return frame_time(problem, flow, link, problem->preamble_bits);
}

Nanos timing_slot(const Problem *problem, const Flow *flow, LinkId link) {
    return frame_time(problem, flow, link, problem->preamble_bits + problem->gap_bits);
}

Nanos timing_length(const Problem *problem, const Flow *flow, LinkId link) {
    return min64(flow->frames * timing_slot(problem, flow, link), MAX_TIME + 1);
}

Nanos timing_window(const Problem *problem, const Flow *flow, LinkId link) {
    return round_up(timing_length(problem, flow, link), problem->tick);
}

Nanos timing_hop(const Problem *problem, const Flow *flow, LinkId in, LinkId out) {
    const Link *link = &problem->links[in];
    const Node *bridge = &problem->nodes[link->to];
    Nanos ready = timing_receive(problem, flow, in);
    /* A faster link would run out of bits to send, so it waits for the whole frame. */
    int64_t next_rate = problem->links[out].rate;
    if (bridge->cut_through_bits && next_rate > 0 && next_rate <= link->rate) {
        ready = min64(ready, transmission_time(bridge->cut_through_bits, link->rate));
    }
    return round_up(link->propagation + ready + bridge->processing, problem->tick);
}

Nanos timing_tail(const Problem *problem, const Flow *flow, LinkId last) {
    Nanos train = min64((flow->frames - 1) * timing_slot(problem, flow, last), MAX_TIME + 1);
    return problem->nodes[flow->source].send_delay + train + timing_receive(problem, flow, last) +
           problem->links[last].propagation + problem->nodes[flow->destination].receive_delay;
}

static bool lies_on(IdList route, const Link *link) {
    for (uint32_t i = 0; i + 1 < route.count; i++) {
        if (route.ids[i] == link->from) {
            return route.ids[i + 1] == link->to;
        }
    }
    return false;
}

bool timing_may_use(const Problem *problem, const Flow *flow, LinkId link) {
    const Link *wire = &problem->links[link];
    bool first = wire->from == flow->source;
    if (wire->to == flow->source || wire->from == flow->destination ||
        (!first && !problem->nodes[wire->from].is_bridge) ||
        (wire->to != flow->destination && !problem->nodes[wire->to].is_bridge) ||
        (flow->route.count > 0 && !lies_on(flow->route, wire))) {
        return false;
    }
    Nanos earliest = first && flow->phase != FREE_PHASE ? flow->phase : 0;
    return earliest + timing_window(problem, flow, link) <= flow->cycle;
}

bool timing_may_step(const Problem *problem, const Flow *flow, LinkId in, LinkId out) {
    return flow->frames == 1 || timing_slot(problem, flow, in) <= timing_slot(problem, flow, out);
}

Route timing_route(const Problem *problem, const Flow *flow, IdList links, Arena *arena) {
    assert(links.count > 0);
    Hop *hops = ARENA_ARRAY(arena, Hop, links.count);
    Nanos offset = 0;
    for (uint32_t i = 0; i < links.count; i++) {
        offset += i > 0 ? timing_hop(problem, flow, links.ids[i - 1], links.ids[i]) : 0;
        hops[i] = (Hop){links.ids[i], offset, timing_window(problem, flow, links.ids[i])};
    }
    return (Route){hops, links.count,
                   offset + timing_tail(problem, flow, links.ids[links.count - 1])};
}

bool timing_allows_phase(const Problem *problem, const Flow *flow, const Route *route,
                         Nanos phase) {
    if (phase < 0 || phase >= flow->cycle || phase % problem->tick != 0 ||
        (flow->phase != FREE_PHASE && phase != flow->phase)) {
        return false;
    }
    uint32_t unwrapped = problem->wrap ? 1 : route->hop_count;
    for (uint32_t i = 0; i < unwrapped; i++) {
        if ((phase + route->hops[i].offset) % flow->cycle + route->hops[i].window > flow->cycle) {
            return false;
        }
    }
    return true;
}

bool same_route(const Route *a, const Route *b) {
    bool same = a->hop_count == b->hop_count;
    for (uint32_t i = 0; same && i < a->hop_count; i++) {
        same = a->hops[i].link == b->hops[i].link;
    }
    return same;
}
