/* makespan.c: lowers the latest delivery. Each round sets a `due` for all, lifts the flows that
 * miss it, and repairs. The demand grows while it is met, and shrinks when it is not. */
#include "schedule/flow_order.h"
#include "schedule/search/moves.h"
#include "schedule/search/optimize.h"
#include "schedule/search/stages.h"

static Nanos delivery_of(const Search *search, FlowId flow) {
    const Placement *placement = &search->timetable->placements[flow];
    return placement->phase + placement->route.latency;
}

static void record(Search *search) {
    Answer current = {.placements = search->timetable->placements};
    search_record(search, answer_objective(search->problem, &current));
}

/* List scheduling: flows with a fixed phase, then those with the longest way, each as early as it
 * can be. */
static void place_longest_first(Search *search) {
    const Problem *problem = search->problem;
    RankedFlow *ranked = MEM_ARRAY(RankedFlow, problem->flow_count);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        bool is_fixed = problem->flows[flow].phase != FREE_PHASE;
        ranked[flow] =
            (RankedFlow){!is_fixed, -router_candidate(search->router, flow, 0)->latency, flow};
    }
    sort_ranked_flows(ranked, problem->flow_count);
    search_clear(search);
    for (FlowId i = 0; i < problem->flow_count && search_step(search); i++) {
        FlowId flow = ranked[i].flow;
        search->idle_steps--;
        if (!fit_on_route(search, flow, router_candidate(search->router, flow, 0),
                          fit_usual_goal(search))) {
            fit_anywhere(search, flow);
        }
    }
    free(ranked);
}

/* Whether all flows could be placed to be delivered by `latest`. */
static bool meet(Search *search, Nanos latest, int64_t steps) {
    search->timetable->latest_delivery = latest;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        if (delivery_of(search, flow) > latest) {
            search_lift(search, flow);
        }
    }
    search->timetable->work += search->problem->flow_count;
    stage_repair(search, steps);
    return search->pending.count == 0;
}

void lower_makespan(Search *search, int64_t lower_bound) {
    record(search);
    if (search->best_objective > lower_bound) {
        place_longest_first(search);
        record(search);
        search_return_to_best(search);
    }
    int64_t steps = MAKESPAN_STEPS;
    int64_t parts = 1; /* the demand is this part of the way to the bound */
    while (search->best_objective > lower_bound && search_step(search)) {
        Nanos demand = max64(1, (search->best_objective - lower_bound) / parts);
        if (meet(search, search->best_objective - demand, steps)) {
            record(search);
            parts = max64(1, parts / 2);
            continue;
        }
        search_return_to_best(search);
        steps = demand == 1 ? capped_mul(steps, 2) : steps;
        parts = demand == 1 ? MAKESPAN_PARTS : capped_mul(parts, MAKESPAN_PARTS);
    }
    search->timetable->latest_delivery = UNLIMITED;
}
