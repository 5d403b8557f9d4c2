#include "schedule/retime.h"

#include "net/metric.h"
#include "plan/gates/gates.h"
#include "schedule/search/search.h"
#include "schedule/timetable/limits.h"

enum { PATIENCE_FOR_EACH_FLOW = 200 };

/* The least time for the second try, since an objective may have used up the limit. */
#define LEAST_TIME (NANOS_PER_SECOND / 4)

static bool lists_fit(const Problem *problem, const Answer *answer) {
    Arena scratch = {0};
    bool fits = plan_lists_fit(problem, plan_from_answer(problem, answer, &scratch));
    arena_free(&scratch);
    return fits;
}

static Answer plan_by_version_2(const Job *job) {
    Problem problem = *job->problem;
    problem.version = 2;
    Job strict = *job;
    strict.problem = &problem;
    strict.budget.deadline = max64(job->budget.deadline, clock_now() + LEAST_TIME);
    strict.router = router_new(&problem, job->arena);
    Answer answer = answer_empty(&problem, job->arena);
    int64_t steps = PATIENCE_FOR_EACH_FLOW * (int64_t)problem.flow_count;
    search_with_patience(&strict, (Patience){steps, steps}, &answer);
    search_polish(&strict, &answer);
    router_free(strict.router);
    return answer;
}

/* Times the same links and phases by version 1. False if a flow is missing, or a list metric, which
 * starts with the window, is now past a limit. */
static bool carry_over(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    MetricLoad *load = problem_limits_metric(problem) ? metric_load_new(problem) : NULL;
    IdVec links = {0};
    bool is_valid = answer_placed_count(problem, answer) == problem->flow_count;
    for (FlowId flow = 0; flow < problem->flow_count && is_valid; flow++) {
        Placement *placement = &answer->placements[flow];
        links.count = 0;
        for (uint32_t i = 0; i < placement->route.hop_count; i++) {
            VEC_PUSH(&links, placement->route.hops[i].link);
        }
        IdList path = {links.items, (uint32_t)links.count};
        placement->route = timing_route(problem, &problem->flows[flow], path, job->arena);
        if (load) {
            is_valid = metric_fits(load, flow, placement);
            metric_load_add(load, flow, placement);
        }
    }
    VEC_FREE(&links);
    if (load) {
        metric_load_free(load);
    }
    return is_valid;
}

void retime_for_short_lists(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    if (problem->version > 1 || problem->tick == 1 || !problem_limits_lists(problem) ||
        answer_placed_count(problem, answer) < problem->flow_count || lists_fit(problem, answer)) {
        return;
    }
    Answer other = plan_by_version_2(job);
    if (carry_over(job, &other) && lists_fit(problem, &other)) {
        bool is_as_good = answer_objective(problem, &other) == answer_objective(problem, answer);
        answer->placements = other.placements;
        answer->proof = is_as_good ? answer->proof : PROOF_NONE;
    }
}
