/* select.c: builds the plan of an overloaded network anew, for a chosen set of flows.
 *
 * Flows are chosen in order of their utility for their cost, as long as no link's load passes a
 * level. A tight pass places those first, and then offers what room is left to the others. A plan
 * that is built whole has far fewer useless gaps than one that is mended flow by flow. Each round
 * varies the level, the order and the costs of the best round so far. */
#include "schedule/search/construct.h"
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

#include <string.h>

#define TINY 1e-20

typedef struct {
    double level;         /* the most load that chosen flows may put on a link */
    double window_weight; /* flows that may wait go in order of cycle / window ^ window_weight */
    double *penalties;    /* by flow: added to the logarithm of its cost */
} Recipe;

typedef struct {
    Search *search;
    RankedFlow *order; /* of the flows that have a route */
    size_t count;
    double *loads; /* by link */
    bool *is_chosen;
} Selection;

/* A flow that must step aside in many messages does so the less easily, the less time it has. */
static double haste(Search *search, FlowId id) {
    const Flow *flow = &search->problem->flows[id];
    Nanos limit = time_allowed(search, flow);
    Nanos journey = router_candidate(search->router, id, 0)->latency;
    return flow_may_vary(flow) ? fmin(1, (double)journey / (double)limit) : 0;
}

static double log_cost_for_utility(Search *search, FlowId flow) {
    return log(TINY + fmin(flow_price(search, flow), 1 / TINY)) +
           log(1 + HASTE_COST * haste(search, flow)) -
           log(TINY + (double)search->problem->flows[flow].utility);
}

/* Adds the flow to the loads, unless one would pass the level. Its route is the best plan's, which
 * keeps off crowded links, or else the quickest. */
static bool choose(Selection *selection, FlowId flow, double level) {
    Search *search = selection->search;
    const Route *route = is_placed(&search->best[flow]) ? &search->best[flow].route
                                                        : router_candidate(search->router, flow, 0);
    double period = (double)route_period(&search->problem->flows[flow], route);
    const Hop *end = route->hops + route->hop_count;
    for (const Hop *hop = route->hops; hop < end; hop++) {
        if (selection->loads[hop->link] + (double)hop->window / period > level) {
            return false;
        }
    }
    for (const Hop *hop = route->hops; hop < end; hop++) {
        selection->loads[hop->link] += (double)hop->window / period;
    }
    return true;
}

static RankedFlow rank_chosen(Search *search, FlowId id, double window_weight) {
    const Flow *flow = &search->problem->flows[id];
    double window = (double)router_candidate(search->router, id, 0)->hops[0].window;
    double key = log((double)flow->cycle) - (flow->max_wait > 0 ? window_weight * log(window) : 0);
    return (RankedFlow){flow->phase == FREE_PHASE ? (int64_t)(LOG_UNIT * key) : -UNLIMITED,
                        construction_rank(search, id).tie, id};
}

static void order_flows(Selection *selection, const Recipe *recipe) {
    Search *search = selection->search;
    RankedFlow *order = selection->order;
    for (size_t i = 0; i < selection->count; i++) {
        double cost =
            log_cost_for_utility(search, order[i].flow) + recipe->penalties[order[i].flow];
        order[i] = (RankedFlow){(int64_t)(LOG_UNIT * cost), 0, order[i].flow};
    }
    sort_ranked_flows(order, selection->count);
    memset(selection->loads, 0, search->problem->link_count * sizeof *selection->loads);
    for (size_t i = 0; i < selection->count; i++) {
        FlowId flow = order[i].flow;
        selection->is_chosen[flow] = choose(selection, flow, recipe->level);
        order[i] = selection->is_chosen[flow] ? rank_chosen(search, flow, recipe->window_weight)
                                              : (RankedFlow){UNLIMITED, (int64_t)i, flow};
    }
    sort_ranked_flows(order, selection->count);
}

/* From -1 to 1. */
static double draw_shift(Search *search) {
    return (double)search_pick(search, 2001) / 1000 - 1;
}

/* Some of the chosen flows that found no place become dearer, so that others get their room. */
static void vary(const Selection *selection, const Recipe *best, const bool *has_failed,
                 Recipe *recipe) {
    Search *search = selection->search;
    recipe->level = fmin(1, best->level + SELECTION_LEVEL_STEP * draw_shift(search));
    recipe->window_weight =
        fmax(0, best->window_weight + SELECTION_ORDER_STEP * draw_shift(search));
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        recipe->penalties[flow] =
            best->penalties[flow] +
            (has_failed[flow] ? SELECTION_PENALTY * fabs(draw_shift(search)) : 0);
    }
}

void stage_select(Search *search, int64_t work) {
    uint32_t flows = search->problem->flow_count;
    Arena arena = {0};
    search_find_prices(search);
    Selection selection = {search, ARENA_ARRAY(&arena, RankedFlow, flows), 0,
                           ARENA_ARRAY(&arena, double, search->problem->link_count),
                           ARENA_ARRAY(&arena, bool, flows)};
    for (FlowId flow = 0; flow < flows; flow++) {
        if (router_candidate(search->router, flow, 0)) {
            selection.order[selection.count++].flow = flow;
        }
    }
    Recipe recipe = {SELECTION_LEVEL, SELECTION_WINDOW_WEIGHT, ARENA_ARRAY(&arena, double, flows)};
    if (search->allows_variation) { /* such plans fill links less, and lose by any other order */
        recipe = (Recipe){SELECTION_VARYING_LEVEL, 0, recipe.penalties};
    }
    Recipe best = {.penalties = ARENA_ARRAY(&arena, double, flows)};
    bool *has_failed = ARENA_ARRAY(&arena, bool, flows);
    int64_t most_utility = -1;
    int64_t last_work = capped_add(search->timetable->work, work);
    int64_t round_work = 0;
    for (int idle = 0; idle < SELECTION_IDLE_ROUNDS && !search->stopped &&
                       !search_is_done(search) && search->timetable->work + round_work < last_work;
         idle++) {
        int64_t before = search->timetable->work;
        order_flows(&selection, &recipe);
        construct_in_order(search, selection.order, selection.count);
        round_work = search->timetable->work - before;
        if (search->timetable->utility > most_utility) {
            most_utility = search->timetable->utility;
            idle = 0;
            Recipe spare = best;
            best = recipe;
            recipe = spare;
            for (FlowId flow = 0; flow < flows; flow++) {
                has_failed[flow] =
                    selection.is_chosen[flow] && !is_placed(&search->timetable->placements[flow]);
            }
        }
        vary(&selection, &best, has_failed, &recipe);
    }
    search_return_to_best(search);
    arena_free(&arena);
}
