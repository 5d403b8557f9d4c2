#include "job/judge.h"

#include "calculus/network/reasons.h"
#include "plan/address_book.h"
#include "plan/gates/codes.h"
#include "plan/gates/device_faults.h"
#include "transition/verify.h"
#include "unscheduled/update.h"
#include "verify/verify.h"

ExitCode judge_schedule(const Problem *problem, const Plan *plan, Diag *diag) {
    if (!verify_plan(problem, plan, diag)) {
        return verify_gave_up(diag) ? EXIT_BAD_INPUT : EXIT_NO;
    }
    AddressClash clash;
    if (address_find_clash(problem, plan, &clash)) {
        address_report_clash(problem, &clash, diag);
        diag_help(diag, "change a `mac` or `vlan` in the plan or the spec, or plan again");
        return EXIT_NO;
    }
    device_faults_warn(problem, plan, diag);
    return EXIT_DONE;
}

static ExitCode check_bounds(const Problem *problem, const Plan *plan, const Budget *budget,
                             Diag *diag) {
    Arena arena = {0};
    Bounds bounds = bounds_within(problem, plan, budget, &arena);
    bool is_finished = bounds_check_finished(&bounds, diag);
    for (uint32_t i = 0; i < bounds.count && is_finished; i++) {
        flow_bound_check(&bounds, &bounds.flows[i], NULL, diag);
    }
    arena_free(&arena);
    return !is_finished ? EXIT_UNFINISHED : bounds.unproved > 0 ? EXIT_NO : EXIT_DONE;
}

static bool proves_bounds(const Problem *problem, const Plan *plan, const Budget *budget) {
    Diag unheard = diag_silent();
    bool is_proved = check_bounds(problem, plan, budget, &unheard) == EXIT_DONE;
    diag_free(&unheard);
    return is_proved;
}

/* Whether the plan is stored, and may have been made without the limits of its devices. */
static bool may_predate_devices(const Problem *problem, const Plan *plan) {
    return plan->source && plan->unscheduled_count > 0 && device_limits_any(problem);
}

ExitCode judge_bounds_within(const Problem *problem, const Plan *plan, const Budget *budget,
                             Diag *diag) {
    if (!may_predate_devices(problem, plan)) {
        return check_bounds(problem, plan, budget, diag);
    }
    if (proves_bounds(problem, plan, budget)) {
        return EXIT_DONE;
    }
    Arena arena = {0};
    bool was_proved = proves_bounds(device_limits_lifted(problem, &arena), plan, budget);
    arena_free(&arena);
    if (!was_proved) {
        return check_bounds(problem, plan, budget, diag);
    }
    diag_warning(diag, W_PLAN_FAILS_DEVICE, span_of_file(plan->source),
                 "with the lists and slopes that the devices take, not every unscheduled flow is "
                 "proved to be on time");
    diag_help(diag, "`tsnc analyze` says which, and `tsnc update` plans them again");
    return EXIT_DONE;
}

ExitCode judge_bounds(const Problem *problem, const Plan *plan, Diag *diag) {
    return judge_bounds_within(problem, plan, NULL, diag);
}

ExitCode judge_bounds_on_devices(const Problem *problem, const Plan *plan, Diag *diag) {
    return may_predate_devices(problem, plan) ? check_bounds(problem, plan, NULL, diag) : EXIT_DONE;
}

ExitCode judge_plan(const Problem *problem, const Plan *plan, Diag *diag) {
    ExitCode code = judge_schedule(problem, plan, diag);
    return code == EXIT_DONE ? judge_bounds(problem, plan, diag) : code;
}

ExitCode judge_switch(const Problem *problem, const Plan *old, const Plan *plan, Diag *diag) {
    Arena arena = {0};
    bool is_safe =
        verify_transition(problem, whole_spec_predecessor(problem, old, plan, &arena), plan, diag);
    arena_free(&arena);
    return is_safe ? EXIT_DONE : EXIT_NO;
}
