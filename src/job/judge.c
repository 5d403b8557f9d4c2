#include "job/judge.h"

#include "calculus/network/reasons.h"
#include "plan/address_book.h"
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
    return EXIT_DONE;
}

ExitCode judge_bounds(const Problem *problem, const Plan *plan, Diag *diag) {
    return plan->unscheduled_count == 0 || verify_bounds(problem, plan, diag) ? EXIT_DONE : EXIT_NO;
}

ExitCode judge_plan(const Problem *problem, const Plan *plan, Diag *diag) {
    ExitCode code = judge_schedule(problem, plan, diag);
    return code == EXIT_DONE ? judge_bounds(problem, plan, diag) : code;
}

ExitCode judge_switch(const Problem *problem, const Plan *old, const Plan *plan, Diag *diag) {
    Arena arena = {0};
    bool is_safe =
        verify_transition(problem, planner_predecessor(problem, old, plan, &arena), plan, diag);
    arena_free(&arena);
    return is_safe ? EXIT_DONE : EXIT_NO;
}
