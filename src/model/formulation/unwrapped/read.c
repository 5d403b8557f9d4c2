/* read.c: from the model's values to a placement. */
#include "model/formulation/unwrapped/stages.h"
#include "net/instances.h"

#include <assert.h>

typedef VEC(Leg) Legs;

/* One flow, while its placement is read. */
typedef struct {
    const Formulation *formulation;
    const int64_t *values;
    const Flow *flow;
    Nanos phase;
    Legs legs;
    size_t tree; /* the first leg of the instance at hand, from which parents count */
} PlacementReading;

/* Appends the used links out of the node that `parent` leads to. False for a time that is none. */
static bool read_exits(PlacementReading *reading, const Copy *copy, uint32_t parent) {
    const Problem *problem = reading->formulation->problem;
    NodeId node = parent == NONE
                      ? reading->flow->source
                      : problem->links[reading->legs.items[reading->tree + parent].link].to;
    IdList out = problem->nodes[node].out;
    for (uint32_t i = 0; i < out.count; i++) {
        const LinkVisit *visit = find_visit(copy, out.ids[i]);
        if (!visit || !is_set(reading->values, visit->use->used)) {
            continue;
        }
        Leg leg = {out.ids[i], parent, visit->copy, PASSES};
        if (parent == NONE || (visit->waits != NONE && is_set(reading->values, visit->waits))) {
            leg.start =
                unwrapped_read_time(reading->formulation, reading->values, visit->earliest) -
                reading->phase;
            if (leg.start < 0) {
                return false;
            }
        }
        VEC_PUSH(&reading->legs, leg);
    }
    return true;
}

/* False unless the links reach each listener. More legs than visits go round in a loop. */
static bool read_copy(PlacementReading *reading, const Copy *copy) {
    const Problem *problem = reading->formulation->problem;
    size_t first = reading->legs.count;
    bool is_sound = read_exits(reading, copy, NONE);
    uint32_t reached = 0;
    for (size_t next = first; is_sound && next < reading->legs.count; next++) {
        reached +=
            flow_has_listener(reading->flow, problem->links[reading->legs.items[next].link].to);
        is_sound = read_exits(reading, copy, (uint32_t)(next - reading->tree)) &&
                   reading->legs.count - first <= copy->visit_count;
    }
    return is_sound && reached == reading->flow->listeners.count;
}

/* Whether the legs of each message come again, so many messages later. */
static bool repeats_after(const PlacementReading *reading, size_t each, uint32_t messages) {
    Nanos shift = cycles_floor(flow_exact_cycle(reading->flow), messages);
    const Leg *legs = reading->legs.items;
    for (size_t i = each * messages; i < reading->legs.count; i++) {
        Nanos earlier = legs[i - each * messages].start;
        if (legs[i].start != (earlier == PASSES ? PASSES : earlier + shift)) {
            return false;
        }
    }
    return true;
}

/* A plain route starts at its phase. */
static bool can_be_stated(const Route *route) {
    bool starts_at_once = route->messages > 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        starts_at_once |= route->hops[i].offset == 0;
    }
    return starts_at_once;
}

/* With the shortest period that the legs allow. */
static Route time_legs(const PlacementReading *reading, uint32_t instances, Arena *arena) {
    const Problem *problem = reading->formulation->problem;
    const Flow *flow = reading->flow;
    assert(instances > 0);
    uint32_t tree_size = (uint32_t)(reading->legs.count / instances);
    size_t each = (size_t)tree_size * flow_parts(flow);
    uint32_t all = instances / flow_parts(flow);
    Hop *hops = ARENA_ARRAY(arena, Hop, reading->legs.count);
    for (uint32_t messages = flow_messages(flow); messages < all; messages += flow_messages(flow)) {
        if (all % messages != 0 || !repeats_after(reading, each, messages)) {
            continue;
        }
        Route route =
            instances_timed(problem, flow, reading->legs.items, tree_size, messages, hops);
        if (can_be_stated(&route) && holds_are_sound(problem, flow, &route) &&
            timing_allows_phase(problem, flow, &route, reading->phase)) {
            return route;
        }
    }
    return instances_timed(problem, flow, reading->legs.items, tree_size, all, hops);
}

bool unwrapped_read(const Formulation *formulation, FlowId id, const int64_t *values, Arena *arena,
                    Placement *placement) {
    const FlowVars *vars = part_of(formulation, id)->vars;
    const Flow *flow = &formulation->problem->flows[id];
    *placement = (Placement){0};
    if (!is_set(values, vars->admitted)) {
        return true;
    }
    PlacementReading reading = {formulation, values, flow,
                                .phase = unwrapped_read_time(formulation, values, vars->phase)};
    bool is_route = reading.phase >= 0 && vars->period > 0; /* an unrolled flow has no plan */
    for (uint32_t instance = 0; is_route && instance < vars->instance_count; instance++) {
        reading.tree = reading.legs.count;
        for (uint32_t copy = 0; is_route && copy < flow->redundancy; copy++) {
            is_route = read_copy(&reading, &vars[instance].copies[copy]);
        }
    }
    if (is_route) {
        placement->phase = reading.phase;
        placement->route = time_legs(&reading, vars->instance_count, arena);
    }
    for (unsigned priority = 0; is_route && priority < PRIORITY_COUNT; priority++) {
        if (vars->priorities[priority] != NONE && is_set(values, vars->priorities[priority])) {
            placement->route.priority = (Priority)priority;
        }
    }
    VEC_FREE(&reading.legs);
    return is_route;
}
