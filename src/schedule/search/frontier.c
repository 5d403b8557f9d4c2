/* frontier.c: the first plan for a problem whose windows far outgrow the processor's caches.
 *
 * Each flow takes the first free phase behind a frontier that moves through the cycle, so all work
 * stays near the same place in every link's list. Nothing is evicted, so the timetable need not
 * know whose the windows are. The price is that fewer of them touch than after stage_construct. */
#include "schedule/search/frontier.h"

#include "schedule/flow_order.h"
#include "schedule/timetable/limits.h"

/* The frontier moves by this part of the way to each phase found, so it hurries where it is full.
 */
#define FOLLOWING 0.02

/* False if some flow has no route. */
static bool rank_flows(const Job *job, RankedFlow *ranked) {
    for (FlowId id = 0; id < job->problem->flow_count; id++) {
        const Flow *flow = &job->problem->flows[id];
        const Route *route = router_candidate(job->router, id, 0);
        if (!route || (id % FLOWS_BETWEEN_LOOKS == 0 && budget_spent(&job->budget))) {
            return false;
        }
        ranked[id] =
            (RankedFlow){flow->phase == FREE_PHASE ? flow->cycle : 0, route->hops[0].window, id};
    }
    sort_ranked_flows(ranked, job->problem->flow_count);
    return true;
}

static bool place_behind(Timetable *timetable, FlowId flow, const Route *route, double *frontier) {
    Nanos cycle = timetable->problem->flows[flow].cycle;
    Nanos from = (Nanos)*frontier % cycle;
    Nanos phase = 0;
    if (timetable_first_phase(timetable, flow, route, (Interval){from, MAX_TIME}, &phase)) {
        bool is_free = timetable->problem->flows[flow].phase == FREE_PHASE &&
                       timetable->problem->flows[flow].release == 0;
        *frontier += is_free ? FOLLOWING * (double)(phase - from) : 0;
    } else if (timetable_first_phase(timetable, flow, route, (Interval){0, from}, &phase)) {
        *frontier += (double)route->hops[0].window;
    } else {
        return false;
    }
    timetable_place(timetable, flow, (Placement){*route, phase});
    return true;
}

bool search_by_frontier(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    if (problem->flow_count < LEAST_FRONTIER_FLOWS || problem_limits_lists(problem)) {
        return false;
    }
    RankedFlow *ranked = MEM_ARRAY(RankedFlow, problem->flow_count);
    Timetable *timetable = timetable_new(problem, &job->budget);
    timetable->is_anonymous = true;
    bool has_room = rank_flows(job, ranked);
    double frontier = 0;
    for (uint32_t i = 0; i < problem->flow_count && has_room; i++) {
        FlowId flow = ranked[i].flow;
        has_room = place_behind(timetable, flow, router_candidate(job->router, flow, 0), &frontier);
        if (i % FLOWS_BETWEEN_LOOKS == 0) {
            job_progress(job, (Progress){"search", i, UNLIMITED});
            has_room &= !job_is_due(job, timetable->hop_count);
        }
    }
    bool is_final = has_room || job_is_due(job, timetable->hop_count);
    const char *why = budget_interrupted(&job->budget) ? "interrupted" : "out of time";
    for (FlowId flow = 0; flow < problem->flow_count && is_final; flow++) {
        answer->placements[flow] = timetable->placements[flow];
        answer->reasons[flow] = is_placed(&answer->placements[flow]) ? NULL : why;
    }
    timetable_free(timetable);
    free(ranked);
    return is_final;
}
