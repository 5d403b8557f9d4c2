/* judge.h: the one meaning of a valid plan and of a safe switch. Whatever reads or makes a plan
 * asks here, and nowhere else. */
#pragma once

#include "base/budget.h"
#include "plan/plan.h"

/* How a job ends, and with it the program. */
typedef enum {
    EXIT_DONE = 0,
    EXIT_NO = 1, /* with proof */
    EXIT_BAD_INPUT = 2,
    EXIT_UNFINISHED = 3,
    EXIT_FAULT = 4, /* of the system or of tsnc */
} ExitCode;

/* Reports each fault and returns EXIT_NO; EXIT_BAD_INPUT if the plan is too large to check. A plan
 * is valid if it passes judge_schedule and then judge_bounds. */
ExitCode judge_plan(const Problem *problem, const Plan *plan, Diag *diag);

/* Routes, windows, lists and addresses. A plan that passes can be drawn and simulated. */
ExitCode judge_schedule(const Problem *problem, const Plan *plan, Diag *diag);

/* Whether the flows without windows are proved to be on time. */
ExitCode judge_bounds(const Problem *problem, const Plan *plan, Diag *diag);

/* That only warns where a stored plan's bounds fail by the limits of device_limits_port alone. This
 * takes a plan that has passed it, and refuses such a one, as an export for devices must. */
ExitCode judge_bounds_on_devices(const Problem *problem, const Plan *plan, Diag *diag);

/* The same, but EXIT_UNFINISHED if `budget` ends first. That may be NULL. */
ExitCode judge_bounds_within(const Problem *problem, const Plan *plan, const Budget *budget,
                             Diag *diag);

/* The same for the switch to a valid plan from one that job_load_old_plan gave. */
ExitCode judge_switch(const Problem *problem, const Plan *old, const Plan *plan, Diag *diag);
