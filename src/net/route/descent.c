#include "net/route/descent.h"

#include <assert.h>

/* Each read of a walk waits for the one before, so small tables are fetched whole at the start. */
static void prefetch(const Heuristic *heuristic) {
    enum { CACHE_LINE = 64, MOST_FETCHED = 32 * CACHE_LINE };
    const Problem *problem = heuristic->problem;
    IdList out = problem->nodes[heuristic->flow->source].out;
    for (uint32_t i = 0; i < out.count; i++) {
        __builtin_prefetch(&heuristic->hops[heuristic->links[out.ids[i]].to]);
    }
    for (NodeId node = 0; node < problem->node_count && problem->node_count <= MOST_FETCHED;
         node += CACHE_LINE) {
        __builtin_prefetch(&heuristic->onward[node]);
    }
}

/* The first of the talker's links with the least bound; NONE if none leads on. */
static LinkId first_link(const Heuristic *heuristic, Nanos *bound) {
    IdList out = heuristic->problem->nodes[heuristic->flow->source].out;
    LinkId best = NONE;
    *bound = UNLIMITED;
    for (uint32_t i = 0; i < out.count; i++) {
        Nanos remaining = heuristic_remaining(heuristic, out.ids[i]);
        if (remaining < *bound) {
            best = out.ids[i];
            *bound = remaining;
        }
    }
    return best;
}

/* From a link of one kind to one of another. Most hops of a path repeat the one before. */
typedef struct {
    uint32_t from_kind;
    uint32_t to_kind;
    Ready delay;
    Nanos window;
} KindStep;

static bool take_step(const Heuristic *heuristic, LinkId in, LinkId out, KindStep *step) {
    const Problem *problem = heuristic->problem;
    const Flow *flow = heuristic->flow;
    uint32_t from_kind = heuristic->links[in].kind;
    uint32_t to_kind = heuristic->links[out].kind;
    if (from_kind == step->from_kind && to_kind == step->to_kind) {
        return true;
    }
    *step = (KindStep){from_kind, to_kind, timing_forwarded(problem, flow, (Ready){0}, in, out),
                       timing_window(problem, flow, out)};
    return timing_may_use(problem, flow, out) && timing_may_step(problem, flow, in, out);
}

const Route *descent_route(const Heuristic *heuristic, Hops *scratch, Arena *arena) {
    const Problem *problem = heuristic->problem;
    const Flow *flow = heuristic->flow;
    assert(!flow->avoided && flow->route.count == 0); /* links of one kind are all open to it */
    prefetch(heuristic);
    Nanos bound = 0;
    LinkId link = first_link(heuristic, &bound);
    if (link == NONE || bound > timing_latency_limit(problem, flow) ||
        !timing_may_use(problem, flow, link)) {
        return NULL;
    }
    Ready start = timing_sent(problem, flow, 0);
    KindStep step = {NONE, NONE, {0}, timing_window(problem, flow, link)};
    scratch->count = 0;
    for (;;) {
        VEC_PUSH(scratch, (Hop){.link = link,
                                .back = 1,
                                .offset = start.earliest,
                                .window = start.latest - start.earliest + step.window});
        NodeId node = heuristic->links[link].to;
        if (node == flow->destination) {
            break;
        }
        LinkId next = problem->nodes[node].out.ids[heuristic->onward[node]];
        if (heuristic->onward[node] == TOO_FAR_OUT || !take_step(heuristic, link, next, &step)) {
            return NULL;
        }
        link = next;
        start.earliest += step.delay.earliest;
        start.latest += step.delay.latest;
    }
    Delivery delivery = timing_delivery(problem, flow, start, link);
    if (delivery.latest != bound) {
        return NULL;
    }
    scratch->items[0].back = 0;
    Route route = {ARENA_COPY(arena, scratch->items, scratch->count),
                   (uint32_t)scratch->count,
                   priority_highest(flow_priorities(problem, flow)),
                   0,
                   delivery.latest,
                   delivery.jitter};
    return ARENA_COPY(arena, &route, 1);
}
