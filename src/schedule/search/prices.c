#include "schedule/search/prices.h"

#include "base/heap.h"
#include "net/load.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ROUNDS = 200,
    MOST_KINDS = 16,
    SLOWNESS_UNIT = 16,
    MOST_SLOWNESS = 1 << 16,
    VALUE_BITS = 24, /* prices and values count in 2^-24 of the largest utility */
};

#define MOST_PRICE (INT64_C(1) << 44)
#define MOST_WORK INT64_C(12000000) /* links looked at, over all rounds */

/* So that one search from a talker serves all of its flows, a flow's share of a link is taken as
 * its `demand` times the link's slowness, which is never too much. Flows with a duration see no
 * slowness. */
typedef struct {
    const Problem *problem;
    Router *router;
    int64_t unit;      /* the largest utility */
    int64_t *slowness; /* by link, in SLOWNESS_UNIT */
    int64_t *demands;  /* by flow, as load_share */
    int64_t *order;    /* talker, whether it has a duration, and flow, in one key */
    int64_t *prices;
    double *loads; /* of the flows that are worth their routes */
    double *mean_loads;
    double *costs;      /* by flow */
    int64_t *distances; /* by node */
    LinkId *entries;
    Heap heap;
    int64_t work;
} Market;

static int64_t slowness_for(const Market *market, const Flow *flow, LinkId link) {
    return flow->duration ? SLOWNESS_UNIT : market->slowness[link];
}

static bool same_kind(const Problem *problem, LinkId a, LinkId b) {
    return problem->links[a].rate == problem->links[b].rate &&
           problem->links[a].margin == problem->links[b].margin &&
           timing_clearance(problem, a) == timing_clearance(problem, b);
}

/* A link of each kind; none if there are too many kinds. */
static size_t list_kinds(const Problem *problem, LinkId kinds[MOST_KINDS]) {
    size_t count = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        size_t kind = 0;
        while (kind < count && !same_kind(problem, link, kinds[kind])) {
            kind++;
        }
        if (kind == MOST_KINDS) {
            return 0;
        }
        kinds[kind] = link;
        count += kind == count;
    }
    return count;
}

static void measure_demands(Market *market) {
    const Problem *problem = market->problem;
    LinkId fastest = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        fastest = problem->links[link].rate > problem->links[fastest].rate ? link : fastest;
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        int64_t ratio =
            SLOWNESS_UNIT * problem->links[fastest].rate / max64(1, problem->links[link].rate);
        market->slowness[link] = min64(MOST_SLOWNESS, max64(SLOWNESS_UNIT, ratio));
    }
    LinkId kinds[MOST_KINDS];
    size_t kind_count = list_kinds(problem, kinds);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        Nanos bare = timing_length(problem, flow, fastest) - flow->frames; /* less its rounding */
        int64_t demand = kind_count ? FULL_LOAD : load_share(min64(bare, flow->cycle), flow->cycle);
        for (size_t kind = 0; kind < kind_count; kind++) {
            Nanos window = min64(timing_window(problem, flow, kinds[kind]), flow->cycle);
            demand = min64(demand, load_share(window, flow->cycle) * SLOWNESS_UNIT /
                                       slowness_for(market, flow, kinds[kind]));
        }
        market->demands[id] = demand * flow->redundancy;
        market->order[id] = ((int64_t)flow->source << 1 | (flow->duration > 0)) << 32 | id;
    }
    qsort(market->order, problem->flow_count, sizeof *market->order, compare_int64);
}

