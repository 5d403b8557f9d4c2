#include "net/instances.h"

#include "net/holds.h"

#include <assert.h>

static uint32_t last_part_of(const Flow *flow, uint32_t message) {
    return (message + 1) * flow_parts(flow) - 1;
}

Delivery instances_delivery(const Problem *problem, const Flow *flow, const Route *route,
                            uint32_t hop) {
    Cycle cycle = flow_exact_cycle(flow);
    uint32_t tree_size = route_tree_size(flow, route);
    Wide latest = 0; /* both in 1 / cycle.count ns */
    Wide earliest = 0;
    for (uint32_t message = 0; message < max64(1, route->messages); message++) {
        size_t instance = route->messages ? last_part_of(flow, message) : 0;
        const Hop *last = &route->hops[instance * tree_size + hop];
        Flow room;
        Delivery delivery = timing_delivery(problem, flow_as_rest(flow, last->is_rest, &room),
                                            timing_start_on(problem, flow, last), last->link);
        Wide late = (Wide)delivery.latest * cycle.count - (Wide)message * cycle.span;
        Wide early = late - (Wide)delivery.jitter * cycle.count;
        latest = message == 0 || late > latest ? late : latest;
        earliest = message == 0 || early < earliest ? early : earliest;
    }
    return (Delivery){(Nanos)((latest + cycle.count - 1) / cycle.count),
                      (Nanos)((latest - earliest + cycle.count - 1) / cycle.count)};
}

static Route time_instance(const Problem *problem, const Flow *flow, uint32_t part, const Leg *legs,
                           uint32_t tree_size, Hop *hops) {
    bool is_rest = flow_part_is_rest(flow, part);
    Flow room;
    Route tree =
        timing_tree_into(problem, flow_as_rest(flow, is_rest, &room), legs, tree_size, hops);
    for (uint32_t i = 0; is_rest && i < tree_size; i++) {
        hops[i].is_rest = true;
    }
    return tree;
}

Route instances_timed(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t tree_size,
                      uint32_t messages, Hop *hops) {
    uint32_t parts = flow_parts(flow);
    uint32_t count = messages * parts;
    assert(0 < count && count <= MAX_INSTANCES);
    Route route = time_instance(problem, flow, 0, legs, tree_size, hops);
    if (count == 1) {
        return route;
    }
    for (uint32_t i = 1; i < count; i++) {
        size_t first = (size_t)i * tree_size;
        time_instance(problem, flow, i % parts, legs + first, tree_size, hops + first);
    }
    route.hop_count = count * tree_size;
    route.messages = (uint16_t)messages;
    route.latency = route.jitter = 0;
    for (uint32_t i = 0; i < tree_size; i++) {
        if (flow_has_listener(flow, problem->links[hops[i].link].to)) {
            Delivery delivery = instances_delivery(problem, flow, &route, i);
            route.latency = max64(route.latency, delivery.latest);
            route.jitter = max64(route.jitter, delivery.jitter);
        }
    }
    return route;
}

static void shift_legs(const Leg *legs, size_t count, Nanos shift, Leg *shifted) {
    for (size_t i = 0; i < count; i++) {
        shifted[i] = legs[i];
        shifted[i].start += legs[i].start == PASSES ? 0 : shift;
    }
}

Route instances_repeated(const Problem *problem, const Flow *flow, const Leg *legs,
                         uint32_t tree_size, Arena *arena) {
    uint32_t messages = flow_messages(flow);
    size_t each = (size_t)flow_parts(flow) * tree_size;
    Leg *all = MEM_ARRAY(Leg, each * messages);
    for (uint32_t message = 0; message < messages; message++) {
        shift_legs(legs, each, flow_ready_time(problem, flow, message), all + message * each);
    }
    Route route = instances_timed(problem, flow, all, tree_size, messages,
                                  ARENA_ARRAY(arena, Hop, each * messages));
    free(all);
    return route;
}

/* By how much `next` must start later to come after `before` on every link. */
static Nanos distance_behind(const Problem *problem, const Flow *flow, const Route *before,
                             const Route *next) {
    Nanos distance = 0;
    for (uint32_t i = 0; i < next->hop_count; i++) {
        const Hop *hop = &next->hops[i];
        Holds own = holds_of_hop(problem, flow, hop);
        uint32_t end = flow->redundancy > 1 ? before->hop_count : i + 1;
        for (uint32_t k = flow->redundancy > 1 ? 0 : i; k < end; k++) {
            const Hop *ahead = &before->hops[k];
            if (ahead->link == hop->link) {
                Holds other = holds_of_hop(problem, flow, ahead);
                distance = max64(distance, other.wire.end - own.wire.start);
                distance = hop->waits || ahead->waits
                               ? max64(distance, other.queue.end - own.queue.start)
                               : distance;
            }
        }
    }
    return distance;
}

