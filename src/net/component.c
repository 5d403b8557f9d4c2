#include "net/component.h"

#include "net/neighbours.h"

ComponentId component_of_link(const Problem *problem, LinkId link) {
    LinkId reverse = link_reverse(problem, link);
    return problem->node_count + (reverse < link ? reverse : link);
}

bool component_cuts(const Problem *problem, ComponentId component, LinkId link) {
    const Link *wire = &problem->links[link];
    if (!component_is_cable(problem, component)) {
        return wire->from == component || wire->to == component;
    }
    LinkId first = component - problem->node_count;
    return link == first ||
           (wire->from == problem->links[first].to && link_reverse(problem, link) == first);
}

const char *component_label(const Problem *problem, ComponentId component, Arena *arena) {
    if (!component_is_cable(problem, component)) {
        return problem->nodes[component].name;
    }
    LinkId link = component - problem->node_count;
    const Link *wire = &problem->links[link];
    if (link_reverse(problem, link) == NONE) {
        return link_label(problem, link, arena);
    }
    return arena_printf(arena, "%s%s%s <-> %s", wire->name ? wire->name : "",
                        wire->name ? ": " : "", problem->nodes[wire->from].name,
                        problem->nodes[wire->to].name);
}

/* Its cable, and the bridge that forwards onto it. */
static void add_leg(const Problem *problem, const Leg *leg, IdVec *components) {
    VEC_PUSH(components, component_of_link(problem, leg->link));
    if (leg->parent != NONE) {
        VEC_PUSH(components, problem->links[leg->link].from);
    }
}

/* Sorts the ids, and keeps one of each that is there `least` times or more. */
static void keep_frequent(IdVec *ids, size_t least) {
    VEC_SORT(ids, compare_ids);
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < ids->count; first = end) {
        while (end < ids->count && ids->items[end] == ids->items[first]) {
            end++;
        }
        if (end - first >= least) {
            ids->items[kept++] = ids->items[first];
        }
    }
    ids->count = kept;
}

static void add_shared(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                       IdVec *vital) {
    VEC(int64_t) arrivals = {0}; /* the listener above the leg's index */
    for (uint32_t i = 0; i < count; i++) {
        NodeId node = problem->links[legs[i].link].to;
        if (flow_has_listener(flow, node)) {
            VEC_PUSH(&arrivals, (int64_t)node << 32 | i);
        }
    }
    VEC_SORT(&arrivals, compare_int64);
    IdVec crossed = {0};
    for (size_t first = 0; first + flow->redundancy <= arrivals.count; first += flow->redundancy) {
        crossed.count = 0;
        for (size_t i = first; i < first + flow->redundancy; i++) {
            for (uint32_t at = (uint32_t)arrivals.items[i]; at != NONE; at = legs[at].parent) {
                add_leg(problem, &legs[at], &crossed);
            }
        }
        keep_frequent(&crossed, flow->redundancy);
        for (size_t i = 0; i < crossed.count; i++) {
            VEC_PUSH(vital, crossed.items[i]);
        }
    }
    VEC_FREE(&crossed);
    VEC_FREE(&arrivals);
}

void components_vital(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                      IdVec *vital) {
    vital->count = 0;
    if (flow->redundancy > 1) {
        add_shared(problem, flow, legs, count, vital);
    }
    for (uint32_t i = 0; flow->redundancy == 1 && i < count; i++) {
        add_leg(problem, &legs[i], vital);
    }
    keep_frequent(vital, 1);
}