/* Dijkstra's algorithm from the flow's talker to all nodes. */
static void search_from(Market *market, const Flow *flow) {
    const Problem *problem = market->problem;
    for (NodeId node = 0; node < problem->node_count; node++) {
        market->distances[node] = node == flow->source ? 0 : UNLIMITED;
    }
    heap_push(&market->heap, (HeapItem){0, 0, flow->source});
    while (market->heap.count > 0) {
        HeapItem item = heap_pop(&market->heap);
        IdList out = problem->nodes[item.id].out;
        for (uint32_t i = 0; i < out.count && item.key == market->distances[item.id]; i++) {
            NodeId to = problem->links[out.ids[i]].to;
            int64_t toll = market->prices[out.ids[i]] * slowness_for(market, flow, out.ids[i]);
            int64_t distance = min64(capped_add(item.key, toll), UNLIMITED - 1);
            if (distance < market->distances[to]) {
                market->distances[to] = distance;
                market->entries[to] = out.ids[i];
                if (problem->nodes[to].is_bridge) {
                    heap_push(&market->heap, (HeapItem){distance, item.tie + 1, to});
                }
            }
        }
    }
    market->work += problem->link_count + problem->node_count;
}

/* The cheapest link from one node to another. */
static LinkId cheapest_between(const Market *market, const Flow *flow, NodeId from, NodeId to) {
    IdList in = market->problem->nodes[to].in;
    LinkId cheapest = NONE;
    int64_t least = UNLIMITED;
    for (uint32_t i = 0; i < in.count; i++) {
        int64_t toll = market->prices[in.ids[i]] * slowness_for(market, flow, in.ids[i]);
        if (market->problem->links[in.ids[i]].from == from && toll < least) {
            cheapest = in.ids[i];
            least = toll;
        }
    }
    return cheapest;
}

/* Links that cost no more than any route of the flow: its fixed path; or the way to its dearest
 * listener. False if there is no way. */
static bool list_links(Market *market, const Flow *flow, IdVec *links) {
    links->count = 0;
    if (flow->route.count > 0 && flow->redundancy == 1) {
        for (uint32_t i = 1; i < flow->route.count; i++) {
            VEC_PUSH(links,
                     cheapest_between(market, flow, flow->route.ids[i - 1], flow->route.ids[i]));
        }
        return true;
    }
    NodeId node = flow->destination;
    for (uint32_t i = 1; i < flow->listeners.count; i++) {
        NodeId listener = flow->listeners.ids[i];
        node = market->distances[listener] > market->distances[node] ? listener : node;
    }
    if (market->distances[node] == UNLIMITED) {
        return false;
    }
    for (; node != flow->source; node = market->problem->links[market->entries[node]].from) {
        VEC_PUSH(links, market->entries[node]);
    }
    return true;
}

/* What the flow is worth beyond its route; adds it to the loads if that is anything. */
static int64_t trade(Market *market, FlowId id, IdVec *links) {
    const Flow *flow = &market->problem->flows[id];
    market->costs[id] = HUGE_VAL;
    if (router_least_latency(market->router, id) == UNLIMITED || !list_links(market, flow, links)) {
        return 0;
    }
    int64_t distance = 0;
    for (size_t i = 0; i < links->count; i++) {
        distance = capped_add(distance, market->prices[links->items[i]] *
                                            slowness_for(market, flow, links->items[i]));
    }
    market->work += (int64_t)links->count;
    Wide cost = (Wide)distance * market->demands[id] / (FULL_LOAD * SLOWNESS_UNIT);
    Wide value = (((Wide)flow->utility << VALUE_BITS) + market->unit - 1) / market->unit;
    market->costs[id] = ldexp((double)cost, -VALUE_BITS) * (double)market->unit;
    if (cost >= value) {
        return 0;
    }
    double share = (double)market->demands[id] / (double)(FULL_LOAD * SLOWNESS_UNIT);
    for (size_t i = 0; i < links->count; i++) {
        market->loads[links->items[i]] +=
            share * (double)slowness_for(market, flow, links->items[i]);
    }
    return (int64_t)(value - cost);
}

