#include "net/congestion.h"

#include "base/heap.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 120, LEAST_ROUNDS = 4, TOP_PRICE = 1 << 16, CUT_EVERY = 4 };

/* Links looked at, over all flows and rounds. */
#define MOST_WORK INT64_C(24000000)

typedef struct {
    LinkId link;
    int64_t demand;
} Step;

typedef struct {
    const Problem *problem;
    Demand *demand;
    const Budget *budget;
    IdVec *usable;   /* by flow; left empty, for all links, if it has no deadline */
    bool *is_barred; /* by link, for the flow in hand */
    int64_t *prices;
    double *mean_loads; /* over the rounds' routings */
    double *loads;      /* of this round's */
    int64_t *costs;     /* by node */
    LinkId *entries;    /* by node: the last link of its cheapest path */
    Heap heap;
    VEC(Step) way;
} Market;

static void bar_unusable(Market *market, FlowId flow) {
    const IdVec *usable = &market->usable[flow];
    memset(market->is_barred, usable->count > 0, market->problem->link_count * sizeof(bool));
    for (size_t i = 0; i < usable->count; i++) {
        market->is_barred[usable->items[i]] = false;
    }
}

/* Dijkstra's algorithm. Leaves the path in `entries`, and returns its cost or, on overflow, less.
 */
static int64_t cheapest_path(Market *market, const Flow *flow) {
    const Problem *problem = market->problem;
    for (NodeId node = 0; node < problem->node_count; node++) {
        market->costs[node] = node == flow->source ? 0 : UNLIMITED;
    }
    market->heap.count = 0;
    for (HeapItem item = {0, 0, flow->source}; item.id != flow->destination;
         item = heap_pop(&market->heap)) {
        IdList out = problem->nodes[item.id].out;
        for (uint32_t i = 0; i < out.count && item.key == market->costs[item.id]; i++) {
            LinkId link = out.ids[i];
            NodeId to = problem->links[link].to;
            if (market->costs[to] <= item.key || market->is_barred[link] ||
                !timing_may_use(problem, flow, link)) {
                continue;
            }
            int64_t toll = capped_mul(market->prices[link], market->demand(problem, flow, link));
            int64_t cost = min64(capped_add(item.key, toll), UNLIMITED - 1);
            if (cost < market->costs[to]) {
                market->costs[to] = cost;
                market->entries[to] = link;
                heap_push(&market->heap, (HeapItem){cost, item.tie + 1, to});
            }
        }
    }
    return market->costs[flow->destination];
}

/* A tree costs at least the way to its dearest listener. Adds that way to `loads`. */
static int64_t route_cheapest(Market *market, FlowId id) {
    const Problem *problem = market->problem;
    const Flow *flow = &problem->flows[id];
    bar_unusable(market, id);
    int64_t dearest = -1;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        Flow branch = flow_branch(flow, 0, i);
        branch.redundancy = flow->fixed_paths ? 1 : flow->redundancy;
        int64_t cost = cheapest_path(market, &branch);
        if (cost <= dearest) {
            continue;
        }
        dearest = cost;
        market->way.count = 0;
        for (NodeId node = branch.destination; node != flow->source;) {
            LinkId link = market->entries[node];
            VEC_PUSH(&market->way, (Step){link, market->demand(problem, &branch, link)});
            node = problem->links[link].from;
        }
    }
    for (size_t i = 0; i < market->way.count; i++) {
        market->loads[market->way.items[i].link] += (double)market->way.items[i].demand;
    }
    return dearest;
}

static bool is_overdue(const Market *market) {
    return market->budget && budget_spent(market->budget);
}

/* Routes every flow at the current prices, and returns the bound that they prove. Flows that are
 * left out for lack of time pay nothing, which only lowers it. */
static int64_t trade(Market *market) {
    const Problem *problem = market->problem;
    Wide paid = 0;
    int64_t price_sum = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        market->loads[link] = 0;
        price_sum += market->prices[link];
    }
    for (FlowId flow = 0; flow < problem->flow_count && !is_overdue(market); flow++) {
        paid += route_cheapest(market, flow);
    }
    return price_sum ? (int64_t)((paid + price_sum - 1) / price_sum) : 0;
}

