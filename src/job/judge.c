#include "job/judge.h"

#include "transition/verify.h"
#include "verify/verify.h"

ExitCode judge_plan(const Problem *problem, const Plan *plan, Diag *diag) {
    return verify_plan(problem, plan, diag) ? EXIT_DONE : EXIT_NO;
}

ExitCode judge_switch(const Problem *problem, const Plan *old, const Plan *plan, Diag *diag) {
    return verify_transition(problem, old, plan, diag) ? EXIT_DONE : EXIT_NO;
}
