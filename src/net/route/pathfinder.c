#include "net/route/pathfinder.h"

#include "base/heap.h"
#include "net/route/descent.h"

/* What one search knows of a link. It holds only while `search` is the current one. */
typedef struct {
    uint64_t search;
    Nanos offset;    /* the least sum of hops found; -1 for a banned link */
    Nanos remaining; /* a lower bound from there on */
    LinkId previous;
    uint32_t depth; /* links up to and including this one */
} LinkLabel;

struct Pathfinder {
    const Problem *problem;
    DistanceTable *distances;
    LinkLabel *visits;
    uint64_t *closed; /* by node: the search that must not enter it */
    uint64_t search;
    Heuristic heuristic;
    Heap heap;
    uint32_t pushed;
    IdVec links;
    Hops hops;
};

Pathfinder *pathfinder_new(const Problem *problem, DistanceTable *distances) {
    Pathfinder *finder = MEM_ARRAY(Pathfinder, 1);
    finder->problem = problem;
    finder->distances = distances;
    finder->visits = MEM_ARRAY(LinkLabel, problem->link_count);
    finder->closed = MEM_ARRAY(uint64_t, problem->node_count);
    return finder;
}

void pathfinder_free(Pathfinder *finder) {
    free(finder->visits);
    free(finder->closed);
    VEC_FREE(&finder->heap);
    VEC_FREE(&finder->links);
    VEC_FREE(&finder->hops);
    free(finder);
}

/* Tries every link after `in`, which is NONE at the source. */
static void expand(Pathfinder *finder, LinkId in) {
    const Problem *problem = finder->problem;
    const Flow *flow = finder->heuristic.flow;
    IdList out = problem->nodes[in == NONE ? flow->source : problem->links[in].to].out;
    LinkLabel before = in == NONE ? (LinkLabel){0} : finder->visits[in];
    for (uint32_t i = out.count; i-- > 0;) {
        LinkId link = out.ids[i];
        LinkLabel *visit = &finder->visits[link];
        bool seen = visit->search == finder->search;
        Nanos remaining = seen ? visit->remaining : heuristic_remaining(&finder->heuristic, link);
        if (remaining == UNLIMITED ||
            finder->closed[finder->heuristic.links[link].to] == finder->search) {
            continue;
        }
        Nanos offset = in == NONE ? 0 : before.offset + timing_hop(problem, flow, in, link);
        if ((seen && offset >= visit->offset) ||
            offset + remaining > timing_latency_limit(problem, flow) ||
            !timing_may_use(problem, flow, link) ||
            (in != NONE && !timing_may_step(problem, flow, in, link))) {
            continue;
        }
        *visit = (LinkLabel){finder->search, offset, remaining, in, before.depth + 1};
        /* Among equals the latest comes first, which goes deep instead of wide. */
        heap_push(&finder->heap, (HeapItem){offset + remaining, ~finder->pushed++, link});
    }
}

static void begin(Pathfinder *finder, PathQuery query) {
    finder->search++;
    finder->heap.count = 0;
    finder->pushed = 0;
    finder->heuristic = distances_heuristic(finder->distances, query.flow);
    for (uint32_t i = 0; i < query.banned.count; i++) {
        finder->visits[query.banned.ids[i]] = (LinkLabel){finder->search, -1, UNLIMITED, NONE, 0};
    }
    LinkId last = NONE;
    Nanos offset = 0;
    for (uint32_t i = 0; i < query.prefix_count; i++) {
        const Hop *hop = &query.prefix[i];
        offset += i > 0 ? timing_hop(finder->problem, query.flow, last, hop->link) : 0;
        finder->visits[hop->link] = (LinkLabel){finder->search, offset, UNLIMITED, last, i + 1};
        finder->closed[finder->problem->links[hop->link].to] = finder->search;
        last = hop->link;
    }
    expand(finder, last);
}

/* The next link into the destination, in order of latency; NONE when there is no more. */
static LinkId next_arrival(Pathfinder *finder) {
    while (finder->heap.count > 0) {
        HeapItem item = heap_pop(&finder->heap);
        const LinkLabel *visit = &finder->visits[item.id];
        if (item.key != visit->offset + visit->remaining) {
            continue;
        }
        if (finder->problem->links[item.id].to == finder->heuristic.flow->destination) {
            return item.id;
        }
        expand(finder, item.id);
    }
    return NONE;
}

const Route *pathfinder_find(Pathfinder *finder, PathQuery query, Arena *arena) {
    if (query.prefix_count == 0 && query.banned.count == 0 && query.flow->route.count == 0 &&
        !query.flow->avoided) {
        Heuristic heuristic = distances_heuristic(finder->distances, query.flow);
        const Route *route = descent_route(&heuristic, &finder->hops, arena);
        if (route) {
            return route;
        }
    }
    begin(finder, query);
    LinkId link = next_arrival(finder);
    if (link == NONE) {
        return NULL;
    }
    uint32_t count = finder->visits[link].depth;
    VEC_RESERVE(&finder->links, count);
    for (uint32_t i = count; i-- > 0; link = finder->visits[link].previous) {
        finder->links.items[i] = link;
    }
    Route *route = ARENA_NEW(arena, Route);
    *route = timing_route(finder->problem, query.flow, (IdList){finder->links.items, count}, arena);
    return route;
}

Nanos pathfinder_latency(Pathfinder *finder, PathQuery query) {
    begin(finder, query);
    LinkId last = next_arrival(finder);
    return last == NONE ? UNLIMITED : finder->visits[last].offset + finder->visits[last].remaining;
}

/* Dijkstra's algorithm backwards from `arrivals`, over the links that the search reached in time.
 * A link is marked as done by leaving the search. */
static void collect_backwards(Pathfinder *finder, const IdVec *arrivals, IdVec *links) {
    const Problem *problem = finder->problem;
    const Flow *flow = finder->heuristic.flow;
    for (size_t i = 0; i < arrivals->count; i++) {
        LinkId last = arrivals->items[i];
        heap_push(&finder->heap, (HeapItem){finder->visits[last].remaining, 0, last});
    }
    while (finder->heap.count > 0) {
        HeapItem item = heap_pop(&finder->heap);
        if (finder->visits[item.id].search != finder->search) {
            continue;
        }
        finder->visits[item.id].search = 0;
        VEC_PUSH(links, item.id);
        IdList in = problem->nodes[problem->links[item.id].from].in;
        for (uint32_t i = 0; i < in.count; i++) {
            const LinkLabel *visit = &finder->visits[in.ids[i]];
            if (visit->search != finder->search || visit->offset < 0 ||
                problem->links[in.ids[i]].from == problem->links[item.id].to ||
                !timing_may_step(problem, flow, in.ids[i], item.id)) {
                continue;
            }
            Nanos remaining = item.key + timing_hop(problem, flow, in.ids[i], item.id);
            if (visit->offset + remaining <= timing_latency_limit(problem, flow)) {
                heap_push(&finder->heap, (HeapItem){remaining, 0, in.ids[i]});
            }
        }
    }
}

void pathfinder_usable_links(Pathfinder *finder, PathQuery query, IdVec *links) {
    begin(finder, query);
    finder->links.count = 0;
    for (LinkId last; (last = next_arrival(finder)) != NONE;) {
        VEC_PUSH(&finder->links, last);
    }
    links->count = 0;
    collect_backwards(finder, &finder->links, links);
    VEC_SORT(links, compare_ids);
}
