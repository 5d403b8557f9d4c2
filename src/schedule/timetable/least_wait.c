#include "schedule/timetable/least_wait.h"

/* The longest that a frame waits on its way to any listener. */
static Nanos longest_wait(const Problem *problem, FlowId flow, const Route *route) {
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

Placement with_least_wait(const Problem *problem, WaitPlanner *planner, FlowId flow, Placement best,
                          Arena *arena) {
    Route links = best.route;
    Nanos least = longest_wait(problem, flow, &links);
    Nanos too_short = -1;
    for (int i = 0; i <= TRIM_HALVINGS && too_short + 1 < least; i++) {
        Nanos most = i == 0 ? 0 : too_short + (least - too_short) / 2;
        Placement found;
        bool is_found = waits_find(planner, flow, &links,
                                   (WaitGoal){.phases = ALL_PHASES, .most_wait = most}, &found);
        bool keeps_objective = is_found && (problem->objective != OBJECTIVE_TOTAL_LATENCY ||
                                            found.route.latency <= best.route.latency);
        if (keeps_objective && wait_count(&found.route) <= wait_count(&links) + 1) {
            best = found;
            best.route.hops = ARENA_COPY(arena, found.route.hops, found.route.hop_count);
            least = longest_wait(problem, flow, &best.route);
        } else {
            too_short = most;
        }
    }
    return best;
}
