/* steady.c: lets windows vary only where the flow has no other place, and then as little as will
 * do. Every further frame in a period costs gate entries. */
#include "schedule/search/fit.h"
#include "schedule/search/stages.h"

static bool varies(const Search *search, FlowId flow) {
    return windows_vary(&search->problem->flows[flow], &search->timetable->placements[flow].route);
}

static bool is_no_worse(Search *search, const Placement *now, const Placement *before) {
    return (search->problem->objective != OBJECTIVE_TOTAL_LATENCY ||
            now->route.latency <= before->route.latency) &&
           limits_find_unfit(search->timetable) == NONE;
}

/* Each of these places a lifted flow better than `before`, and returns whether it could. */
typedef bool Steadying(Search *search, FlowId flow, Placement before);

static bool fit_alike(Search *search, FlowId flow, Placement before) {
    return fit_on_route(search, flow, &before.route, (FitGoal){.freedom = FIT_WAITING}) ||
           (search->problem->objective == OBJECTIVE_NONE && fit_anywhere(search, flow));
}

static WaitGoal any_wait(const Search *search, FlowId flow) {
    return (WaitGoal){.phases = ALL_PHASES, .most_wait = search->problem->flows[flow].max_wait};
}

static bool keep(Search *search, FlowId flow, Placement found) {
    found.route = search_keep_route(search, found.route);
    search_place(search, flow, found);
    return true;
}

static bool fit_shorter(Search *search, FlowId flow, Placement before) {
    return waits_shorten_period(search->waits, flow, any_wait(search, flow), &before) &&
           keep(search, flow, before);
}

static bool fit_evener(Search *search, FlowId flow, Placement before) {
    return waits_even_out(search->waits, flow, any_wait(search, flow), &before) &&
           keep(search, flow, before);
}

static bool steady(Search *search, FlowId flow, Steadying *fit) {
    const Placement *now = &search->timetable->placements[flow];
    Placement before = *now;
    search_lift(search, flow);
    if (fit(search, flow, before)) {
        if (is_no_worse(search, now, &before)) {
            return true;
        }
        search_lift(search, flow);
    }
    search_place(search, flow, before);
    return false;
}

/* Returns whether any flow has gained. */
static bool steady_all(Search *search, Steadying *fit, int64_t last_work) {
    bool has_gained = false;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        if (varies(search, flow) && search->timetable->work < last_work && search_step(search)) {
            has_gained |= steady(search, flow, fit);
        }
    }
    return has_gained;
}

static void make_alike(Search *search) {
    for (int pass = 0; pass < STEADYING_PASSES && steady_all(search, fit_alike, UNLIMITED);) {
        pass++;
    }
}

void stage_steady_windows(Search *search) {
    search->allows_waits = problem_allows_waits(search->problem);
    search->allows_variation = false;
    make_alike(search);
    int64_t last_work = search->timetable->work + search_work_in_limit(search, STEADYING_SHARE);
    bool has_moved = steady_all(search, fit_shorter, last_work);
    if (steady_all(search, fit_evener, last_work) || has_moved) {
        make_alike(search);
    }
    search->allows_waits = false;
}
