/* path_ranks.c: Yen's algorithm in Lawler's form, made lazy.
 *
 * Each route found splits the paths not yet listed into branches: those that follow it for some
 * links and then leave it. A branch waits under its parent's latency, and is searched only when it
 * reaches the top of the heap. */
#include "net/route/path_ranks.h"

#include "base/heap.h"

typedef struct {
    const Route *parent;
    uint32_t shared;   /* links of the parent that the branch follows */
    uint32_t sibling;  /* the branch that gave the parent, if it left at the same node; or NONE */
    const Route *best; /* NULL until searched */
} PathDeviation;

struct PathRanks {
    const Flow *flow;
    VEC(const Route *) routes;
    VEC(PathDeviation) branches;
    Heap waiting;
};

/* In the heap, a searched branch goes before an unsearched one of the same latency. */
#define UNSEARCHED (UINT32_C(1) << 31)

/* `origin` is the branch that gave `route`, or NONE for the quickest. */
static void add_branches(PathRanks *ranks, const Route *route, uint32_t origin) {
    uint32_t first = origin == NONE ? 0 : ranks->branches.items[origin].shared;
    for (uint32_t shared = first; shared < route->hop_count; shared++) {
        uint32_t id = (uint32_t)ranks->branches.count;
        VEC_PUSH(&ranks->branches,
                 (PathDeviation){route, shared, shared == first ? origin : NONE, NULL});
        heap_push(&ranks->waiting, (HeapItem){route->latency, UNSEARCHED | id, id});
    }
}

PathRanks *path_ranks_new(const Flow *flow, const Route *quickest) {
    PathRanks *ranks = MEM_ARRAY(PathRanks, 1);
    ranks->flow = flow;
    VEC_PUSH(&ranks->routes, quickest);
    add_branches(ranks, quickest, NONE);
    return ranks;
}

void path_ranks_free(PathRanks *ranks) {
    VEC_FREE(&ranks->routes);
    VEC_FREE(&ranks->branches);
    VEC_FREE(&ranks->waiting);
    free(ranks);
}

static const Route *search_branch(const PathRanks *ranks, Pathfinder *finder, uint32_t id,
                                  Arena *arena) {
    const PathDeviation *branches = ranks->branches.items;
    const PathDeviation *branch = &branches[id];
    IdVec banned = {0};
    for (; id != NONE; id = branches[id].sibling) {
        VEC_PUSH(&banned, branches[id].parent->hops[branch->shared].link);
    }
    PathQuery query = {ranks->flow, branch->parent->hops, branch->shared,
                       (IdList){banned.items, (uint32_t)banned.count}};
    const Route *route = pathfinder_find(finder, query, arena);
    VEC_FREE(&banned);
    return route;
}

const Route *path_ranks_get(PathRanks *ranks, Pathfinder *finder, uint32_t rank, Arena *arena) {
    while (ranks->routes.count <= rank && ranks->waiting.count > 0) {
        uint32_t id = heap_pop(&ranks->waiting).id;
        const Route *route = ranks->branches.items[id].best;
        if (route) {
            VEC_PUSH(&ranks->routes, route);
            add_branches(ranks, route, id);
            continue;
        }
        route = search_branch(ranks, finder, id, arena);
        if (route) {
            ranks->branches.items[id].best = route;
            heap_push(&ranks->waiting, (HeapItem){route->latency, id, id});
        }
    }
    return rank < ranks->routes.count ? ranks->routes.items[rank] : NULL;
}
