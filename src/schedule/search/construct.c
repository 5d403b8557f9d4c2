/* construct.c: the first plan, for a problem of any size. Each pass offers the flows a place one by
 * one, and evicts none. Short cycles go first, since their many windows leave the most regular
 * gaps.
 *
 * The loose pass keeps to the quickest routes, and puts each flow right behind a window that is
 * there, which keeps gate lists short. If a flow does not fit, a tight pass starts over: it routes
 * by load, and packs from the start of the cycle. Frames may wait from the first flow on that does
 * not fit otherwise. If flows are still left and windows may vary, those flows are woven in between
 * the others. Failing that, a last pass lets every flow vary that finds no other place.
 *
 * On links with very many windows, a pass starts looking at a frontier that moves through the
 * cycle. So it does not search the packed part again, and its work stays in the processor's cache.
 */
#include "schedule/search/construct.h"

#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

#include <assert.h>

typedef struct {
    Search *search;
    RankedFlow *order;
    size_t count;
    bool is_tight;
    bool may_allow_waits; /* from the first flow on that does not fit without */
    double frontier;
    int64_t detour_work; /* what may still be spent on detours */
    int64_t last_detour; /* the work after which there is no more time for them */
} Pass;

/* Fixed phases come first. Flows with equal frames travel equally fast and pack well side by side.
 * In a tight pass, those that may wait come after the others, and their long frames first, since
 * short ones can wait for the gaps that are left. */
static RankedFlow rank_of(Search *search, FlowId id, bool is_tight) {
    enum { BULK_BITS = 22 };
    const Flow *flow = &search->problem->flows[id];
    Nanos window = router_candidate(search->router, id, 0)->hops[0].window;
    int64_t bulk = min64(flow_bulk(search, id), (1 << BULK_BITS) - 1);
    return (RankedFlow){
        flow->cycle + (flow->phase == FREE_PHASE ? MAX_TIME : 0),
        (is_tight && flow->max_wait > 0 ? 2 * MAX_TIME - window : window) * (1 << BULK_BITS) - bulk,
        id};
}

static Pass pass_over_pending(Search *search, bool is_tight) {
    Pass pass = {.search = search,
                 .order = MEM_ARRAY(RankedFlow, search->pending.count),
                 .count = search->pending.count,
                 .is_tight = is_tight,
                 .may_allow_waits = is_tight && problem_allows_waits(search->problem)};
    for (size_t i = 0; i < pass.count; i++) {
        pass.order[i] = rank_of(search, search->pending.items[i], is_tight);
    }
    sort_ranked_flows(pass.order, pass.count);
    return pass;
}

static const Hop *busiest_hop(const Timeline *timelines, const Route *route) {
    const Hop *busiest = route->hops;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        busiest = timelines[hop->link].load > timelines[busiest->link].load ? hop : busiest;
    }
    return busiest;
}

/* It moves part of the way to each phase found, and so hurries where the links are full. */
static void advance_frontier(Pass *pass, FlowId id, Nanos from) {
    const Flow *flow = &pass->search->problem->flows[id];
    const Placement *placement = &pass->search->timetable->placements[id];
    if (placement->phase < from) {
        pass->frontier += (double)placement->route.hops[0].window;
    } else if (flow->phase == FREE_PHASE && flow->release == 0) {
        pass->frontier += FRONTIER_FOLLOWING * (double)(placement->phase - from);
    }
}

/* Where windows vary, short cycles keep out of the lowest queues at first, so that frames of long
 * cycles can wait there. */
static PrioritySet first_priorities(const Search *search, FlowId id) {
    const Flow *flow = &search->problem->flows[id];
    PrioritySet all = flow_priorities(search->problem, flow);
    double span = log((double)search->cycles.end / (double)search->cycles.start);
    double rank = span > 0 ? log((double)flow->cycle / (double)search->cycles.start) / span : 1;
    double share = SHORT_CYCLE_QUEUES + (1 - SHORT_CYCLE_QUEUES) * sqrt(rank);
    PrioritySet left = all;
    while (priority_count(left) > ceil(share * priority_count(all))) {
        left &= (PrioritySet)(left - 1);
    }
    return left == all ? 0 : left;
}

/* Long routes are sought only while that pays: each flow that finds one earns work for the next. */
static bool fit_far(Pass *pass, FlowId flow) {
    const int64_t *work = &pass->search->timetable->work;
    int64_t before = *work;
    bool is_placed = fit_anywhere(pass->search, flow);
    pass->detour_work += (is_placed ? DETOUR_REWARD : 0) - (*work - before);
    return is_placed;
}

/* Frames that do not wait pack best where they follow one another, on their quickest routes. They
 * are routed by load only where there is no time for detours. */
