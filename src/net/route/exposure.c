/* exposure.c: takes any path, and explores from each of its nodes in turn without using its links.
 * A bridge or link of the path is unavoidable if nothing explored so far rejoins it further on. */
#include "net/route/exposure.h"

#include <string.h>

typedef struct {
    const Problem *problem;
    LinkId *onward;   /* by node: the first link of a shortest path to the listener; or NONE */
    uint32_t *places; /* by node: its index on the path; 0 if explored and off it; else NONE */
    NodeId *queue;
    uint32_t length; /* of the path, in links */
    uint32_t reach;  /* the furthest index rejoined */
} Explorer;

/* Breadth first, backwards. */
static bool find_path(Explorer *explorer, NodeId talker, NodeId listener) {
    const Problem *problem = explorer->problem;
    size_t queued = 0;
    explorer->queue[queued++] = listener;
    for (size_t next = 0; next < queued && explorer->onward[talker] == NONE; next++) {
        IdList in = problem->nodes[explorer->queue[next]].in;
        for (uint32_t i = 0; i < in.count; i++) {
            NodeId from = problem->links[in.ids[i]].from;
            if (explorer->onward[from] == NONE && from != listener &&
                (from == talker || problem->nodes[from].is_bridge)) {
                explorer->onward[from] = in.ids[i];
                explorer->queue[queued++] = from;
            }
        }
    }
    if (explorer->onward[talker] == NONE) {
        return false;
    }
    explorer->places[talker] = 0;
    for (NodeId node = talker; node != listener;) {
        node = problem->links[explorer->onward[node]].to;
        explorer->places[node] = ++explorer->length;
    }
    return true;
}

static void explore(Explorer *explorer, NodeId start) {
    const Problem *problem = explorer->problem;
    size_t queued = 0;
    explorer->queue[queued++] = start;
    for (size_t next = 0; next < queued && explorer->reach < explorer->length; next++) {
        IdList out = problem->nodes[explorer->queue[next]].out;
        for (uint32_t i = 0; i < out.count; i++) {
            NodeId to = problem->links[out.ids[i]].to;
            uint32_t place = explorer->places[to];
            if (place == NONE && problem->nodes[to].is_bridge) {
                explorer->places[to] = 0;
                explorer->queue[queued++] = to;
            } else if (place != NONE && place > explorer->reach &&
                       out.ids[i] != explorer->onward[start]) {
                explorer->reach = place;
            }
        }
    }
}

static IdList keep(IdVec *ids, Arena *arena) {
    IdList list = {ids->count ? ARENA_COPY(arena, ids->items, ids->count) : NULL,
                   (uint32_t)ids->count};
    VEC_FREE(ids);
    return list;
}

Exposure exposure_find(const Problem *problem, NodeId talker, NodeId listener, Arena *arena) {
    size_t nodes = problem->node_count;
    uint32_t *room = mem_resize(NULL, 3 * nodes, sizeof *room);
    memset(room, 0xff, 2 * nodes * sizeof *room);
    Explorer explorer = {problem, room, room + nodes, room + 2 * nodes, 0, 0};
    IdVec bridges = {0};
    IdVec links = {0};
    NodeId node = find_path(&explorer, talker, listener) ? talker : listener;
    for (uint32_t place = 0; node != listener; place++) {
        if (place > 0 && explorer.reach <= place) {
            VEC_PUSH(&bridges, node);
        }
        explore(&explorer, node);
        if (explorer.reach <= place) {
            VEC_PUSH(&links, explorer.onward[node]);
        }
        node = problem->links[explorer.onward[node]].to;
    }
    free(room);
    return (Exposure){keep(&bridges, arena), keep(&links, arena), 1};
}
