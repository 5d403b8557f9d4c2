#include "job/job.h"

#include "base/large_source.h"
#include "job/addresses.h"
#include "job/codes.h"
#include "job/tick.h"
#include "net/check/sizes.h"
#include "plan/address_book.h"
#include "plan/gates/warnings.h"
#include "plan/identity.h"
#include "transition/old.h"
#include "transition/warnings.h"
#include "unscheduled/update.h"
#include "unscheduled/whole_spec.h"

#include <assert.h>

SpecCheck job_check(const Problem *problem, Arena *arena, Diag *diag) {
    const Problem *scheduled = split_scheduled(problem, arena).part;
    Router *router = router_new(scheduled, arena);
    bool is_possible = whole_spec_check(problem, scheduled, router, diag, arena);
    if (!is_possible) {
        tick_warn_if_coarse(problem, NULL, diag);
    }
    check_sizes(problem, diag);
    return (SpecCheck){addresses_check(problem, diag) && is_possible, scheduled, router};
}

static const Plan *read_file(const Problem *problem, const char *path, Arena *arena, Diag *diag) {
    const Source *source = source_load_large(arena, diag, path, '{');
    return source ? plan_read(problem, source, arena, diag) : NULL;
}

JobResult job_load_plan_to_show(const Problem *problem, const char *path, Arena *arena,
                                Diag *diag) {
    const Plan *plan = read_file(problem, path, arena, diag);
    ExitCode code = plan ? judge_schedule(problem, plan, diag) : EXIT_BAD_INPUT;
    return (JobResult){.code = code, .plan = code == EXIT_DONE ? plan : NULL};
}

JobResult job_load_plan(const Problem *problem, const char *path, Arena *arena, Diag *diag) {
    JobResult result = job_load_plan_to_show(problem, path, arena, diag);
    ExitCode code = result.plan ? judge_bounds(problem, result.plan, diag) : result.code;
    return code == EXIT_DONE ? result : (JobResult){.code = code};
}

const Plan *job_load_old_plan(const Problem *problem, const char *path, Arena *arena, Diag *diag) {
    const Plan *old = read_file(problem, path, arena, diag);
    return old && old_plan_is_sound(problem, old, diag) ? old : NULL;
}

JobResult job_conclude(const Job *job, const Plan *plan, const Plan *old) {
    if (!plan) {
        return (JobResult){.code = EXIT_BAD_INPUT};
    }
    job_flush(job);
    plan = identity_store(job->problem, plan, old, job->arena);
    AddressClash clash;
    if (address_find_clash(job->problem, plan, &clash)) {
        address_report_clash(job->problem, &clash, job->diag);
        diag_help(job->diag, "no routes were found that avoid this: change a `mac` or `vlan`, or "
                             "give the flows a `route`");
        return (JobResult){.code = EXIT_UNFINISHED};
    }
    bool is_valid = judge_plan(job->problem, plan, job->diag) == EXIT_DONE;
    if (!is_valid || (old && judge_switch(job->problem, old, plan, job->diag) != EXIT_DONE)) {
        diag_error(job->diag, E_PLAN_FAILED_VERIFICATION, NO_SPAN,
                   "the %s failed verification, so no plan was written",
                   is_valid ? "switch" : "plan");
        diag_help(job->diag, "this is a fault in tsnc: please report it with the spec%s",
                  old ? " and the old plan" : "");
        return (JobResult){.code = EXIT_FAULT};
    }
    LongestList longest = {0};
    if (!diag_is_silent(job->diag)) {
        tick_warn_if_coarse(job->problem, plan, job->diag);
        longest = plan_warn(job->problem, plan, job->diag);
    }
    ExitCode code = plan->status == PLAN_INFEASIBLE ? EXIT_NO
                    : plan->status == PLAN_PARTIAL  ? EXIT_UNFINISHED
                                                    : EXIT_DONE;
    return (JobResult){.code = code, .plan = plan, .longest_list = longest};
}

static Plan *solve_once(const Job *job, void *engine) {
    return whole_spec_solve(job, *(Engine **)engine);
}

JobResult job_solve(const Job *job, Engine *engine) {
    if (!addresses_check(job->problem, job->diag)) {
        return (JobResult){.code = EXIT_NO};
    }
    return job_conclude(job, addresses_plan(job, solve_once, (void *)&engine), NULL);
}

typedef struct {
    const Plan *old;
    UpdateOptions options;
    const Transition *transition; /* to the last plan made */
} UpdateRequest;

static Plan *update_once(const Job *job, void *context) {
    UpdateRequest *request = context;
    Successor next = whole_spec_update(job, request->old, request->options);
    request->transition = next.plan ? next.transition : request->transition;
    return next.plan;
}

JobResult job_update(const Job *job, const Plan *old, UpdateOptions options) {
    if (!addresses_check(job->problem, job->diag)) {
        return (JobResult){.code = EXIT_NO};
    }
    UpdateRequest request = {.old = old, .options = options};
    const Plan *plan = addresses_plan(job, update_once, &request);
    if (!plan) {
        return (JobResult){.code = EXIT_BAD_INPUT};
    }
    assert(request.transition);
    transition_warn(request.transition, plan, job->diag);
    JobResult result = job_conclude(job, plan, request.transition->old);
    result.switch_length = result.plan ? transition_length(request.transition, result.plan) : 0;
    return result;
}