static bool fit_rigid(Pass *pass, FlowId flow, FitGoal goal, bool may_go_far) {
    Search *search = pass->search;
    return fit_on_route(search, flow, router_candidate(search->router, flow, 0), goal) ||
           (may_go_far ? fit_far(pass, flow) : fit_on_roomy_route(search, flow, goal, 0));
}

/* A flow for which waits find no room on short routes seldom has any on a long one. */
static bool fit_yielding(Pass *pass, FlowId flow, FitGoal goal, bool may_go_far) {
    Search *search = pass->search;
    FitGoal modest = goal;
    modest.priorities = search->allows_variation ? first_priorities(search, flow) : 0;
    return (modest.priorities && fit_on_roomy_route(search, flow, modest, 0)) ||
           fit_on_roomy_route(search, flow, goal, 0) ||
           (may_go_far && (!search->allows_waits || search->allows_variation) &&
            fit_far(pass, flow));
}

static bool fit_tightly(Pass *pass, FlowId id, Nanos from) {
    Search *search = pass->search;
    const Flow *flow = &search->problem->flows[id];
    FitGoal goal = fit_usual_goal(search);
    goal.from = from;
    pass->detour_work += DETOUR_WORK_PER_FLOW;
    bool may_go_far = pass->detour_work > 0 && search->timetable->work < pass->last_detour;
    bool yields = flow->max_wait > 0 || (search->allows_variation && flow_may_vary(flow));
    bool is_placed = (yields ? fit_yielding : fit_rigid)(pass, id, goal, may_go_far);
    if (!is_placed && !search->allows_waits && pass->may_allow_waits) {
        search->allows_waits = true;
        return fit_tightly(pass, id, from);
    }
    return is_placed;
}

/* From a random phase, which on a link with much room is likely to lie in that room. */
static bool fit_from_anywhere(Search *search, FlowId flow, const Route *route) {
    FitGoal goal = fit_usual_goal(search);
    bool is_placed = false;
    for (int tries = 0; tries < RANDOM_STARTS && !is_placed; tries++) {
        goal.from = (Nanos)rng_below(&search->rng, (uint64_t)search->problem->flows[flow].cycle);
        is_placed = fit_on_route(search, flow, route, goal);
    }
    return is_placed;
}

static bool offer_place(Pass *pass, FlowId flow) {
    Search *search = pass->search;
    Nanos cycle = search->problem->flows[flow].cycle;
    const Route *quickest = router_candidate(search->router, flow, 0);
    const Hop *busiest = busiest_hop(search->timetable->timelines, quickest);
    const Timeline *timeline = &search->timetable->timelines[busiest->link];
    bool is_at_frontier =
        timeline->window_count >
        (pass->is_tight ? (uint32_t)TIGHT_FRONTIER_WINDOWS : LOOSE_FRONTIER_WINDOWS);
    for (uint32_t i = 0; is_at_frontier && i < quickest->hop_count; i++) {
        timeline_prefetch(&search->timetable->timelines[quickest->hops[i].link]);
    }
    Nanos from = is_at_frontier   ? (Nanos)pass->frontier % cycle
                 : pass->is_tight ? 0
                                  : floor_mod(timeline->latest_end - busiest->offset, cycle);
    bool is_placed = pass->is_tight
                         ? fit_tightly(pass, flow, from)
                         : fit_on_route(search, flow, quickest, (FitGoal){FIT_RIGID, from, 0});
    if (is_placed && is_at_frontier) {
        advance_frontier(pass, flow, from);
    }
    /* The search for waits may give up among many packed windows, before it gets to the free time.
     */
    return is_placed ||
           (pass->is_tight && timeline->window_count > LOOSE_FRONTIER_WINDOWS &&
            timeline->load < RANDOM_START_LOAD && fit_from_anywhere(search, flow, quickest));
}

/* Flows come in no order of memory, so what the next ones need is fetched early. Each step leads to
 * the next: the flow, its route, and its hops. */
static void prefetch_ahead(const Pass *pass, size_t index) {
    enum { STRIDE = 3, LINE = 64, MOST_BYTES = 16 * LINE };
    Search *search = pass->search;
    if (index + (size_t)3 * STRIDE >= pass->count) {
        return;
    }
    FlowId far = pass->order[index + (size_t)3 * STRIDE].flow;
    for (size_t at = 0; at < sizeof(Flow); at += LINE) {
        __builtin_prefetch((const char *)&search->problem->flows[far] + at);
    }
    __builtin_prefetch(&search->timetable->placements[far]);
    __builtin_prefetch(&search->pending_index[far]);
    __builtin_prefetch(&search->is_changed[far]);
    router_prefetch(search->router, far);
    FlowId nearer = pass->order[index + (size_t)2 * STRIDE].flow;
    __builtin_prefetch(router_candidate(search->router, nearer, 0));
    __builtin_prefetch(&search->pending.items[search->pending_index[nearer]]);
    const Route *next = router_candidate(search->router, pass->order[index + STRIDE].flow, 0);
    for (size_t at = 0; at < next->hop_count * sizeof(Hop) && at < MOST_BYTES; at += LINE) {
        __builtin_prefetch((const char *)next->hops + at);
    }
}