/* Folds this round's loads into the mean, and returns the largest mean. */
static double average_loads(Market *market, int round) {
    double top = 0;
    for (LinkId link = 0; link < market->problem->link_count; link++) {
        market->mean_loads[link] += (market->loads[link] - market->mean_loads[link]) / (round + 1);
        top = fmax(top, market->mean_loads[link]);
    }
    return top;
}

/* Prices rise ever more steeply with the mean load; or are 1 above a threshold, to try a cut. */
static void set_prices(Market *market, double top, int round, bool as_cut) {
    static const double thresholds[] = {0.8, 0.9, 0.95};
    double threshold = thresholds[(size_t)(round / CUT_EVERY) % COUNT_OF(thresholds)];
    for (LinkId link = 0; link < market->problem->link_count; link++) {
        double share = market->mean_loads[link] / top;
        market->prices[link] = as_cut ? share >= threshold
                                      : (int64_t)(TOP_PRICE * exp((2 + round / 2.0) * (share - 1)));
    }
}

static void list_bottleneck(Market *market, IdVec *bottleneck) {
    market->heap.count = 0;
    for (LinkId link = 0; link < market->problem->link_count; link++) {
        if (market->prices[link] > 0) {
            heap_push(&market->heap, (HeapItem){-market->prices[link], link, link});
        }
    }
    for (bottleneck->count = 0; market->heap.count > 0;) {
        LinkId link = heap_pop(&market->heap).id;
        VEC_PUSH(bottleneck, link);
    }
}

static int64_t run_rounds(Market *market, int rounds, int64_t interesting, IdVec *bottleneck) {
    int64_t best = 0;
    double top = 0;
    for (LinkId link = 0; link < market->problem->link_count; link++) {
        market->prices[link] = 1;
    }
    for (int round = 0, routings = 0; round < rounds && !is_overdue(market); round++) {
        bool as_cut = round % CUT_EVERY == CUT_EVERY - 1;
        if (round > 0) {
            set_prices(market, top, round, as_cut);
        }
        int64_t bound = trade(market);
        if (bound > best && bottleneck) {
            list_bottleneck(market, bottleneck);
        }
        best = max64(best, bound);
        top = as_cut ? top : average_loads(market, routings++);
        /* The mean is itself a routing, of flows split over paths, so no bound can pass it. */
        if (top <= (double)max64(best, interesting)) {
            break;
        }
    }
    return best;
}

int64_t congestion_bound(const Problem *problem, Router *router, Demand *demand,
                         int64_t interesting, const Budget *budget, IdVec *bottleneck) {
    size_t links = problem->link_count;
    int64_t ways = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        ways += problem->flows[flow].listeners.count;
    }
    int64_t round_work = capped_mul(ways, problem->link_count + problem->node_count);
    int rounds = (int)min64(MOST_ROUNDS, MOST_WORK / max64(1, round_work));
    if (rounds < LEAST_ROUNDS) {
        return 0;
    }
    Arena arena = {0};
    Market market = {
        .problem = problem,
        .demand = demand,
        .budget = budget,
        .usable = ARENA_ARRAY(&arena, IdVec, problem->flow_count),
        .is_barred = ARENA_ARRAY(&arena, bool, links),
        .prices = ARENA_ARRAY(&arena, int64_t, links),
        .mean_loads = ARENA_ARRAY(&arena, double, links),
        .loads = ARENA_ARRAY(&arena, double, links),
        .costs = ARENA_ARRAY(&arena, int64_t, problem->node_count),
        .entries = ARENA_ARRAY(&arena, LinkId, problem->node_count),
    };
    for (FlowId flow = 0; flow < problem->flow_count && !is_overdue(&market); flow++) {
        if (timing_latency_limit(problem, &problem->flows[flow]) != UNLIMITED) {
            router_usable_links(router, flow, &market.usable[flow]);
        }
    }
    int64_t bound = run_rounds(&market, rounds, interesting, bottleneck);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        VEC_FREE(&market.usable[flow]);
    }
    VEC_FREE(&market.heap);
    VEC_FREE(&market.way);
    arena_free(&arena);
    return bound;
}
