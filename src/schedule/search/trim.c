/* trim.c: takes out the waits that gain nothing, and shortens the others. */
#include "schedule/search/fit.h"
#include "schedule/search/stages.h"
#include "schedule/timetable/least_wait.h"

/* Returns whether the flow now waits less. */
static bool trim(Search *search, FlowId flow) {
    Placement before = search->timetable->placements[flow];
    search_lift(search, flow);
    Placement after =
        with_least_wait(search->problem, search->waits, flow, before, &search->detour_hops);
    bool may_reroute = search->problem->objective == OBJECTIVE_NONE;
    if (may_reroute && route_has_waits(&after.route) && fit_without_waits(search, flow)) {
        if (limits_find_unfit(search->timetable) == NONE) {
            return true;
        }
        search_lift(search, flow);
    }
    search_place(search, flow, after);
    return after.route.hops != before.route.hops;
}

void stage_trim_waits(Search *search) {
    bool has_gained = true;
    for (int pass = 0; pass < TRIM_PASSES && has_gained; pass++) {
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
