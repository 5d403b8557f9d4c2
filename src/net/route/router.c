#include "net/route/router.h"

#include "base/parallel.h"
#include "net/instances.h"
#include "net/route/broadcast.h"
#include "net/route/path_ranks.h"
#include "net/route/tree_ranks.h"

/* What a flow needs beyond its first route. */
typedef struct {
    PathRanks *paths;
    TreeRanks *trees;
    const Exposure *exposures;
    Nanos lag; /* see least_lag; 0 until it is known */
} Extras;

typedef struct {
    bool is_searched;
    const Route *first;
    Extras *extras;
} Candidates;

struct Router {
    const Problem *problem;
    Arena *arena;
    DistanceTable *distances;
    Pathfinder *paths;
    TreeFinder *trees; /* made on first use */
    Candidates *flows;
};

Router *router_new(const Problem *problem, Arena *arena) {
    Router *router = MEM_ARRAY(Router, 1);
    router->problem = problem;
    router->arena = arena;
    router->distances = distances_new(problem);
    router->paths = pathfinder_new(problem, router->distances);
    router->flows = MEM_ARRAY(Candidates, problem->flow_count);
    return router;
}

void router_free(Router *router) {
    for (FlowId flow = 0; flow < router->problem->flow_count; flow++) {
        Extras *extras = router->flows[flow].extras;
        if (extras && extras->paths) {
            path_ranks_free(extras->paths);
        }
        if (extras && extras->trees) {
            tree_ranks_free(extras->trees);
        }
        free(extras);
    }
    if (router->trees) {
        treefinder_free(router->trees);
    }
    pathfinder_free(router->paths);
    distances_free(router->distances);
    free(router->flows);
    free(router);
}

static Extras *extras_of(Router *router, FlowId flow) {
    if (!router->flows[flow].extras) {
        router->flows[flow].extras = MEM_ARRAY(Extras, 1);
    }
    return router->flows[flow].extras;
}

static TreeFinder *treefinder_of(Router *router) {
    if (!router->trees) {
        router->trees = treefinder_new(router->problem, router->distances);
    }
    return router->trees;
}

static TreeQuery tree_query(Router *router, FlowId id, const int64_t *prices) {
    const Flow *flow = &router->problem->flows[id];
    if (flow->redundancy == 1) {
        return (TreeQuery){flow, NULL, prices};
    }
    Extras *extras = extras_of(router, id);
    if (!extras->exposures) {
        extras->exposures = treefinder_exposures(treefinder_of(router), flow, router->arena);
    }
    return (TreeQuery){flow, extras->exposures, prices};
}

const Exposure *router_exposure(Router *router, FlowId flow, uint32_t listener) {
    return &tree_query(router, flow, NULL).exposures[listener];
}

/* Copies with free routes all have the same ways open to them. */
static uint32_t distinct_copies(const Flow *flow) {
    return flow->fixed_paths ? flow->redundancy : 1;
}

/* The copy's latency to its slowest listener, if each took its own quickest path. Of a broadcast it
 * asks only a few, which still gives a floor. */
static Nanos slowest_branch(Router *router, const Flow *flow, uint32_t copy, IdList banned) {
    enum { FEW = 8 };
    uint32_t stride = flow_is_broadcast(router->problem, flow) ? flow->listeners.count / FEW : 1;
    Nanos slowest = 0;
    for (uint32_t i = 0; i < flow->listeners.count && slowest != UNLIMITED; i += stride) {
        Flow branch = flow_branch(flow, copy, i);
        PathQuery query = {.flow = &branch, .banned = banned};
        slowest = max64(slowest, pathfinder_latency(router->paths, query));
    }
    return slowest;
}

/* At least the number of free copies that can reach every listener without `banned`, a link or
 * NONE. */
static uint32_t most_copies(Router *router, FlowId id, LinkId banned) {
    TreeQuery query = tree_query(router, id, NULL);
    uint32_t most = query.flow->redundancy;
    IdVec links = {0};
    for (uint32_t i = 0; i < query.flow->listeners.count && most > 0; i++) {
        Flow branch = flow_branch(query.flow, 0, i);
        PathQuery way = {.flow = &branch, .banned = {&banned, banned != NONE}};
        pathfinder_usable_links(router->paths, way, &links);
        IdList usable = {links.items, (uint32_t)links.count};
        most =
            (uint32_t)min64(most, treefinder_most_copies(treefinder_of(router), query, i, usable));
    }
    VEC_FREE(&links);
    return most;
}

