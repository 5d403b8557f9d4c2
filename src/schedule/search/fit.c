#include "schedule/search/fit.h"

#include "schedule/timetable/variation.h"

static bool find_within(Search *search, FlowId flow, const Route *route, FitGoal asked,
                        Interval phases, Placement *placement) {
    const Flow *sender = &search->problem->flows[flow];
    FitFreedom freedom = asked.freedom;
    bool may_wait = freedom == FIT_WAITING && sender->max_wait > 0;
    WaitGoal goal = {.phases = phases,
                     .most_wait = may_wait ? sender->max_wait : 0,
                     .wait_cost = WAIT_COST,
                     .priorities = asked.priorities};
    if (route->messages ? freedom != FIT_RIGID : flow_needs_instances(sender)) {
        return waits_find(search->waits, flow, route, goal, placement);
    }
    if (may_wait && waits_find(search->waits, flow, route, goal, placement)) {
        return true;
    }
    *placement = (Placement){*route, 0};
    if (timetable_first_phase(search->timetable, flow, route, phases, &placement->phase)) {
        return true;
    }
    bool has_choice = search->timetable->queues || sender->redundancy > 1;
    return freedom != FIT_RIGID && !may_wait && has_choice &&
           waits_find(search->waits, flow, route, (WaitGoal){.phases = phases}, placement);
}

static bool find_varying(Search *search, FlowId flow, const Route *route, FitGoal asked,
                         Placement *placement) {
    WaitGoal goal = {.phases = ALL_PHASES,
                     .most_wait = asked.freedom == FIT_WAITING ? MAX_TIME : 0,
                     .priorities = asked.priorities};
    return search->allows_variation && asked.freedom != FIT_RIGID &&
           waits_find_varying(search->waits, flow, route, goal, VARY_ANYHOW, placement);
}

bool fit_find(Search *search, FlowId flow, const Route *route, FitGoal goal, Placement *placement) {
    Interval later = {goal.from, MAX_TIME};
    Interval earlier = {0, goal.from};
    return find_within(search, flow, route, goal, later, placement) ||
           (goal.from > 0 && find_within(search, flow, route, goal, earlier, placement)) ||
           find_varying(search, flow, route, goal, placement);
}

static void place_copy(Search *search, FlowId flow, Placement placement) {
    if (placement.route.hops != router_candidate(search->router, flow, 0)->hops) {
        placement.route = search_keep_route(search, placement.route);
    }
    search_place(search, flow, placement);
}

bool fit_on_route(Search *search, FlowId flow, const Route *route, FitGoal goal) {
    Placement placement;
    bool is_found = fit_find(search, flow, route, goal, &placement);
    if (is_found) {
        place_copy(search, flow, placement);
    }
    return is_found;
}

bool fit_on_roomy_route(Search *search, FlowId flow, FitGoal goal, uint64_t noise) {
    roomy_begin(search->roomy, flow, (RoomyTolls){search->prices.links, search->top_price, noise});
    for (int tried = 0; tried < ROOMY_ROUTES; tried++) {
        const Route *route = roomy_next(search->roomy);
        if (!route) {
            return false;
        }
        if (fit_on_route(search, flow, route, goal)) {
            return true;
        }
    }
    return false;
}

/* The highest priority is tried first, which leaves the other queues to frames that wait. */
bool fit_on_detour(Search *search, FlowId flow) {
    const Flow *sender = &search->problem->flows[flow];
    PrioritySet left = flow_is_path(sender) ? flow_priorities(search->problem, sender) : 0;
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

static bool fit_on_candidate(Search *search, FlowId flow) {
    for (uint32_t rank = 0; rank < FITTED_ROUTES; rank++) {
        const Route *route = router_candidate(search->router, flow, rank);
        if (!route) {
            return false;
        }
        if (fit_on_route(search, flow, route, fit_usual_goal(search))) {
            return true;
        }
    }
    return false;
}

bool fit_anywhere(Search *search, FlowId flow) {
    const Flow *sender = &search->problem->flows[flow];
    bool is_rigid = !(search->allows_waits && sender->max_wait > 0) &&
                    !flow_needs_instances(sender) &&
                    !(search->allows_variation && flow_may_vary(sender));
    if (flow_is_path(sender) && is_rigid) {
        return fit_on_detour(search, flow);
    }
    if (fit_on_roomy_route(search, flow, fit_usual_goal(search), rng_next(&search->rng))) {
        return true;
    }
    /* Under overload, a long route takes more from other flows than this one is worth. */
    return !search->prices.links && (fit_on_candidate(search, flow) || fit_on_detour(search, flow));
}

bool fit_without_waits(Search *search, FlowId flow) {
    bool allowed_waits = search->allows_waits;
    bool allowed_variation = search->allows_variation;
    search->allows_waits = search->allows_variation = false;
    bool is_placed = fit_anywhere(search, flow);
    search->allows_waits = allowed_waits;
    search->allows_variation = allowed_variation;
    return is_placed;
}
