#include "plan/gates/warnings.h"

#include "plan/gates/codes.h"
#include "plan/gates/gates.h"

/* Under exact gate lists, only a coarse tick together with a train of frames upsets a queue. */
static void warn_of_overtaking(const Problem *problem, const Plan *plan, Diag *diag) {
    bool has_trains = false;
    for (FlowId flow = 0; flow < problem->flow_count && problem->tick > 1; flow++) {
        has_trains |= problem->flows[flow].frames > 1;
    }
    if (!has_trains) {
        return;
    }
    Diag unheard = {0};
    Gates gates = gates_index(problem, plan, &unheard.arena);
    if (!gates_check_order(&gates, &(GateOptions){0}, &unheard)) {
        const DiagPart *fault = &unheard.parts.items[0];
        diag_warning(diag, W_PLAN_NEEDS_TWO_QUEUES, fault->span, "%s", fault->message);
        diag_help(diag, "`tsnc export` will refuse this plan: plan with a finer `tick`");
    }
    diag_free(&unheard);
}

void plan_warn(const Problem *problem, const Plan *plan, Diag *diag) {
    gates_warn_of_long_lists(problem, plan, diag);
    warn_of_overtaking(problem, plan, diag);
}
