/* router.c: Yen's algorithm in Lawler's form, made lazy.
 *
 * Each route found splits the paths not yet listed into branches: those that follow it for some
 * links and then leave it. A branch waits under its parent's latency, and is searched only when it
 * reaches the top of the heap. */
#include "net/route/router.h"

#include "base/heap.h"
#include "net/route/pathfinder.h"

typedef struct {
    const Route *parent;
    uint32_t shared;   /* links of the parent that the branch follows */
    uint32_t sibling;  /* the branch that gave the parent, if it left at the same node; or NONE */
    const Route *best; /* NULL until searched */
} Branch;

typedef struct {
    VEC(const Route *) routes; /* from rank 1 */
    VEC(Branch) branches;
    Heap waiting;
} Alternatives;

typedef struct {
    bool searched;
    const Route *quickest;
    Alternatives *alternatives;
} Candidates;

struct Router {
    const Problem *problem;
    Arena *arena;
    Pathfinder *finder;
    Candidates *flows;
    IdVec banned;
};

/* In the heap, a searched branch goes before an unsearched one of the same latency. */
#define UNSEARCHED (UINT32_C(1) << 31)

Router *router_new(const Problem *problem, Arena *arena) {
    Router *router = MEM_ARRAY(Router, 1);
    *router = (Router){
        problem, arena, pathfinder_new(problem), MEM_ARRAY(Candidates, problem->flow_count), {0}};
    return router;
}

void router_free(Router *router) {
    for (FlowId flow = 0; flow < router->problem->flow_count; flow++) {
        Alternatives *alternatives = router->flows[flow].alternatives;
        if (alternatives) {
            VEC_FREE(&alternatives->routes);
            VEC_FREE(&alternatives->branches);
            VEC_FREE(&alternatives->waiting);
            free(alternatives);
        }
    }
    pathfinder_free(router->finder);
    VEC_FREE(&router->banned);
    free(router->flows);
    free(router);
}

/* `origin` is the branch that gave `route`, or NONE for the quickest. */
static void add_branches(Alternatives *alternatives, const Route *route, uint32_t origin) {
    uint32_t first = origin == NONE ? 0 : alternatives->branches.items[origin].shared;
    for (uint32_t shared = first; shared < route->hop_count; shared++) {
        uint32_t id = (uint32_t)alternatives->branches.count;
        VEC_PUSH(&alternatives->branches,
                 (Branch){route, shared, shared == first ? origin : NONE, NULL});
        heap_push(&alternatives->waiting, (HeapItem){route->latency, UNSEARCHED | id, id});
    }
}

static const Route *search_branch(Router *router, FlowId flow, uint32_t id) {
    const Branch *branches = router->flows[flow].alternatives->branches.items;
    const Branch *branch = &branches[id];
    router->banned.count = 0;
    for (; id != NONE; id = branches[id].sibling) {
        VEC_PUSH(&router->banned, branches[id].parent->hops[branch->shared].link);
    }
    PathQuery query = {&router->problem->flows[flow], branch->parent->hops, branch->shared,
                       (IdList){router->banned.items, (uint32_t)router->banned.count}};
    return pathfinder_find(router->finder, query, router->arena);
}

static const Route *alternative(Router *router, FlowId flow, uint32_t index) {
    Candidates *candidates = &router->flows[flow];
    if (!candidates->alternatives) {
        candidates->alternatives = MEM_ARRAY(Alternatives, 1);
        add_branches(candidates->alternatives, candidates->quickest, NONE);
    }
    Alternatives *alternatives = candidates->alternatives;
    while (alternatives->routes.count <= index && alternatives->waiting.count > 0) {
        uint32_t id = heap_pop(&alternatives->waiting).id;
        const Route *route = alternatives->branches.items[id].best;
        if (route) {
            VEC_PUSH(&alternatives->routes, route);
            add_branches(alternatives, route, id);
            continue;
        }
        route = search_branch(router, flow, id);
        if (route) {
            alternatives->branches.items[id].best = route;
            heap_push(&alternatives->waiting, (HeapItem){route->latency, id, id});
        }
    }
    return index < alternatives->routes.count ? alternatives->routes.items[index] : NULL;
}

const Route *router_candidate(Router *router, FlowId flow, uint32_t rank) {
    Candidates *candidates = &router->flows[flow];
    if (!candidates->searched) {
        PathQuery query = {.flow = &router->problem->flows[flow]};
        candidates->quickest = pathfinder_find(router->finder, query, router->arena);
        candidates->searched = true;
    }
    return rank == 0 || !candidates->quickest ? candidates->quickest
                                              : alternative(router, flow, rank - 1);
}

void router_usable_links(Router *router, FlowId flow, IdVec *links) {
    pathfinder_usable_links(router->finder, &router->problem->flows[flow], links);
}

const Route *router_avoiding(Router *router, FlowId flow, IdList links, Arena *arena) {
    PathQuery query = {.flow = &router->problem->flows[flow], .banned = links};
    return pathfinder_find(router->finder, query, arena);
}

bool router_can_avoid(Router *router, FlowId flow, LinkId link) {
    Arena scratch = {0};
    bool found = router_avoiding(router, flow, (IdList){&link, 1}, &scratch) != NULL;
    arena_free(&scratch);
    return found;
}

void router_unavoidable_links(Router *router, FlowId flow, IdVec *links) {
    const Route *route = router_candidate(router, flow, 0);
    links->count = 0;
    for (uint32_t i = 0; route && i < route->hop_count; i++) {
        if (!router_can_avoid(router, flow, route->hops[i].link)) {
            VEC_PUSH(links, route->hops[i].link);
        }
    }
}

Heuristic router_heuristic(Router *router, FlowId flow) {
    return pathfinder_heuristic(router->finder, &router->problem->flows[flow]);
}