static Nanos first_part_latency(Router *router, FlowId id) {
    const Flow *flow = &router->problem->flows[id];
    if (flow_is_path(flow)) {
        const Route *route = router_candidate(router, id, 0);
        return route ? route->latency : UNLIMITED;
    }
    Nanos least = 0;
    for (uint32_t copy = 0; copy < distinct_copies(flow); copy++) {
        least = max64(least, slowest_branch(router, flow, copy, (IdList){0}));
    }
    return least;
}

/* What the further frames of a message add to the latency of its first, on any route. Each listener
 * lies behind one of the talker's links, and that of a path behind all that it cannot avoid. */
static Nanos least_lag(Router *router, FlowId id) {
    const Problem *problem = router->problem;
    const Flow *flow = &problem->flows[id];
    IdList out = problem->nodes[flow->source].out;
    Nanos lag = UNLIMITED;
    for (uint32_t i = 0; i < out.count; i++) {
        lag = min64(lag, instances_lag(problem, flow, out.ids[i]));
    }
    IdVec links = {0};
    if (flow_is_path(flow)) {
        router_unavoidable_links(router, id, &links);
    }
    for (size_t i = 0; i < links.count; i++) {
        lag = max64(lag, instances_lag(problem, flow, links.items[i]));
    }
    VEC_FREE(&links);
    return lag;
}

Nanos router_least_latency(Router *router, FlowId id) {
    Nanos latency = first_part_latency(router, id);
    if (latency == UNLIMITED || !flow_is_apart(&router->problem->flows[id])) {
        return latency;
    }
    Extras *extras = extras_of(router, id);
    extras->lag = extras->lag ? extras->lag : least_lag(router, id);
    return capped_add(latency, extras->lag);
}

static bool is_plainly_unroutable(Router *router, FlowId id) {
    const Flow *flow = &router->problem->flows[id];
    return first_part_latency(router, id) == UNLIMITED ||
           (flow->redundancy > distinct_copies(flow) &&
            most_copies(router, id, NONE) < flow->redundancy);
}

static const Route *first_tree(Router *router, FlowId flow) {
    TreeQuery query = tree_query(router, flow, NULL);
    const Route *route = treefinder_quick(treefinder_of(router), query, router->arena);
    if (route) {
        return route;
    }
    TreeRanks *ranks = tree_ranks_new(query, NULL);
    ranks->is_complete = ranks->is_final = is_plainly_unroutable(router, flow);
    extras_of(router, flow)->trees = ranks;
    return tree_ranks_get(ranks, router->trees, 0, router->arena);
}

static const Route *further_candidate(Router *router, FlowId id, uint32_t rank) {
    const Flow *flow = &router->problem->flows[id];
    const Route *first = router->flows[id].first;
    Extras *extras = extras_of(router, id);
    if (flow_is_path(flow)) {
        extras->paths = extras->paths ? extras->paths : path_ranks_new(flow, first);
        return path_ranks_get(extras->paths, router->paths, rank, router->arena);
    }
    if (!extras->trees) {
        extras->trees = tree_ranks_new(tree_query(router, id, NULL), first);
    }
    return tree_ranks_get(extras->trees, router->trees, rank, router->arena);
}

const Route *router_candidate(Router *router, FlowId id, uint32_t rank) {
    Candidates *candidates = &router->flows[id];
    if (!candidates->is_searched) {
        PathQuery query = {.flow = &router->problem->flows[id]};
        candidates->first = flow_is_path(query.flow)
                                ? pathfinder_find(router->paths, query, router->arena)
                                : first_tree(router, id);
        candidates->is_searched = true;
    }
    return rank == 0 || !candidates->first ? candidates->first
                                           : further_candidate(router, id, rank);
}

void router_prefetch(const Router *router, FlowId flow) {
    __builtin_prefetch(&router->flows[flow]);
}

/* What a thread needs to find paths by itself. */
typedef struct {
    Router *router;
    const Budget *budget;
    DistanceTable *distances;
    Pathfinder *paths;
    Arena arena;
    char apart[64]; /* keeps the next one off this one's cache lines */
} PathWorker;

static void find_first_paths(void *workers, uint32_t worker, size_t first, size_t end) {
    PathWorker *own = &((PathWorker *)workers)[worker];
    for (size_t id = first; id < end && !budget_spent(own->budget); id++) {
        Candidates *candidates = &own->router->flows[id];
        PathQuery query = {.flow = &own->router->problem->flows[id]};
        if (!candidates->is_searched && flow_is_path(query.flow)) {
            candidates->first = pathfinder_find(own->paths, query, &own->arena);
            candidates->is_searched = true;
        }
    }
}

