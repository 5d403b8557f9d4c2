#include "schedule/search/roomy.h"

#include "base/heap.h"

enum { TOLL_UNIT = 1 << 10 };

/* What the flow in hand makes of a kind of link. */
typedef struct {
    uint64_t flow_stamp;
    Nanos hop;
    double share; /* of the link's time */
} KindTiming;

typedef struct {
    uint64_t flow_stamp;
    uint32_t count; /* of the flow's earlier routes that take the link */
} LinkTries;

/* The cheapest way to a node so far. */
typedef struct {
    uint64_t search_stamp;
    int64_t cost;
    Nanos elapsed;
    LinkId link;
} Arrived;

struct RoomyRouter {
    Timetable *timetable;
    const Problem *problem;
    Router *router;
    FlowId flow;
    RoomyTolls tolls;
    Heuristic heuristic;
    uint64_t flow_stamp;
    uint64_t search_stamp;
    KindTiming *kinds; /* by LinkBrief.kind */
    LinkTries *tries;  /* by link */
    Arrived *arrived;  /* by node */
    int64_t *tree_tolls;
    Heap heap;
    VEC(uint64_t) given; /* a hash of each route so far */
    VEC(Leg) legs;
    VEC(Hop) hops;
    Route route;
    Arena trees;
};

RoomyRouter *roomy_new(Timetable *timetable, Router *router) {
    const Problem *problem = timetable->problem;
    RoomyRouter *roomy = MEM_ARRAY(RoomyRouter, 1);
    *roomy = (RoomyRouter){.timetable = timetable,
                           .problem = problem,
                           .router = router,
                           .kinds = MEM_ARRAY(KindTiming, problem->link_count),
                           .tries = MEM_ARRAY(LinkTries, problem->link_count),
                           .arrived = MEM_ARRAY(Arrived, problem->node_count),
                           .tree_tolls = MEM_ARRAY(int64_t, problem->link_count)};
    return roomy;
}

void roomy_free(RoomyRouter *roomy) {
    free(roomy->kinds);
    free(roomy->tries);
    free(roomy->arrived);
    free(roomy->tree_tolls);
    VEC_FREE(&roomy->heap);
    VEC_FREE(&roomy->given);
    VEC_FREE(&roomy->legs);
    VEC_FREE(&roomy->hops);
    arena_free(&roomy->trees);
    free(roomy);
}

void roomy_begin(RoomyRouter *roomy, FlowId flow, RoomyTolls tolls) {
    roomy->flow = flow;
    roomy->tolls = tolls;
    roomy->flow_stamp++;
    roomy->given.count = 0;
}

/* At least 1. `share` is what the flow would add to the link's load. */
static double toll_factor(const RoomyRouter *roomy, LinkId link, double share) {
    double load = roomy->timetable->timelines[link].load + share;
    double factor = 1 + CROWDING_TOLL * load * load * load + (load > 1 ? OVERFULL_TOLL : 0);
    if (roomy->tolls.top_price > 0) {
        factor += PRICE_TOLL * roomy->tolls.prices[link] / roomy->tolls.top_price;
    }
    if (roomy->tolls.noise) {
        factor *= 1 + TOLL_NOISE * (double)(mix64(roomy->tolls.noise + link) & 255) / 256;
    }
    const LinkTries *tries = &roomy->tries[link];
    return tries->flow_stamp == roomy->flow_stamp ? factor * (1 + RETRY_TOLL * tries->count)
                                                  : factor;
}

static const KindTiming *timing_of(RoomyRouter *roomy, LinkId link) {
    KindTiming *kind = &roomy->kinds[roomy->heuristic.links[link].kind];
    if (kind->flow_stamp != roomy->flow_stamp) {
        const Flow *flow = roomy->heuristic.flow;
        Nanos window = min64(timing_window(roomy->problem, flow, link), flow->cycle);
        *kind = (KindTiming){roomy->flow_stamp, timing_quickest_hop(roomy->problem, flow, link),
                             (double)window / (double)flow->cycle};
    }
    return kind;
}

/* At most the time from a bridge, or from the listener, to the start of the last hop. */
static Nanos time_left(const Heuristic *heuristic, NodeId node) {
    if (node == heuristic->flow->destination) {
        return 0;
    }
    return heuristic->hops[node] == NONE ? UNLIMITED
                                         : heuristic->hops[node] * heuristic->per_hop +
                                               (heuristic->delays ? heuristic->delays[node] : 0);
}

/* Of the whole path's toll. The links ahead are not empty either; counting on that keeps the search
 * narrow, though it may miss a path that is a little cheaper. */
static int64_t estimate(int64_t cost, Nanos left) {
    return capped_add(cost, (int64_t)(TOLL_AHEAD * (double)left));
}

/* No path may start its last hop after `latest`. */
static void expand(RoomyRouter *roomy, NodeId node, Nanos latest) {
    const Heuristic *heuristic = &roomy->heuristic;
    Arrived here = roomy->arrived[node];
    IdList out = roomy->problem->nodes[node].out;
    for (uint32_t i = 0; i < out.count; i++) {
        LinkId link = out.ids[i];
        NodeId to = heuristic->links[link].to;
        Nanos left = time_left(heuristic, to);
        if (left > latest - here.elapsed) {
            continue;
        }
        const KindTiming *timing = timing_of(roomy, link);
        bool is_last = to == heuristic->flow->destination;
        Nanos elapsed = here.elapsed + (is_last ? 0 : timing->hop);
        if (elapsed + left > latest) {
            continue;
        }
        double toll = (double)timing->hop * toll_factor(roomy, link, timing->share);
        int64_t cost = capped_add(here.cost, (int64_t)toll - (is_last ? timing->hop : 0));
        Arrived *there = &roomy->arrived[to];
        if (there->search_stamp != roomy->search_stamp || cost < there->cost) {
            *there = (Arrived){roomy->search_stamp, cost, elapsed, link};
            uint32_t hops_left = is_last ? 0 : heuristic->hops[to] + 1;
            heap_push(&roomy->heap, (HeapItem){estimate(cost, left), hops_left, to});
        }
    }
    roomy->timetable->work += out.count;
}

