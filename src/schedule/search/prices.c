#include "schedule/search/prices.h"

#include "net/instances.h"
#include "net/load.h"
#include "net/pricing.h"
#include "schedule/tuning.h"

#include <math.h>
#include <string.h>

enum {
    MOST_KINDS = 16,
    WORK_FOR_A_FLOW = 8, /* where routing does not outweigh it */
    SLOWNESS_UNIT = 16,
    MOST_SLOWNESS = 1 << 16,
    VALUE_BITS = 24, /* prices and values count in 2^-24 of the largest utility */
};

#define MOST_PRICE (INT64_C(1) << 44)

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
    Pricing pricing;   /* its loads are of the flows that are worth their routes */
    double *costs;     /* by flow */
    int64_t work;
    bool skips_routing; /* a flow pays only for the links at its ends that it cannot avoid */
} UtilityBound;

static int64_t slowness_for(const UtilityBound *state, const Flow *flow, LinkId link) {
    return flow->duration ? SLOWNESS_UNIT : state->slowness[link];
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

static void measure_demands(UtilityBound *state) {
    const Problem *problem = state->problem;
    LinkId fastest = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        fastest = problem->links[link].rate > problem->links[fastest].rate ? link : fastest;
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        int64_t ratio =
            SLOWNESS_UNIT * problem->links[fastest].rate / max64(1, problem->links[link].rate);
        state->slowness[link] = min64(MOST_SLOWNESS, max64(SLOWNESS_UNIT, ratio));
    }
    LinkId kinds[MOST_KINDS];
    size_t kind_count = list_kinds(problem, kinds);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        Nanos bare = timing_burst(problem, flow, fastest) - flow->frames; /* less its rounding */
        int64_t demand = kind_count ? FULL_LOAD : load_of_flow(flow, bare);
        for (size_t kind = 0; kind < kind_count; kind++) {
            Nanos time = instances_wire_time(problem, flow, kinds[kind],
                                             timing_window(problem, flow, kinds[kind]));
            demand = min64(demand, load_of_flow(flow, time) * SLOWNESS_UNIT /
                                       slowness_for(state, flow, kinds[kind]));
        }
        state->demands[id] = demand * flow->redundancy;
        state->order[id] = ((int64_t)flow->source << 1 | (flow->duration > 0)) << 32 | id;
    }
    qsort(state->order, problem->flow_count, sizeof *state->order, compare_int64);
}

static int64_t usage_by_size(const void *slowness, LinkId link) {
    return ((const int64_t *)slowness)[link];
}

static int64_t usage_by_duration(const void *slowness, LinkId link) {
    (void)slowness, (void)link;
    return SLOWNESS_UNIT;
}

static void search_from(UtilityBound *state, const Flow *flow) {
    pricing_search(&state->pricing, flow->source, NONE,
                   flow->duration ? usage_by_duration : usage_by_size, state->slowness);
    state->work += state->problem->link_count + state->problem->node_count;
}

/* The cheapest link from one node to another. */
static LinkId cheapest_between(const UtilityBound *state, const Flow *flow, NodeId from,
                               NodeId to) {
    IdList in = state->problem->nodes[to].in;
    LinkId cheapest = NONE;
    int64_t least = UNLIMITED;
    for (uint32_t i = 0; i < in.count; i++) {
        int64_t toll = state->pricing.prices[in.ids[i]] * slowness_for(state, flow, in.ids[i]);
        if (state->problem->links[in.ids[i]].from == from && toll < least) {
            cheapest = in.ids[i];
            least = toll;
        }
    }
    return cheapest;
}

static void list_end_links(const Problem *problem, const Flow *flow, IdVec *links) {
    IdList out = problem->nodes[flow->source].out;
    IdList in = problem->nodes[flow->destination].in;
    if (out.count == 1) {
        VEC_PUSH(links, out.ids[0]);
    }
    if (in.count == 1 && !(out.count == 1 && in.ids[0] == out.ids[0])) {
        VEC_PUSH(links, in.ids[0]);
    }
}

/* Links that cost no more than any route of the flow: its fixed path; or the way to its dearest
 * listener. False if there is no way. */
static bool list_links(UtilityBound *state, const Flow *flow, IdVec *links) {
    links->count = 0;
    if (flow->route.count > 0 && flow->redundancy == 1) {
        for (uint32_t i = 1; i < flow->route.count; i++) {
            VEC_PUSH(links,
                     cheapest_between(state, flow, flow->route.ids[i - 1], flow->route.ids[i]));
        }
        return true;
    }
    if (state->skips_routing) {
        list_end_links(state->problem, flow, links);
        return true;
    }
    NodeId node = flow->destination;
    for (uint32_t i = 1; i < flow->listeners.count; i++) {
        NodeId listener = flow->listeners.ids[i];
        node = state->pricing.costs[listener] > state->pricing.costs[node] ? listener : node;
    }
    if (state->pricing.costs[node] == UNLIMITED) {
        return false;
    }
    pricing_path(&state->pricing, flow->source, node, links);
    return true;
}

/* The flow's utility minus the price of its cheapest route, if that is positive. Then the flow is
 * added to the loads. */
