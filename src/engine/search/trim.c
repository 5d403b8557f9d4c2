/* trim.c: takes out the waits that gain nothing, and shortens the others. */
#include "engine/search/fit.h"
#include "engine/search/stages.h"

enum { MOST_PASSES = 4, HALVINGS = 6 };

/* The longest that a frame waits on its way to any listener. */
static Nanos longest_wait(const Search *search, FlowId flow, const Route *route) {
    const Problem *problem = search->problem;
    Nanos longest = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (hop->waits) {
            longest = max64(longest, timing_start_on(problem, &problem->flows[flow], hop).waited);
        }
    }
    return longest;
}

static uint32_t wait_count(const Route *route) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        count += route->hops[i].waits;
    }
    return count;
}

/* Bisects the wait on the same links. The flow is not on the timetable. */
static Placement with_least_wait(Search *search, FlowId flow, Placement best) {
    Route links = best.route;
    Nanos least = longest_wait(search, flow, &links);
    Nanos too_short = -1;
    for (int i = 0; i <= HALVINGS && too_short + 1 < least; i++) {
        Nanos most = i == 0 ? 0 : too_short + (least - too_short) / 2;
        Placement found;
        bool is_found = waits_find(search->waits, flow, &links,
                                   (WaitGoal){.phases = ALL_PHASES, .most_wait = most}, &found);
        bool keeps_objective = is_found && (search->problem->objective != OBJECTIVE_TOTAL_LATENCY ||
                                            found.route.latency <= best.route.latency);
        if (keeps_objective && wait_count(&found.route) <= wait_count(&links) + 1) {
            best = (Placement){search_keep_route(search, found.route), found.phase};
            least = longest_wait(search, flow, &best.route);
        } else {
            too_short = most;
        }
    }
    return best;
}

/* Returns whether the flow now waits less. */
static bool trim(Search *search, FlowId flow) {
    Placement before = search->timetable->placements[flow];
    search_lift(search, flow);
    Placement after = with_least_wait(search, flow, before);
    bool may_reroute = search->problem->objective == OBJECTIVE_NONE;
    if (may_reroute && route_has_waits(&after.route) && fit_without_waits(search, flow)) {
        return true;
    }
    search_place(search, flow, after);
    return after.route.hops != before.route.hops;
}

void stage_trim_waits(Search *search) {
    bool has_gained = true;
    for (int pass = 0; pass < MOST_PASSES && has_gained; pass++) {
        has_gained = false;
        for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
            if (route_has_waits(&search->timetable->placements[flow].route)) {
                if (!search_step(search)) {
                    return;
                }
                has_gained |= trim(search, flow);
            }
        }
    }
}
