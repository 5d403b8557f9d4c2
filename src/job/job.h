/* job.h: tsnc as a library. These functions check a spec, and load, solve and update plans; a plan
 * that they hand back has passed judge_plan. Results live as long as the arena of the call. */
#pragma once

#include "job/judge.h"
#include "plan/gates/longest.h"
#include "schedule/update/update.h"

typedef struct {
    ExitCode code;
    const Plan *plan;         /* NULL after an error that leaves none; it may be partial */
    Nanos switch_length;      /* of an update: from activation until the next plan may follow */
    LongestList longest_list; /* of a plan that was made */
} JobResult;

typedef struct {
    bool is_possible;
    const Problem *scheduled; /* the flows that need windows */
    Router *router;           /* for those; the caller frees it */
} SpecCheck;

/* The static checks of a problem that has passed check_limits. */
SpecCheck job_check(const Problem *problem, Arena *arena, Diag *diag);

JobResult job_load_plan(const Problem *problem, const char *path, Arena *arena, Diag *diag);

/* For commands that show a plan, and are of most use when it misses a bound. It has passed only
 * judge_schedule: the caller must judge its bounds too, and fail if they do. */
JobResult job_load_plan_to_show(const Problem *problem, const char *path, Arena *arena, Diag *diag);

/* The plan that a network runs, which was made for an earlier spec and can be judged only by
 * itself. NULL means EXIT_BAD_INPUT. */
const Plan *job_load_old_plan(const Problem *problem, const char *path, Arena *arena, Diag *diag);

JobResult job_solve(const Job *job, Engine *engine);

/* `old` is sound, as job_load_old_plan gives it. The switch has passed judge_switch. */
JobResult job_update(const Job *job, const Plan *old, UpdateOptions options);

/* The last step of every job that makes a plan: gives the flows their addresses, and judges plan
 * and switch. `old` is NULL but for an update. A NULL `plan` stands for bad input. */
JobResult job_conclude(const Job *job, const Plan *plan, const Plan *old);
