#include "net/congestion.h"

#include "net/pricing.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 120, LEAST_ROUNDS = 4, TOP_PRICE = 1 << 16, CUT_EVERY = 4 };

/* Links looked at, over all flows and rounds. */
#define MOST_WORK INT64_C(24000000)

typedef struct {
    const Problem *problem;
    Demand *demand;
    const Budget *budget;
    IdVec *usable;   /* by flow; left empty, for all links, if it has no deadline */
    bool *is_barred; /* by link, for the flow in hand */
    Pricing pricing;
    Flow branch; /* the one being routed */
    IdVec path;
} Congestion;

static void bar_unusable(Congestion *state, FlowId flow) {
    const IdVec *usable = &state->usable[flow];
    memset(state->is_barred, usable->count > 0, state->problem->link_count * sizeof(bool));
    for (size_t i = 0; i < usable->count; i++) {
        state->is_barred[usable->items[i]] = false;
    }
}

static int64_t branch_usage(const void *context, LinkId link) {
    const Congestion *state = context;
    return state->is_barred[link] || !timing_may_use(state->problem, &state->branch, link)
               ? LINK_BARRED
               : state->demand(state->problem, &state->branch, link);
}

static Flow branch_to(const Flow *flow, uint32_t listener) {
    Flow branch = flow_branch(flow, 0, listener);
    branch.redundancy = flow->fixed_paths ? 1 : flow->redundancy;
    return branch;
}

/* A tree costs at least the path to its dearest listener. Adds that path to the loads. */
static int64_t route_cheapest(Congestion *state, FlowId id) {
    const Flow *flow = &state->problem->flows[id];
    Pricing *pricing = &state->pricing;
    bar_unusable(state, id);
    int64_t most = -1;
    uint32_t dearest = 0;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        state->branch = branch_to(flow, i);
        NodeId listener = state->branch.destination;
        pricing_search(pricing, flow->source, listener, branch_usage, state);
        if (pricing->costs[listener] > most) {
            most = pricing->costs[listener];
            dearest = i;
            pricing_path(pricing, flow->source, listener, &state->path);
        }
    }
    Flow branch = branch_to(flow, dearest);
    for (size_t i = 0; i < state->path.count; i++) {
        LinkId link = state->path.items[i];
        pricing->loads[link] += (double)state->demand(state->problem, &branch, link);
    }
    return most;
}

static bool is_overdue(const Congestion *state) {
    return state->budget && budget_spent(state->budget);
}

/* Routes every flow at the current prices, and returns the bound that they prove. Flows that are
 * left out for lack of time pay nothing, which only lowers it. */
static int64_t route_all(Congestion *state) {
    const Problem *problem = state->problem;
    Wide paid = 0;
    Wide price_sum = pricing_begin_round(&state->pricing);
    for (FlowId flow = 0; flow < problem->flow_count && !is_overdue(state); flow++) {
        paid += route_cheapest(state, flow);
    }
    return price_sum ? (int64_t)((paid + price_sum - 1) / price_sum) : 0;
}

/* Folds this round's loads into the mean, and returns the largest mean. */
static double average_loads(Congestion *state, int round) {
    double top = 0;
    for (LinkId link = 0; link < state->problem->link_count; link++) {
        state->pricing.mean_loads[link] +=
            (state->pricing.loads[link] - state->pricing.mean_loads[link]) / (round + 1);
        top = fmax(top, state->pricing.mean_loads[link]);
    }
    return top;
}

/* Prices rise ever more steeply with the mean load; or are 1 above a threshold, to try a cut. */
static void set_prices(Congestion *state, double top, int round, bool as_cut) {
    static const double thresholds[] = {0.8, 0.9, 0.95};
    double threshold = thresholds[(size_t)(round / CUT_EVERY) % COUNT_OF(thresholds)];
    for (LinkId link = 0; link < state->problem->link_count; link++) {
        double share = state->pricing.mean_loads[link] / top;
        state->pricing.prices[link] =
            as_cut ? share >= threshold
                   : (int64_t)(TOP_PRICE * exp((2 + round / 2.0) * (share - 1)));
    }
}

static void list_bottleneck(Congestion *state, IdVec *bottleneck) {
    Heap dearest = {0};
    for (LinkId link = 0; link < state->problem->link_count; link++) {
        if (state->pricing.prices[link] > 0) {
            heap_push(&dearest, (HeapItem){-state->pricing.prices[link], link, link});
        }
    }
    for (bottleneck->count = 0; dearest.count > 0;) {
        LinkId link = heap_pop(&dearest).id;
        VEC_PUSH(bottleneck, link);
    }
    VEC_FREE(&dearest);
}

static int64_t run_rounds(Congestion *state, int rounds, int64_t interesting, IdVec *bottleneck) {
    int64_t best = 0;
    double top = 0;
    for (int round = 0, routings = 0; round < rounds && !is_overdue(state); round++) {
        bool as_cut = round % CUT_EVERY == CUT_EVERY - 1;
        if (round > 0) {
            set_prices(state, top, round, as_cut);
        }
        int64_t bound = route_all(state);
        if (bound > best && bottleneck) {
            list_bottleneck(state, bottleneck);
        }
        best = max64(best, bound);
        top = as_cut ? top : average_loads(state, routings++);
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
    Congestion state = {
        .problem = problem,
        .demand = demand,
        .budget = budget,
        .usable = ARENA_ARRAY(&arena, IdVec, problem->flow_count),
        .is_barred = ARENA_ARRAY(&arena, bool, links),
        .pricing = pricing_new(problem, 1),
    };
    for (FlowId flow = 0; flow < problem->flow_count && !is_overdue(&state); flow++) {
        if (timing_latency_limit(problem, &problem->flows[flow]) != UNLIMITED) {
            router_usable_links(router, flow, &state.usable[flow]);
        }
    }
    int64_t bound = run_rounds(&state, rounds, interesting, bottleneck);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        VEC_FREE(&state.usable[flow]);
    }
    pricing_free(&state.pricing);
    VEC_FREE(&state.path);
    arena_free(&arena);
    return bound;
}
