#include "schedule/search/fit.h"

#include "schedule/timetable/variation.h"

#include <math.h>

enum { TOLL_UNIT = 1 << 10 };

bool fit_on_route(Search *search, FlowId flow, const Route *route, Nanos from) {
    Timetable *timetable = search->timetable;
    Nanos phase = 0;
    bool is_found =
        timetable_first_phase(timetable, flow, route, (Interval){from, MAX_TIME}, &phase);
    if (!is_found && from > 0) {
        is_found = timetable_first_phase(timetable, flow, route, (Interval){0, from}, &phase);
    }
    if (is_found) {
        search_place(search, flow, (Placement){*route, phase});
    }
    return is_found;
}

static void place_copy(Search *search, FlowId flow, Placement placement) {
    placement.route = search_keep_route(search, placement.route);
    search_place(search, flow, placement);
}

static bool fit_with_goal(Search *search, FlowId flow, const Route *route, WaitGoal goal) {
    Placement placement;
    bool is_found = waits_find(search->waits, flow, route, goal, &placement);
    if (is_found) {
        place_copy(search, flow, placement);
    }
    return is_found;
}

/* A short wait leaves the queues to others, so it is tried first. */
static bool fit_with_waits(Search *search, FlowId flow, const Route *route) {
    const Flow *sender = &search->problem->flows[flow];
    WaitGoal goal = {.phases = ALL_PHASES, .most_wait = sender->max_wait};
    if (fit_on_route(search, flow, route, 0)) {
        return true;
    }
    goal.most_wait = round_up((Nanos)(SHORT_WAIT * (double)sender->cycle), search->problem->tick);
    if (goal.most_wait > 0 && goal.most_wait < sender->max_wait &&
        fit_with_goal(search, flow, route, goal)) {
        return true;
    }
    goal.most_wait = sender->max_wait;
    return fit_with_goal(search, flow, route, goal);
}

static bool may_wait(const Search *search, FlowId flow) {
    return search->allows_waits && search->problem->flows[flow].max_wait > 0;
}

bool fit_on_links(Search *search, FlowId flow, const Route *route) {
    if (may_wait(search, flow)) {
        return fit_with_waits(search, flow, route);
    }
    bool has_choice = search->timetable->queues || search->problem->flows[flow].redundancy > 1;
    return fit_on_route(search, flow, route, 0) ||
           (has_choice &&
            fit_with_goal(search, flow, route, (WaitGoal){.phases = ALL_PHASES, .most_wait = 0}));
}

const Route *roomy_route(Search *search, FlowId flow) {
    const Problem *problem = search->problem;
    const Route *quickest = router_candidate(search->router, flow, 0);
    double share = (double)quickest->hops[0].window / (double)problem->flows[flow].cycle;
    const double *prices = search->prices.links;
    double top = search->top_price;
    for (LinkId link = 0; link < problem->link_count; link++) {
        double room = fmax(0.01, 1 - search->timetable->timelines[link].load - share);
        double noise = 1 + TOLL_NOISE * search_pick(search, 256) / 256;
        double price = top > 0 ? PRICE_TOLL * prices[link] / top : 0;
        search->tolls[link] = (int64_t)(TOLL_UNIT * noise * (price + 1 + CROWDING_TOLL / room));
    }
    search->timetable->work += 2 * (int64_t)problem->link_count;
    return router_priced(search->router, flow, search->tolls, &search->detour_hops);
}

/* The highest priority is tried first, which leaves the other queues to frames that wait. */
static bool fit_on_detour(Search *search, FlowId flow) {
    PrioritySet left = flow_priorities(search->problem, &search->problem->flows[flow]);
    for (int tried = 0; left && tried < (search->timetable->queues ? 2 : 1); tried++) {
        Priority priority =
            tried == 0 ? priority_highest(left) : priority_drawn(left, &search->rng);
        Placement placement;
        if (detour_find(search->detour, flow, priority, ALL_PHASES, &placement)) {
            place_copy(search, flow, placement);
            return true;
        }
        left &= (PrioritySet) ~(1U << priority);
    }
    return false;
}

bool route_is_wasteful(Search *search, FlowId flow, const Route *route) {
    return search->prices.links &&
           2 * route->hop_count > 3 * router_candidate(search->router, flow, 0)->hop_count;
}

static bool fit_on_some_links(Search *search, FlowId flow) {
    const Route *first = router_candidate(search->router, flow, 0);
    const Route *roomy =
        router_candidate(search->router, flow, 1) ? roomy_route(search, flow) : first;
    if (roomy && fit_on_links(search, flow, roomy)) {
        return true;
    }
    uint32_t most = search->prices.links ? FITTED_ROUTES_UNDER_OVERLOAD : FITTED_ROUTES;
    for (uint32_t rank = 0; rank < most; rank++) {
        const Route *route = router_candidate(search->router, flow, rank);
        if (!route) {
            break;
        }
        if (!route_is_wasteful(search, flow, route) && !(roomy && same_route(route, roomy)) &&
            fit_on_links(search, flow, route)) {
            return true;
        }
    }
    return false;
}

bool fit_anywhere(Search *search, FlowId flow) {
    const Flow *sender = &search->problem->flows[flow];
    if (flow_is_path(sender) && !may_wait(search, flow)) {
        return fit_on_detour(search, flow);
    }
    return fit_on_some_links(search, flow) ||
           (flow_is_path(sender) && !search->prices.links && fit_on_detour(search, flow));
}

bool fit_without_waits(Search *search, FlowId flow) {
    bool allowed_waits = search->allows_waits;
    search->allows_waits = false;
    bool is_placed = fit_anywhere(search, flow);
    search->allows_waits = allowed_waits;
    return is_placed;
}