/* The path that the search has found, or NULL if the flow may not take it. */
static const Route *path_found(RoomyRouter *roomy) {
    const Problem *problem = roomy->problem;
    const Flow *flow = roomy->heuristic.flow;
    uint32_t count = 0;
    for (NodeId node = flow->destination; node != flow->source; count++) {
        node = problem->links[roomy->arrived[node].link].from;
    }
    VEC_RESERVE(&roomy->legs, count);
    VEC_RESERVE(&roomy->hops, count);
    Leg *legs = roomy->legs.items;
    NodeId node = flow->destination;
    for (uint32_t i = count; i-- > 0;) {
        LinkId link = roomy->arrived[node].link;
        if (!timing_may_use(problem, flow, link) ||
            (i + 1 < count && !timing_may_step(problem, flow, link, legs[i + 1].link))) {
            return NULL;
        }
        legs[i] = i > 0 ? (Leg){link, i - 1, 0, PASSES} : (Leg){link, NONE, 0, 0};
        node = problem->links[link].from;
    }
    roomy->route = timing_tree_into(problem, flow, legs, count, roomy->hops.items);
    return roomy->route.latency <= timing_latency_limit(problem, flow) ? &roomy->route : NULL;
}

/* The search reads them in no order, so a small table is fetched whole at the start. */
static void prefetch_distances(const Heuristic *heuristic) {
    enum { IN_A_LINE = 16, MOST_NODES = 128 * IN_A_LINE };
    uint32_t count = heuristic->problem->node_count;
    for (NodeId node = 0; node < count && count <= MOST_NODES; node += IN_A_LINE) {
        __builtin_prefetch(&heuristic->hops[node]);
    }
}

static const Route *cheapest_path(RoomyRouter *roomy, const Route *quickest) {
    const Flow *flow = &roomy->problem->flows[roomy->flow];
    roomy->heuristic = router_heuristic(roomy->router, roomy->flow);
    prefetch_distances(&roomy->heuristic);
    const Hop *last = &quickest->hops[quickest->hop_count - 1];
    Nanos spare = min64(SPARE_HOPS * ceil_div(quickest->latency, max64(1, quickest->hop_count - 1)),
                        timing_latency_limit(roomy->problem, flow) - quickest->latency);
    Nanos latest = timing_start_on(roomy->problem, flow, last).latest + spare;
    roomy->arrived[flow->source] = (Arrived){++roomy->search_stamp, 0, 0, NONE};
    roomy->heap.count = 0;
    expand(roomy, flow->source, latest);
    while (roomy->heap.count > 0) {
        HeapItem item = heap_pop(&roomy->heap);
        if (item.id == flow->destination) {
            return path_found(roomy);
        }
        if (item.key ==
            estimate(roomy->arrived[item.id].cost, time_left(&roomy->heuristic, item.id))) {
            expand(roomy, item.id, latest);
        }
    }
    return NULL;
}

/* For trees, copies and fixed routes, the router needs the toll of every link. */
static const Route *cheapest_tree(RoomyRouter *roomy, const Route *quickest) {
    const Problem *problem = roomy->problem;
    double share = (double)quickest->hops[0].window / (double)problem->flows[roomy->flow].cycle;
    for (LinkId link = 0; link < problem->link_count; link++) {
        roomy->tree_tolls[link] = (int64_t)(TOLL_UNIT * toll_factor(roomy, link, share));
    }
    roomy->timetable->work += 2 * (int64_t)problem->link_count;
    arena_free(&roomy->trees);
    return router_priced(roomy->router, roomy->flow, roomy->tree_tolls, &roomy->trees);
}

/* Counts a try on each of the route's links. False if the route has been given before. */
static bool note_route(RoomyRouter *roomy, const Route *route) {
    uint64_t hash = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        LinkTries *tries = &roomy->tries[hop->link];
        uint32_t count = tries->flow_stamp == roomy->flow_stamp ? tries->count : 0;
        *tries = (LinkTries){roomy->flow_stamp, count + 1};
        hash = mix64(hash + hop->link + 1);
    }
    for (size_t i = 0; i < roomy->given.count; i++) {
        if (roomy->given.items[i] == hash) {
            return false;
        }
    }
    VEC_PUSH(&roomy->given, hash);
    return true;
}

const Route *roomy_next(RoomyRouter *roomy) {
    const Flow *flow = &roomy->problem->flows[roomy->flow];
    const Route *quickest = router_candidate(roomy->router, roomy->flow, 0);
    const Route *route = NULL;
    if (flow_is_path(flow) && flow->route.count == 0) {
        route = cheapest_path(roomy, quickest);
    } else if (router_candidate(roomy->router, roomy->flow, 1)) {
        route = cheapest_tree(roomy, quickest);
    }
    route = !route || same_route(route, quickest) ? quickest : route;
    return note_route(roomy, route) ? route : NULL;
}
