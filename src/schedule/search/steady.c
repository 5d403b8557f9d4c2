/* steady.c: lets windows vary only where the flow has no other place, and then as little as will
 * do. Every further frame in a period costs gate entries. */
#include "schedule/search/fit.h"
#include "schedule/search/stages.h"

static bool varies(const Search *search, FlowId flow) {
    const Route *route = &search->timetable->placements[flow].route;
    const Flow *sender = &search->problem->flows[flow];
    return route->messages > 1 && flow_may_vary(sender);
}

static bool is_no_worse(Search *search, const Placement *now, const Placement *before) {
    return (search->problem->objective != OBJECTIVE_TOTAL_LATENCY ||
            now->route.latency <= before->route.latency) &&
           limits_find_unfit(search->timetable) == NONE;
}

/* Places the flow with all messages alike, and returns whether it could. */
static bool fit_alike(Search *search, FlowId flow, const Route *links) {
    return fit_on_route(search, flow, links, (FitGoal){.freedom = FIT_WAITING}) ||
           (search->problem->objective == OBJECTIVE_NONE && fit_anywhere(search, flow));
}

static bool fit_evener(Search *search, FlowId flow, const Route *before) {
    WaitGoal goal = {.phases = ALL_PHASES, .most_wait = search->problem->flows[flow].max_wait};
    Placement found;
    if (!waits_find_varying(search->waits, flow, before, goal, VARY_LEAST, &found) ||
        found.route.messages > before->messages ||
        (found.route.messages == before->messages && found.route.jitter >= before->jitter)) {
        return false;
    }
    found.route = search_keep_route(search, found.route);
    search_place(search, flow, found);
    return true;
}

/* Returns whether the flow's period has become shorter. */
static bool steady(Search *search, FlowId flow) {
    const Placement *now = &search->timetable->placements[flow];
    Placement before = *now;
    search_lift(search, flow);
    if (fit_alike(search, flow, &before.route) || fit_evener(search, flow, &before.route)) {
        if (is_no_worse(search, now, &before)) {
            return now->route.messages < before.route.messages;
        }
        search_lift(search, flow);
    }
    search_place(search, flow, before);
    return false;
}

void stage_steady_windows(Search *search) {
    search->allows_waits = problem_allows_waits(search->problem);
    search->allows_variation = false;
    bool has_gained = true;
    for (int pass = 0; pass < STEADYING_PASSES && has_gained; pass++) {
        has_gained = false;
        for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
            if (varies(search, flow) && search_step(search)) {
                has_gained |= steady(search, flow);
            }
        }
    }
    search->allows_waits = false;
}
