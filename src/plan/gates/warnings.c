#include "plan/gates/warnings.h"

#include "plan/gates/codes.h"
#include "plan/gates/gates.h"

/* Under exact gate lists, only a coarse tick together with a train of frames upsets a queue. */
static void warn_of_overtaking(const Problem *problem, const Plan *plan, Diag *diag) {
    bool has_trains = false;
    for (FlowId flow = 0; flow < problem->flow_count && problem->tick > 1 && problem->version == 1;
         flow++) {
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

/* The verifier refuses a version 2 plan whose lists do not fit. */
static void warn_of_long_list(const Problem *problem, const Plan *plan, Diag *diag) {
    LinkId link = problem->version == 1 ? gates_find_misfit(problem, plan) : NONE;
    if (link != NONE) {
        diag_warning(diag, W_LONG_GATE_LIST, problem->links[link].span,
                     "the gate list of port `%s` is longer than its `max_gate_entries`, and cannot "
                     "be shortened safely",
                     link_label(problem, link, &diag->arena));
        gates_help_with_early_frames(diag);
    }
}

void gates_help_with_early_frames(Diag *diag) {
    diag_note(diag, NO_SPAN,
              "the tick brings frames early, and a gate that stays open may let one "
              "overtake another");
    diag_help(diag, "plan with `tick = 1ns`, or with a `sync_error`, even of 0ns: windows then "
                    "cover early frames");
}

void plan_warn(const Problem *problem, const Plan *plan, Diag *diag) {
    warn_of_long_list(problem, plan, diag);
    warn_of_overtaking(problem, plan, diag);
}
