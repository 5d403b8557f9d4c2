/* read.c: from the model's values to a placement. */
#include "model/formulation/unwrapped/stages.h"

typedef VEC(Leg) Legs;

/* One flow, while its placement is read. */
typedef struct {
    const Formulation *formulation;
    const int64_t *values;
    const Flow *flow;
    Nanos phase;
    Legs legs;
} PlacementReading;

/* Appends the used links out of the node that `parent` leads to. False for a time that is none. */
static bool read_exits(PlacementReading *reading, const Copy *copy, uint32_t parent) {
    const Problem *problem = reading->formulation->problem;
    NodeId node = parent == NONE ? reading->flow->source
                                 : problem->links[reading->legs.items[parent].link].to;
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
        is_sound = read_exits(reading, copy, (uint32_t)next) &&
                   reading->legs.count - first <= copy->visit_count;
    }
    return is_sound && reached == reading->flow->listeners.count;
}

bool unwrapped_read(const Formulation *formulation, FlowId id, const int64_t *values, Arena *arena,
                    Placement *placement) {
    const FlowVars *vars = part_of(formulation, id)->vars;
    const Flow *flow = &formulation->problem->flows[id];
    *placement = (Placement){0};
    if (!is_set(values, vars->admitted)) {
        return true;
    }
    PlacementReading reading = {
        formulation, values, flow, unwrapped_read_time(formulation, values, vars->phase), {0}};
    bool is_route = reading.phase >= 0;
    for (uint32_t copy = 0; is_route && copy < flow->redundancy; copy++) {
        is_route = read_copy(&reading, &vars->copies[copy]);
    }
    if (is_route) {
        placement->phase = reading.phase;
        placement->route = timing_tree(formulation->problem, flow, reading.legs.items,
                                       (uint32_t)reading.legs.count, arena);
    }
    for (unsigned priority = 0; is_route && priority < PRIORITY_COUNT; priority++) {
        if (vars->priorities[priority] != NONE && is_set(values, vars->priorities[priority])) {
            placement->route.priority = (Priority)priority;
        }
    }
    VEC_FREE(&reading.legs);
    return is_route;
}
