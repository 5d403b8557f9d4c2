/* trim.c: takes out the waits that gain nothing, and shortens the others. */
#include "schedule/search/fit.h"
#include "schedule/search/stages.h"
#include "schedule/timetable/least_wait.h"

/* `spare_work` is what may still be spent in vain on that. */
static bool reroute(Search *search, FlowId flow, int64_t *spare_work) {
    int64_t before = search->timetable->work;
    bool is_placed = *spare_work > 0 && fit_without_waits(search, flow);
    *spare_work -= is_placed ? 0 : search->timetable->work - before;
    return is_placed;
}

/* Returns whether the flow now waits less. */
static bool trim(Search *search, FlowId flow, int64_t *spare_work) {
    Placement before = search->timetable->placements[flow];
    search_lift(search, flow);
    Placement after =
        with_least_wait(search->problem, search->waits, flow, before, &search->detour_hops);
    bool may_reroute = search->problem->objective == OBJECTIVE_NONE;
    if (may_reroute && route_has_waits(&after.route) && reroute(search, flow, spare_work)) {
        if (limits_find_unfit(search->timetable) == NONE) {
            return true;
        }
        search_lift(search, flow);
    }
    search_place(search, flow, after);
    return after.route.hops != before.route.hops;
}

void stage_trim_waits(Search *search) {
    int64_t spare_work = TRIM_DETOUR_WORK;
    int64_t last_work = search->timetable->work + TRIM_WORK;
    bool has_gained = true;
    for (int pass = 0; pass < TRIM_PASSES && has_gained && search->timetable->work < last_work;
         pass++) {
        has_gained = false;
        for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
            if (route_has_waits(&search->timetable->placements[flow].route)) {
                if (!search_step(search)) {
                    return;
                }
                has_gained |= trim(search, flow, &spare_work);
            }
        }
    }
}