static Nanos first_sending(const Route *instance) {
    Nanos first = UNLIMITED;
    for (const Hop *hop = instance->hops; hop < instance->hops + instance->hop_count; hop++) {
        first = hop->back ? first : min64(first, hop->offset);
    }
    return first;
}

/* The legs of one message: the tree's from time 0, and room for the further parts. Release them
 * with free(). */
static Leg *first_legs(const Flow *flow, const Route *tree) {
    Leg *legs = MEM_ARRAY(Leg, (size_t)tree->hop_count * flow_parts(flow));
    for (uint32_t i = 0; i < tree->hop_count; i++) {
        legs[i] = timing_leg_of(tree, i);
    }
    shift_legs(legs, tree->hop_count, -first_sending(tree), legs);
    return legs;
}

/* Takes the legs over. */
static Route repeat_if_sound(const Problem *problem, const Flow *flow, const Route *tree, Leg *legs,
                             Arena *arena) {
    Route route = instances_repeated(problem, flow, legs, tree->hop_count, arena);
    route.priority = tree->priority;
    free(legs);
    return holds_are_sound(problem, flow, &route) ? route : (Route){0};
}

Route instances_packed(const Problem *problem, const Flow *flow, const Route *tree, Arena *arena) {
    if (!flow_needs_instances(flow) || tree->messages) {
        return *tree;
    }
    uint32_t size = tree->hop_count;
    Leg *legs = first_legs(flow, tree);
    Hop *hops = MEM_ARRAY(Hop, 2 * (size_t)size);
    Route full = time_instance(problem, flow, 0, legs, size, hops);
    Nanos step = distance_behind(problem, flow, &full, &full);
    for (uint32_t part = 1; part < flow_parts(flow); part++) {
        if (flow_part_is_rest(flow, part)) {
            Route rest = time_instance(problem, flow, part, legs, size, hops + size);
            step = distance_behind(problem, flow, &full, &rest);
        }
        Leg *own = legs + (size_t)part * size;
        shift_legs(own - size, size, step, own);
    }
    free(hops);
    return repeat_if_sound(problem, flow, tree, legs, arena);
}

Route instances_spaced(const Problem *problem, const Flow *flow, const Route *tree, Cycle distance,
                       Arena *arena) {
    Leg *legs = first_legs(flow, tree);
    for (uint32_t part = 1; part < flow_parts(flow); part++) {
        shift_legs(legs, tree->hop_count, round_up(cycles_ceil(distance, part), problem->tick),
                   legs + (size_t)part * tree->hop_count);
    }
    return repeat_if_sound(problem, flow, tree, legs, arena);
}

static bool repeats_first_message(const Route *route, uint32_t message, Nanos shift) {
    uint32_t each = route->hop_count / route->messages;
    const Hop *own = route->hops + (size_t)message * each;
    bool repeats = true;
    for (uint32_t i = 0; i < each && repeats; i++) {
        repeats =
            own[i].offset == route->hops[i].offset + shift && own[i].waits == route->hops[i].waits;
    }
    return repeats;
}

bool instances_keep_cycle(const Problem *problem, const Flow *flow, const Route *route) {
    if (!route->messages) {
        return !flow_needs_instances(flow);
    }
    assert(flow->traffic);
    bool keeps = flow->traffic->is_flexible ? route->messages % flow_messages(flow) == 0
                                            : route->messages == flow_messages(flow);
    for (uint32_t message = 0; keeps && message < route->messages; message++) {
        Route first = route_instance(flow, route, message * flow_parts(flow));
        Nanos ready = flow_ready_time(problem, flow, message);
        Nanos sent = first_sending(&first);
        keeps = (flow_starts_on_time(flow) ? sent == ready : sent >= ready) &&
                (flow_may_vary(flow) || repeats_first_message(route, message, ready));
    }
    return keeps;
}

int64_t instances_further(const Flow *flow) {
    uint32_t parts = flow_parts(flow);
    return (int64_t)parts - 1 - flow_part_is_rest(flow, parts - 1);
}

Nanos instances_lag(const Problem *problem, const Flow *flow, LinkId link) {
    int64_t further = instances_further(flow);
    return further ? further * timing_window(problem, flow, link) : 0;
}

Nanos instances_wire_time(const Problem *problem, const Flow *flow, LinkId link, Nanos window) {
    Nanos time = window + instances_lag(problem, flow, link);
    if (flow_part_is_rest(flow, flow_parts(flow) - 1)) {
        Flow room;
        time += timing_window(problem, flow_as_rest(flow, true, &room), link);
    }
    return time;
}
