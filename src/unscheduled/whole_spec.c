#include "unscheduled/whole_spec.h"

#include "net/check/check.h"
#include "schedule/solve.h"
#include "unscheduled/remedies.h"
#include "unscheduled/stages.h"
#include "unscheduled/steps.h"

static void add_remedies(Planner *planner) {
    const char **remedies = remedies_find(planner);
    const Plan *plan = planner->best->plan;
    for (Rejection *out = plan->rejected; out < plan->rejected + plan->rejected_count; out++) {
        if (remedies[out->flow]) {
            out->reason =
                arena_printf(planner->job->arena, "%s; %s", out->reason, remedies[out->flow]);
        }
    }
}

static Plan *complete(const Job *job, const Split *scheduled, const Answer *answer, bool is_fixed) {
    Planner planner = planner_new(job);
    stage_take_answer(&planner, scheduled, answer);
    for (FlowId id = 0; id < scheduled->flows.count; id++) {
        planner.is_fixed[scheduled->flows.ids[id]] = is_fixed;
    }
    stage_queue_flows(&planner, true);
    stage_prove(&planner);
    add_remedies(&planner);
    return stage_finish(&planner);
}

Plan *whole_spec_solve(const Job *job, Engine *engine) {
    Answer answer;
    if (!stages_are_needed(job->problem)) {
        bool is_taken = solve_problem(job, engine, &answer);
        return is_taken ? plan_take_answer(job->problem, &answer, job->arena) : NULL;
    }
    Split scheduled = split_scheduled(job->problem, job->arena);
    Job part = stage_engine_job(&scheduled, job);
    answer = answer_empty(scheduled.part, job->arena);
    bool is_taken = (scheduled.flows.count == 0 && !job->problem->ties) ||
                    solve_problem(&part, engine, &answer);
    split_job_free(&scheduled, &part);
    return is_taken ? complete(job, &scheduled, &answer, false) : NULL;
}

Plan *whole_spec_complete(const Job *job, const Split *scheduled, const Answer *answer) {
    return stages_are_needed(job->problem) ? complete(job, scheduled, answer, true)
                                           : plan_from_answer(job->problem, answer, job->arena);
}

Preview whole_spec_preview(const Job *job, const Plan *plan) {
    Planner planner = planner_new(job);
    if (plan) {
        planner.old = plan;
        planner.best->answer = plan_to_answer(job->problem, plan, job->arena);
        routes_of_plan(&planner.routes, plan, planner.best->trees);
    }
    stage_queue_flows(&planner, false);
    if (!plan) {
        step_tune_slopes(&planner);
        step_reroute(&planner);
        step_tune_slopes(&planner);
    }
    Preview preview = {planner.best->bounds, remedies_find(&planner)};
    arena_absorb(job->arena, &planner.best->arena);
    planner_free(&planner);
    return preview;
}

bool whole_spec_check(const Problem *problem, const Problem *scheduled, Router *router, Diag *diag,
                      Arena *arena) {
    bool is_possible = check_problem(scheduled, router, &NO_TIME_LIMIT, diag, NULL, arena);
    if (!stages_are_needed(problem)) {
        return is_possible;
    }
    Routes routes = routes_new(problem, arena);
    is_possible &= routes_check(&routes, &NO_TIME_LIMIT, NULL, diag);
    routes_free(&routes);
    return is_possible;
}