/* The loose pass ends at the first flow that does not fit. */
static void run_pass(Pass *pass) {
    Search *search = pass->search;
    pass->frontier = 0;
    pass->detour_work = FIRST_DETOUR_WORK;
    pass->last_detour =
        search->timetable->work + FIRST_DETOUR_WORK + search_work_in_limit(search, DETOUR_SHARE);
    for (size_t i = 0; i < pass->count; i++) {
        search->idle_steps = 0;
        prefetch_ahead(pass, i);
        if (!search_step(search) || (!offer_place(pass, pass->order[i].flow) && !pass->is_tight)) {
            break;
        }
    }
}

static void run_tight_pass(Pass *pass) {
    run_pass(pass);
    search_record(pass->search, UNLIMITED);
}

/* The flow that was placed last is the quickest to lift. */
static void take_back(const Pass *pass) {
    for (size_t i = pass->count; i-- > 0;) {
        if (is_placed(&pass->search->timetable->placements[pass->order[i].flow])) {
            search_lift(pass->search, pass->order[i].flow);
        }
    }
}

static bool is_over(const Search *search) {
    return search->pending.count == 0 || search->stopped;
}

bool stage_place_loosely(Search *search) {
    Timetable *timetable = search->timetable;
    assert(timetable->placed_count == 0);
    Pass pass = pass_over_pending(search, false);
    timetable->is_anonymous = !timetable->has_limits && !problem_limits_lists(search->problem);
    run_pass(&pass);
    bool is_final =
        search->pending.count > 0 ? search->stopped : search->problem->objective == OBJECTIVE_NONE;
    if (!is_final && timetable->is_anonymous) {
        for (size_t i = 0; i < pass.count; i++) {
            timetable_list_windows(timetable, pass.order[i].flow);
        }
        timetable->is_anonymous = false;
    }
    if (is_final && timetable->is_anonymous) {
        timetable_forget_windows(timetable);
    }
    search_record(search, UNLIMITED);
    if (!is_over(search)) {
        take_back(&pass);
    }
    free(pass.order);
    return is_final;
}

/* Under overload, one bulky flow takes the room of several others. */
static void defer_bulkiest(Pass *pass, size_t count) {
    Search *search = pass->search;
    for (RankedFlow *ranked = pass->order; ranked < pass->order + pass->count; ranked++) {
        double utility = (double)search->problem->flows[ranked->flow].utility;
        double worth = (utility + 1e-9) / (double)flow_bulk(search, ranked->flow);
        ranked->key = (int64_t)(1e6 * log(worth));
    }
    sort_ranked_flows(pass->order, pass->count);
    for (size_t i = 0; i < pass->count; i++) {
        pass->order[i] = rank_of(search, pass->order[i].flow, true);
        pass->order[i].key += i < count ? 2 * MAX_TIME : 0;
    }
    sort_ranked_flows(pass->order, pass->count);
}

/* Lets only the flows that are left vary. Returns whether they all found a place. */
static bool weave_in_the_rest(Pass *pass) {
    Search *search = pass->search;
    for (size_t i = 0; i < pass->count; i++) {
        FlowId flow = pass->order[i].flow;
        if (!is_placed(&search->timetable->placements[flow]) &&
            !(search_step(search) && offer_place(pass, flow))) {
            break;
        }
    }
    search_record(search, UNLIMITED);
    return is_over(search);
}

void stage_place_tightly(Search *search) {
    assert(search->timetable->placed_count == 0);
    Pass pass = pass_over_pending(search, true);
    run_tight_pass(&pass);
    search->allows_variation = problem_may_vary(search->problem);
    if (!is_over(search) && search->allows_variation && !weave_in_the_rest(&pass)) {
        take_back(&pass);
        run_tight_pass(&pass);
    }
    if (!is_over(search) && !search_packs_closely(search) &&
        search->pending.count >= MANY_LEFT_OVER) {
        size_t left_out = search->pending.count;
        take_back(&pass);
        defer_bulkiest(&pass, left_out / 3);
        run_tight_pass(&pass);
    }
    search_return_to_best(search);
    free(pass.order);
}

RankedFlow construction_rank(Search *search, FlowId flow) {
    return rank_of(search, flow, true);
}

void construct_in_order(Search *search, RankedFlow *order, size_t count) {
    Pass pass = {.search = search, .order = order, .count = count, .is_tight = true};
    take_back(&pass);
    run_tight_pass(&pass);
}