static int64_t surplus_of(UtilityBound *state, FlowId id, IdVec *links) {
    const Flow *flow = &state->problem->flows[id];
    state->costs[id] = HUGE_VAL;
    bool may_have_route = router_candidate(state->router, id, 0) ||
                          router_least_latency(state->router, id) != UNLIMITED;
    if (!may_have_route || !list_links(state, flow, links)) {
        return 0;
    }
    int64_t distance = 0;
    for (size_t i = 0; i < links->count; i++) {
        distance = capped_add(distance, state->pricing.prices[links->items[i]] *
                                            slowness_for(state, flow, links->items[i]));
    }
    state->work += (int64_t)links->count + (state->skips_routing ? WORK_FOR_A_FLOW : 0);
    Wide cost = (Wide)distance * state->demands[id] / (FULL_LOAD * SLOWNESS_UNIT);
    Wide value = (((Wide)flow->utility << VALUE_BITS) + state->unit - 1) / state->unit;
    state->costs[id] = ldexp((double)cost, -VALUE_BITS) * (double)state->unit;
    if (cost >= value) {
        return 0;
    }
    double share = (double)state->demands[id] / (double)(FULL_LOAD * SLOWNESS_UNIT);
    for (size_t i = 0; i < links->count; i++) {
        state->pricing.loads[links->items[i]] +=
            share * (double)slowness_for(state, flow, links->items[i]);
    }
    return (int64_t)(value - cost);
}

/* Whether the flow at that place in the order cannot use the paths of the one before it. */
static bool needs_new_search(const UtilityBound *state, uint32_t index) {
    return index == 0 || state->order[index] >> 32 != state->order[index - 1] >> 32;
}

static int64_t work_to_route_all(const UtilityBound *state) {
    int64_t searches = 0;
    for (uint32_t i = 0; i < state->problem->flow_count; i++) {
        searches += needs_new_search(state, i);
    }
    return searches * (state->problem->link_count + state->problem->node_count);
}

/* The bound that the current prices prove; UNLIMITED if the budget runs out. */
static int64_t run_round(UtilityBound *state, const Budget *budget) {
    const Problem *problem = state->problem;
    Wide sum = pricing_begin_round(&state->pricing);
    IdVec links = {0};
    bool is_cut_short = false;
    for (FlowId i = 0; i < problem->flow_count && !is_cut_short; i++) {
        FlowId flow = (FlowId)state->order[i];
        if (!state->skips_routing && needs_new_search(state, i)) {
            is_cut_short = budget_spent(budget);
            search_from(state, &problem->flows[flow]);
        }
        sum += surplus_of(state, flow, &links);
    }
    VEC_FREE(&links);
    Wide bound = sum * state->unit >> VALUE_BITS;
    return is_cut_short || bound > UNLIMITED ? UNLIMITED : (int64_t)bound;
}

/* Crowded links grow dearer and idle ones cheaper, by ever smaller steps. Loads are averaged over
 * the last rounds, since like flows all change sides at once. */
static void adjust_prices(UtilityBound *state, double progress) {
    double step = pow(0.005, progress);
    for (LinkId link = 0; link < state->problem->link_count; link++) {
        double *mean = &state->pricing.mean_loads[link];
        *mean =
            progress > 0 ? (*mean + state->pricing.loads[link]) / 2 : state->pricing.loads[link];
        double price =
            (double)state->pricing.prices[link] * exp(fmin(1.5, step * fmin(6, *mean - 1)));
        state->pricing.prices[link] = (int64_t)fmax(64, fmin((double)MOST_PRICE, price));
    }
}

static void keep_prices(const UtilityBound *state, int64_t bound, Prices *prices) {
    const Problem *problem = state->problem;
    prices->bound = bound;
    for (LinkId link = 0; link < problem->link_count; link++) {
        prices->links[link] =
            ldexp((double)state->pricing.prices[link], -VALUE_BITS) * (double)state->unit;
    }
    memcpy(prices->flows, state->costs, problem->flow_count * sizeof *prices->flows);
}

static void run_rounds(UtilityBound *state, const Budget *budget, Prices *prices) {
    int64_t rounds = PRICING_ROUNDS;
    for (int64_t round = 0; round < rounds && !budget_spent(budget); round++) {
        int64_t bound = run_round(state, budget);
        if (bound <= prices->bound && bound != UNLIMITED) {
            keep_prices(state, bound, prices);
        }
        if (round == 0) {
            rounds =
                max64(FEWEST_PRICING_ROUNDS, min64(rounds, PRICING_WORK / max64(1, state->work)));
        }
        adjust_prices(state, (double)round / (double)rounds);
    }
}

Prices prices_find(const Problem *problem, Router *router, int64_t most_work,
                   const Budget *budget) {
    Prices prices = {MEM_ARRAY(double, problem->link_count), MEM_ARRAY(double, problem->flow_count),
                     UNLIMITED, false};
    Arena arena = {0};
    UtilityBound state = {
        .problem = problem,
        .router = router,
        .slowness = ARENA_ARRAY(&arena, int64_t, problem->link_count),
        .demands = ARENA_ARRAY(&arena, int64_t, problem->flow_count),
        .order = ARENA_ARRAY(&arena, int64_t, problem->flow_count),
        .pricing = pricing_new(problem, INT64_C(1) << VALUE_BITS),
        .costs = ARENA_ARRAY(&arena, double, problem->flow_count),
    };
    int64_t total = problem_utility(problem);
    int64_t divisor = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        divisor = gcd64(problem->flows[flow].utility, divisor);
        state.unit = max64(state.unit, problem->flows[flow].utility);
    }
    if (divisor > 0 && problem->link_count > 0) {
        measure_demands(&state);
        state.skips_routing =
            FEWEST_PRICING_ROUNDS * work_to_route_all(&state) > max64(most_work, PRICING_WORK);
        run_rounds(&state, budget, &prices);
        prices.bound -= prices.bound % divisor;
    }
    prices.is_short = prices.bound < total;
    prices.bound = min64(prices.bound, total);
    pricing_free(&state.pricing);
    arena_free(&arena);
    return prices;
}

void prices_free(Prices *prices) {
    free(prices->links);
    free(prices->flows);
}
