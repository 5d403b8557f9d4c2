/* installed.c: the list that a port already runs. */
#include "plan/gates/fit.h"

GateList gates_installed_list(const Problem *problem, LinkId link, Nanos guard, Arena *arena) {
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    GateLimits limits = {.max_entries = UNLIMITED,
                         .max_openings = UNLIMITED,
                         .max_cycle = UNLIMITED,
                         .step = 1,
                         .guard = guard,
                         .others = (PrioritySet)~problem->scheduled_priorities};
    VEC(GateDemand) demands = {0};
    for (size_t i = 0; i < schedule->open_count; i++) {
        for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
            if (priority_in(problem->scheduled_priorities, priority)) {
                VEC_PUSH(&demands, (GateDemand){.cycle = schedule->cycle,
                                                .open = schedule->open[i],
                                                .priority = (Priority)priority});
            }
        }
    }
    GateList list;
    gates_fit(&limits, demands.items, demands.count, arena, &list);
    VEC_FREE(&demands);
    list.link = link;
    list.is_installed = true;
    return list;
}
