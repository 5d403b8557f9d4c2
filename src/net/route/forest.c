#include "net/route/forest.h"

#include "net/route/sends.h"

void forest_begin(Forest *forest, const Flow *flow) {
    uint32_t node_count = forest->problem->node_count;
    forest->flow = flow;
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        if (!forest->entries[copy]) {
            forest->entries[copy] = MEM_ARRAY(ForestEntry, node_count);
            for (NodeId node = 0; node < node_count; node++) {
                forest->entries[copy][node].link = NONE;
            }
        }
        forest_cut(forest, copy, 0);
        VEC_PUSH(&forest->nodes[copy], flow->source);
    }
}

void forest_free(Forest *forest) {
    for (uint32_t copy = 0; copy < MAX_COPIES; copy++) {
        free(forest->entries[copy]);
        VEC_FREE(&forest->nodes[copy]);
    }
    VEC_FREE(&forest->legs);
    VEC_FREE(&forest->stack);
}

void forest_add(Forest *forest, uint32_t copy, LinkId link) {
    const Link *wire = &forest->problem->links[link];
    ForestEntry parent = forest->entries[copy][wire->from];
    Nanos offset = 0;
    if (parent.link != NONE) {
        offset = parent.offset + timing_hop(forest->problem, forest->flow, parent.link, link);
    }
    forest->entries[copy][wire->to] = (ForestEntry){link, NONE, offset};
    VEC_PUSH(&forest->nodes[copy], wire->to);
}

void forest_cut(Forest *forest, uint32_t copy, size_t count) {
    IdVec *nodes = &forest->nodes[copy];
    while (nodes->count > count) {
        forest->entries[copy][nodes->items[--nodes->count]] = (ForestEntry){NONE, NONE, 0};
    }
}

static LinkId link_before(const Forest *forest, uint32_t copy, LinkId link) {
    return forest->entries[copy][forest->problem->links[link].from].link;
}

Nanos forest_latency(const Forest *forest, uint32_t copy, const Flow *branch) {
    ForestEntry last = forest->entries[copy][branch->destination];
    return last.offset + timing_tail(forest->problem, branch, last.link);
}

bool forest_serves(const Forest *forest, uint32_t copy, const Flow *branch, Nanos limit) {
    LinkId link = forest->entries[copy][branch->destination].link;
    bool serves = link != NONE && forest_latency(forest, copy, branch) <= limit;
    while (serves && link != NONE) {
        LinkId before = link_before(forest, copy, link);
        serves = timing_may_use(forest->problem, branch, link) &&
                 (before == NONE || timing_may_step(forest->problem, branch, before, link));
        link = before;
    }
    return serves;
}

int forest_compare(const Forest *forest, uint32_t one, uint32_t other, uint32_t listeners) {
    for (uint32_t i = 0; i < listeners; i++) {
        LinkId a = forest->entries[one][forest->flow->listeners.ids[i]].link;
        LinkId b = forest->entries[other][forest->flow->listeners.ids[i]].link;
        while (a == b && a != NONE) {
            a = link_before(forest, one, a);
            b = link_before(forest, other, b);
        }
        if (a != b) {
            return COMPARE(a, b);
        }
    }
    return 0;
}

/* Listener by listener, the part of its path that is not listed yet. */
static void list_legs(Forest *forest, uint32_t copy, uint32_t number) {
    const Link *links = forest->problem->links;
    ForestEntry *entries = forest->entries[copy];
    for (size_t i = 0; i < forest->nodes[copy].count; i++) {
        entries[forest->nodes[copy].items[i]].leg = NONE;
    }
    for (uint32_t i = 0; i < forest->flow->listeners.count; i++) {
        NodeId node = forest->flow->listeners.ids[i];
        for (; entries[node].link != NONE && entries[node].leg == NONE;
             node = links[entries[node].link].from) {
            VEC_PUSH(&forest->stack, node);
        }
        for (uint32_t parent = entries[node].leg; forest->stack.count > 0;) {
            ForestEntry *entry = &entries[forest->stack.items[--forest->stack.count]];
            entry->leg = (uint32_t)forest->legs.count;
            VEC_PUSH(&forest->legs,
                     (Leg){entry->link, parent, number, parent == NONE ? 0 : PASSES});
            parent = entry->leg;
        }
    }
}

const Route *forest_route(Forest *forest, Arena *arena) {
    const Flow *flow = forest->flow;
    uint32_t order[MAX_COPIES] = {0};
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        uint32_t at = copy;
        for (; at > 0 && !flow->fixed_paths &&
               forest_compare(forest, order[at - 1], copy, flow->listeners.count) > 0;
             at--) {
            order[at] = order[at - 1];
        }
        order[at] = copy;
    }
    forest->legs.count = 0;
    for (uint32_t number = 0; number < flow->redundancy; number++) {
        list_legs(forest, order[number], number);
    }
    uint32_t count = (uint32_t)forest->legs.count;
    if (flow->redundancy > 1 && !sends_stagger(forest->problem, flow, forest->legs.items, count)) {
        return NULL;
    }
    Route *route = ARENA_NEW(arena, Route);
    *route = timing_tree(forest->problem, flow, forest->legs.items, count, arena);
    return route;
}
