/* construct.c: the first plan, for a problem of any size. Each pass offers the flows a place one by
 * one, and evicts none. Short cycles go first, since their many windows leave the most regular
 * gaps.
 *
 * The loose pass keeps to the quickest routes, and puts each flow right behind a window that is
 * there, which keeps gate lists short. If a flow does not fit, tight passes start over: they route
 * by load, and pack from the start of the cycle. Only later ones let frames wait, and then windows
 * vary.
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
    double frontier;
    int64_t detour_work; /* what may still be spent on detours */
} Pass;

/* Fixed phases come first. Flows with equal frames travel equally fast and pack well side by side.
 * In a tight pass long frames go first, so that short ones can fill the gaps. */
static RankedFlow rank_of(Search *search, FlowId id, bool is_tight) {
    enum { BULK_BITS = 23 };
    const Flow *flow = &search->problem->flows[id];
    Nanos window = router_candidate(search->router, id, 0)->hops[0].window;
    int64_t bulk = min64(flow_bulk(search, id), (1 << BULK_BITS) - 1);
    return (RankedFlow){flow->cycle + (flow->phase == FREE_PHASE ? MAX_TIME : 0),
                        (is_tight ? -window : window) * (1 << BULK_BITS) - bulk, id};
}

static Pass pass_over_pending(Search *search, bool is_tight) {
    Pass pass = {
        search, MEM_ARRAY(RankedFlow, search->pending.count), search->pending.count, is_tight, 0,
        0};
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

static bool fit_tightly(Pass *pass, FlowId flow, Nanos from) {
    Search *search = pass->search;
    FitGoal goal = fit_usual_goal(search);
    goal.from = from;
    pass->detour_work += DETOUR_WORK_PER_FLOW;
    if (fit_on_roomy_route(search, flow, goal, 0)) {
        return true;
    }
    int64_t before = search->timetable->work;
    bool is_placed = pass->detour_work > 0 && fit_anywhere(search, flow);
    pass->detour_work -= is_placed ? 0 : search->timetable->work - before;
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
    Nanos from = is_at_frontier   ? (Nanos)pass->frontier % cycle
                 : pass->is_tight ? 0
                                  : floor_mod(timeline->latest_end - busiest->offset, cycle);
    bool is_placed = pass->is_tight
                         ? fit_tightly(pass, flow, from)
                         : fit_on_route(search, flow, quickest, (FitGoal){FIT_RIGID, from, 0});
    if (is_placed && is_at_frontier) {
        advance_frontier(pass, flow, from);
    }
    return is_placed;
}

/* Unless it `is_last`, the pass ends at the first flow that does not fit. */
static void run_pass(Pass *pass, bool is_last) {
    Search *search = pass->search;
    pass->frontier = 0;
    pass->detour_work = FIRST_DETOUR_WORK;
    for (size_t i = 0; i < pass->count; i++) {
        search->idle_steps = 0;
        if (!search_step(search) || (!offer_place(pass, pass->order[i].flow) && !is_last)) {
            break;
        }
    }
    search_record(search, UNLIMITED);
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
    run_pass(&pass, false);
    bool is_final =
        search->pending.count > 0 ? search->stopped : search->problem->objective == OBJECTIVE_NONE;
    if (!is_final && timetable->is_anonymous) {
        for (size_t i = 0; i < pass.count; i++) {
            timetable_list_windows(timetable, pass.order[i].flow);
        }
        timetable->is_anonymous = false;
    }
    if (!is_over(search)) {
        take_back(&pass);
    }
    free(pass.order);
    return is_final;
}

void stage_place_tightly(Search *search) {
    assert(search->timetable->placed_count == 0);
    Pass pass = pass_over_pending(search, true);
    bool allows_waits = problem_allows_waits(search->problem);
    run_pass(&pass, !allows_waits);
    search->allows_waits = allows_waits;
    if (!is_over(search) && allows_waits) {
        take_back(&pass);
        run_pass(&pass, true);
    }
    search->allows_variation = problem_may_vary(search->problem);
    if (!is_over(search) && search->allows_variation) {
        take_back(&pass);
        run_pass(&pass, true);
    }
    search_return_to_best(search);
    free(pass.order);
}

RankedFlow construction_rank(Search *search, FlowId flow) {
    return rank_of(search, flow, true);
}

void construct_in_order(Search *search, RankedFlow *order, size_t count) {
    Pass pass = {search, order, count, true, 0, 0};
    take_back(&pass);
    run_pass(&pass, true);
}