/* The bound that the current prices prove; UNLIMITED if the budget runs out. */
static int64_t run_round(Market *market, const Budget *budget) {
    const Problem *problem = market->problem;
    Wide sum = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        market->loads[link] = 0;
        sum += market->prices[link];
    }
    IdVec links = {0};
    bool is_cut_short = false;
    for (FlowId i = 0; i < problem->flow_count && !is_cut_short; i++) {
        FlowId flow = (FlowId)market->order[i];
        if (i == 0 || market->order[i] >> 32 != market->order[i - 1] >> 32) {
            is_cut_short = budget_spent(budget);
            search_from(market, &problem->flows[flow]);
        }
        sum += trade(market, flow, &links);
    }
    VEC_FREE(&links);
    Wide bound = sum * market->unit >> VALUE_BITS;
    return is_cut_short || bound > UNLIMITED ? UNLIMITED : (int64_t)bound;
}

/* Crowded links grow dearer and idle ones cheaper, by ever smaller steps. Loads are averaged over
 * the last rounds, since like flows all change sides at once. */
static void adjust_prices(Market *market, double progress) {
    double step = pow(0.005, progress);
    for (LinkId link = 0; link < market->problem->link_count; link++) {
        double *mean = &market->mean_loads[link];
        *mean = progress > 0 ? (*mean + market->loads[link]) / 2 : market->loads[link];
        double price = (double)market->prices[link] * exp(fmin(1.5, step * fmin(6, *mean - 1)));
        market->prices[link] = (int64_t)fmax(64, fmin((double)MOST_PRICE, price));
    }
}

static void keep_prices(const Market *market, int64_t bound, Prices *prices) {
    const Problem *problem = market->problem;
    prices->bound = bound;
    for (LinkId link = 0; link < problem->link_count; link++) {
        prices->links[link] =
            ldexp((double)market->prices[link], -VALUE_BITS) * (double)market->unit;
    }
    memcpy(prices->flows, market->costs, problem->flow_count * sizeof *prices->flows);
}

static void run_rounds(Market *market, const Budget *budget, Prices *prices) {
    for (LinkId link = 0; link < market->problem->link_count; link++) {
        market->prices[link] = INT64_C(1) << VALUE_BITS;
    }
    int64_t rounds = MOST_ROUNDS;
    for (int64_t round = 0; round < rounds && !budget_spent(budget); round++) {
        int64_t bound = run_round(market, budget);
        if (bound <= prices->bound && bound != UNLIMITED) {
            keep_prices(market, bound, prices);
        }
        if (round == 0) {
            rounds = max64(12, min64(rounds, MOST_WORK / max64(1, market->work)));
        }
        adjust_prices(market, (double)round / (double)rounds);
    }
}

Prices prices_find(const Problem *problem, Router *router, const Budget *budget) {
    Prices prices = {MEM_ARRAY(double, problem->link_count), MEM_ARRAY(double, problem->flow_count),
                     UNLIMITED, false};
    Arena arena = {0};
    Market market = {
        .problem = problem,
        .router = router,
        .slowness = ARENA_ARRAY(&arena, int64_t, problem->link_count),
        .demands = ARENA_ARRAY(&arena, int64_t, problem->flow_count),
        .order = ARENA_ARRAY(&arena, int64_t, problem->flow_count),
        .prices = ARENA_ARRAY(&arena, int64_t, problem->link_count),
        .loads = ARENA_ARRAY(&arena, double, problem->link_count),
        .mean_loads = ARENA_ARRAY(&arena, double, problem->link_count),
        .costs = ARENA_ARRAY(&arena, double, problem->flow_count),
        .distances = ARENA_ARRAY(&arena, int64_t, problem->node_count),
        .entries = ARENA_ARRAY(&arena, LinkId, problem->node_count),
    };
    int64_t total = problem_utility(problem);
    int64_t divisor = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        divisor = gcd64(problem->flows[flow].utility, divisor);
        market.unit = max64(market.unit, problem->flows[flow].utility);
    }
    if (divisor > 0 && problem->link_count > 0) {
        measure_demands(&market);
        run_rounds(&market, budget, &prices);
        prices.bound -= prices.bound % divisor;
    }
    prices.is_short = prices.bound < total;
    prices.bound = min64(prices.bound, total);
    VEC_FREE(&market.heap);
    arena_free(&arena);
    return prices;
}

void prices_free(Prices *prices) {
    free(prices->links);
    free(prices->flows);
}