void router_find_ahead(Router *router, const Budget *budget) {
    enum { FLOWS_AT_A_TIME = 4096 };
    const Problem *problem = router->problem;
    uint32_t count = parallel_workers(problem->flow_count, FLOWS_AT_A_TIME);
    if (count == 1) {
        return;
    }
    PathWorker *workers = MEM_ARRAY(PathWorker, count);
    for (PathWorker *own = workers; own < workers + count; own++) {
        *own =
            (PathWorker){.router = router, .budget = budget, .distances = distances_new(problem)};
        own->paths = pathfinder_new(problem, own->distances);
    }
    parallel_for(problem->flow_count, FLOWS_AT_A_TIME, find_first_paths, NULL, workers);
    for (PathWorker *own = workers; own < workers + count; own++) {
        arena_absorb(router->arena, &own->arena);
        pathfinder_free(own->paths);
        distances_free(own->distances);
    }
    free(workers);
}

bool router_lists_all_trees(Router *router, FlowId flow, uint32_t count) {
    return !router_candidate(router, flow, count) &&
           (flow_is_path(&router->problem->flows[flow]) ||
            router->flows[flow].extras->trees->is_complete);
}

bool router_lists_all(Router *router, FlowId flow, uint32_t count) {
    bool is_rigid = router->problem->flows[flow].redundancy == 1;
    return router_lists_all_trees(router, flow, is_rigid ? count : 0);
}

const Route *router_priced(Router *router, FlowId flow, const int64_t *link_prices, Arena *arena) {
    return treefinder_cheap(treefinder_of(router), tree_query(router, flow, link_prices), arena);
}

const Route *router_avoiding(Router *router, FlowId id, IdList links, Arena *arena) {
    const Flow *flow = &router->problem->flows[id];
    if (flow_is_path(flow)) {
        return pathfinder_find(router->paths, (PathQuery){.flow = flow, .banned = links}, arena);
    }
    int64_t *prices = MEM_ARRAY(int64_t, router->problem->link_count);
    for (uint32_t i = 0; i < links.count; i++) {
        prices[links.ids[i]] = UNLIMITED;
    }
    const Route *route =
        treefinder_quick(treefinder_of(router), tree_query(router, id, prices), arena);
    free(prices);
    return route;
}

void router_usable_links(Router *router, FlowId id, IdVec *links) {
    const Flow *flow = &router->problem->flows[id];
    if (flow_is_path(flow)) {
        pathfinder_usable_links(router->paths, (PathQuery){.flow = flow}, links);
        return;
    }
    bool *is_usable = MEM_ARRAY(bool, router->problem->link_count);
    bool takes_all = flow_is_broadcast(router->problem, flow);
    for (uint32_t index = 0; index < flow_branch_count(flow) && !takes_all; index++) {
        Flow branch = flow_branch_at(flow, index);
        pathfinder_usable_links(router->paths, (PathQuery){.flow = &branch}, links);
        for (size_t i = 0; i < links->count; i++) {
            is_usable[links->items[i]] = true;
        }
    }
    links->count = 0;
    for (LinkId link = 0; link < router->problem->link_count; link++) {
        if (takes_all || is_usable[link]) {
            VEC_PUSH(links, link);
        }
    }
    free(is_usable);
}

uint32_t router_forced_copies(Router *router, FlowId id, LinkId link) {
    const Flow *flow = &router->problem->flows[id];
    if (flow->redundancy > distinct_copies(flow)) {
        return flow->redundancy - most_copies(router, id, link);
    }
    uint32_t forced = 0;
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        forced += slowest_branch(router, flow, copy, (IdList){&link, 1}) == UNLIMITED;
    }
    return forced;
}

void router_unavoidable_links(Router *router, FlowId flow, IdVec *links) {
    const Route *route = router_candidate(router, flow, 0);
    links->count = 0;
    for (uint32_t i = 0; route && i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        bool is_listed = false;
        for (size_t k = 0; hop->copy > 0 && k < links->count; k++) {
            is_listed |= links->items[k] == hop->link;
        }
        if (!is_listed && !router_can_avoid(router, flow, hop->link)) {
            VEC_PUSH(links, hop->link);
        }
    }
}

Heuristic router_heuristic(Router *router, FlowId flow) {
    return distances_heuristic(router->distances, &router->problem->flows[flow]);
}
