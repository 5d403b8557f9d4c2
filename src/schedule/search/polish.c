#include "schedule/search/polish.h"

#include "schedule/search/search.h"
#include "schedule/search/stages.h"

/* The peak of list metrics depends on every phase. */
static bool phases_are_free(const Problem *problem) {
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (problem->objective == OBJECTIVE_PEAK_METRIC && problem->flows[flow].metric_count > 1) {
            return false;
        }
    }
    return true;
}

bool polish_can_help(const Job *job, const Answer *answer) {
    const Problem *problem = job->problem;
    return (problem_allows_waits(problem) || problem_limits_lists(problem) ||
            problem_has_instances(problem)) &&
           phases_are_free(problem) && !budget_interrupted(&job->budget) &&
           search_can_start_from(job, answer);
}

void polish_untied(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    Job polishing = *job;
    polishing.budget.deadline = capped_add(job->budget.deadline, POLISH_GRACE);
    polishing.on_progress = NULL;
    if (answer_is_due(&polishing, answer)) {
        return;
    }
    Search *search = search_new(&polishing, answer, job->router, &(Race){UNLIMITED}, 0, UNLIMITED);
    if (problem->objective == OBJECTIVE_MAKESPAN) {
        search->timetable->latest_delivery = answer_objective(problem, answer);
    }
    stage_steady_windows(search);
    stage_tighten_messages(search);
    stage_trim_waits(search);
    stage_widen_gaps(search);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        answer->placements[flow] = search_export(job, flow, search->timetable->placements[flow]);
    }
    search_free(search);
}
