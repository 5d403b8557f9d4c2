/* rebuild.c: plans flows whose windows may vary, by building the whole plan again and again.
 *
 * Such a flow has a window for each of many messages, so forcing it in would evict dozens of
 * others. Instead each round starts from an empty timetable. If few flows are left out, those move
 * up in the order of the next round. Under overload a round first offers places only to the flows
 * that give most for their cost, a few more than have fitted so far, and then to the others. */
#include "schedule/flow_order.h"
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

#define TINY 1e-20
#define KEY_UNIT 1e6

typedef struct {
    Search *search;
    RankedFlow *order; /* of all flows that have a route */
    size_t count;
    double *costs;   /* by flow: the logarithm of its cost for its utility */
    double *urgency; /* by flow: how far it has moved up */
    double shortest; /* the logarithms of the cycles */
    double longest;
} Rebuilding;

/* A flow with little time to spare leaves its windows few places to go, and so costs more. */
static double relative_cost(Search *search, FlowId id) {
    const Flow *flow = &search->problem->flows[id];
    Nanos limit = min64(timing_latency_limit(search->problem, flow), flow->cycle);
    double haste =
        fmin(1, (double)router_candidate(search->router, id, 0)->latency / (double)limit);
    double cost =
        search->prices.flows[id] + search->floor_price * ldexp((double)flow_bulk(search, id), -20);
    return log((TINY + cost) * (1 + HASTE_COST * haste) / (TINY + (double)flow->utility));
}

static Rebuilding rebuilding_new(Search *search) {
    uint32_t count = search->problem->flow_count;
    Rebuilding rebuilding = {search,
                             MEM_ARRAY(RankedFlow, count),
                             0,
                             MEM_ARRAY(double, count),
                             MEM_ARRAY(double, count),
                             HUGE_VAL,
                             0};
    for (FlowId flow = 0; flow < search->routed_count; flow++) {
        if (router_candidate(search->router, flow, 0)) {
            double cycle = log((double)search->problem->flows[flow].cycle);
            rebuilding.order[rebuilding.count++].flow = flow;
            rebuilding.costs[flow] = relative_cost(search, flow);
            rebuilding.shortest = fmin(rebuilding.shortest, cycle);
            rebuilding.longest = fmax(rebuilding.longest, cycle);
        }
    }
    return rebuilding;
}

static double draw_share(Search *search) {
    enum { STEPS = 1024 };
    return (double)search_pick(search, STEPS) / STEPS;
}

/* The `chosen` cheapest flows come first: fixed phases before free ones, short cycles before long
 * ones, and long journeys before short ones. The others follow by their cost. */
static void sort_flows(Rebuilding *rebuilding, size_t chosen) {
    Search *search = rebuilding->search;
    RankedFlow *order = rebuilding->order;
    for (RankedFlow *ranked = order; ranked < order + rebuilding->count; ranked++) {
        double cost = rebuilding->costs[ranked->flow] + COST_NOISE * draw_share(search);
        *ranked = (RankedFlow){(int64_t)(KEY_UNIT * cost), 0, ranked->flow};
    }
    sort_ranked_flows(order, rebuilding->count);
    for (RankedFlow *ranked = order; ranked < order + chosen; ranked++) {
        const Flow *flow = &search->problem->flows[ranked->flow];
        double key =
            (flow->phase == FREE_PHASE ? log((double)flow->cycle) : rebuilding->shortest - 1) -
            rebuilding->urgency[ranked->flow];
        Nanos journey = router_candidate(search->router, ranked->flow, 0)->latency;
        *ranked = (RankedFlow){(int64_t)(KEY_UNIT * key), -journey, ranked->flow};
    }
    sort_ranked_flows(order, chosen);
}

/* Short cycles keep out of the lowest queues, so that frames of long cycles can wait there. */
static PrioritySet priorities_for(const Rebuilding *rebuilding, FlowId id) {
    const Problem *problem = rebuilding->search->problem;
    const Flow *flow = &problem->flows[id];
    PrioritySet left = flow_priorities(problem, flow);
    double span = rebuilding->longest - rebuilding->shortest;
    double rank = span > 0 ? (log((double)flow->cycle) - rebuilding->shortest) / span : 1;
    double share = SHORT_CYCLE_QUEUES + (1 - SHORT_CYCLE_QUEUES) * sqrt(rank);
    while (priority_count(left) > ceil(share * priority_count(flow_priorities(problem, flow)))) {
        left &= (PrioritySet)(left - 1);
    }
    return left;
}

static bool offer(Search *search, FlowId flow, PrioritySet priorities) {
    FitGoal goal = fit_usual_goal(search);
    goal.priorities = priorities;
    return fit_on_roomy_route(search, flow, goal, 0);
}

static void run_round(Rebuilding *rebuilding) {
    Search *search = rebuilding->search;
    size_t left_out = rebuilding->count - search->best_count;
    bool is_overloaded = left_out >= MANY_LEFT_OVER;
    double deferred = is_overloaded ? 1 - EXTRA_CHOSEN * (0.5 + draw_share(search)) : 0;
    size_t chosen = rebuilding->count - (size_t)(deferred * (double)left_out);
    sort_flows(rebuilding, chosen);
    search_clear(search);
    for (size_t i = 0; i < rebuilding->count && search_step(search); i++) {
        FlowId flow = rebuilding->order[i].flow;
        search->idle_steps -= i % ROUND_STEP_FLOWS != 0;
        bool is_placed = (i < chosen && offer(search, flow, priorities_for(rebuilding, flow))) ||
                         offer(search, flow, 0);
        if (!is_placed && !is_overloaded) {
            rebuilding->urgency[flow] += URGENCY_STEP * (0.5 + draw_share(search));
        }
    }
    search_record(search, UNLIMITED);
}

void stage_rebuild(Search *search, int64_t rounds) {
    search_find_prices(search);
    Rebuilding rebuilding = rebuilding_new(search);
    for (int64_t idle = 0; idle < rounds && !search_is_done(search) && search_step(search);
         idle++) {
        int64_t best = search->best_utility;
        run_round(&rebuilding);
        idle = search->best_utility > best ? 0 : idle;
    }
    search_return_to_best(search);
    free(rebuilding.order);
    free(rebuilding.costs);
    free(rebuilding.urgency);
}
