/* floors.c: Dijkstra's algorithm over links, since a hop depends on both of its links. */
#include "net/check/floors.h"

typedef enum { EARLIEST, LATEST, SPREAD } FloorKind;

typedef struct {
    const Flow *flow;
    FloorKind measure;
    LinkId first; /* NONE to start at the talker */
    LinkId goal;  /* NONE to end at the listener */
} Query;

void floors_free(Floors *floors) {
    free(floors->searches);
    VEC_FREE(&floors->heap);
}

static Nanos step_cost(const Problem *problem, const Query *query, LinkId in, LinkId out) {
    if (in == NONE) {
        return query->measure == SPREAD ? timing_send_spread(problem, query->flow) : 0;
    }
    Ready ready = timing_forwarded(problem, query->flow, (Ready){0}, in, out);
    if (query->measure == SPREAD) {
        return ready.latest - ready.earliest;
    }
    return query->measure == EARLIEST ? ready.earliest : ready.latest;
}

static Nanos last_cost(const Problem *problem, const Query *query, LinkId last) {
    Delivery delivery = timing_delivery(problem, query->flow, (Ready){0}, last);
    return query->measure == SPREAD ? delivery.jitter : delivery.latest;
}

static void expand(Floors *floors, const Query *query, LinkId in, Nanos cost) {
    const Problem *problem = floors->problem;
    const Flow *flow = query->flow;
    IdList out = problem->nodes[in == NONE ? flow->source : problem->links[in].to].out;
    floors->work += out.count;
    for (uint32_t i = 0; i < out.count; i++) {
        LinkId link = out.ids[i];
        if (floors->searches[link] == floors->search || !timing_may_use(problem, flow, link) ||
            (in != NONE && !timing_may_step(problem, flow, in, link))) {
            continue;
        }
        Nanos sum = cost + step_cost(problem, query, in, link);
        if (query->measure != SPREAD || sum + timing_window(problem, flow, link) <= flow->cycle) {
            heap_push(&floors->heap, (HeapItem){sum, 0, link});
        }
    }
}

static Nanos least(Floors *floors, Query query) {
    const Problem *problem = floors->problem;
    if (!floors->searches) {
        floors->searches = MEM_ARRAY(uint32_t, problem->link_count);
    }
    floors->search++;
    floors->heap.count = 0;
    if (query.first == NONE) {
        expand(floors, &query, NONE, 0);
    } else {
        heap_push(&floors->heap, (HeapItem){0, 0, query.first});
    }
    while (floors->heap.count > 0) {
        HeapItem item = heap_pop(&floors->heap);
        if (item.id == query.goal) {
            return item.key;
        }
        if (floors->searches[item.id] == floors->search) {
            continue;
        }
        floors->searches[item.id] = floors->search;
        if (problem->links[item.id].to != query.flow->destination) {
            expand(floors, &query, item.id, item.key);
        } else if (query.goal == NONE) {
            heap_push(&floors->heap,
                      (HeapItem){item.key + last_cost(problem, &query, item.id), 0, NONE});
        }
    }
    return UNLIMITED;
}

Nanos floors_head(Floors *floors, const Flow *flow, LinkId link) {
    return least(floors, (Query){flow, EARLIEST, NONE, link});
}

Nanos floors_tail(Floors *floors, const Flow *flow, LinkId link) {
    return least(floors, (Query){flow, LATEST, link, NONE});
}

Nanos floors_spread(Floors *floors, const Flow *flow, LinkId link) {
    return least(floors, (Query){flow, SPREAD, NONE, link});
}

Nanos floors_jitter(Floors *floors, const Flow *flow) {
    return least(floors, (Query){flow, SPREAD, NONE, NONE});
}
