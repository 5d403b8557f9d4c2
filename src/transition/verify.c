#include "transition/verify.h"

#include "base/text.h"
#include "transition/codes.h"
#include "transition/old.h"
#include "transition/promises.h"
#include "transition/replay.h"

static Span span_of(const Problem *problem, const PlanFlow *flow) {
    return problem->flows[flow->flow].span;
}

static bool check_start_delay(const Problem *problem, const PlanFlow *flow, Diag *diag) {
    if (flow->start_delay >= 0 && flow->start_delay % plan_period(flow) == 0) {
        return true;
    }
    diag_error(diag, E_BAD_START_DELAY, span_of(problem, flow),
               "`%s` waits %s, which is not a whole number of its %s %s", flow->name,
               show_time(flow->start_delay).text, show_time(plan_period(flow)).text,
               flow->period ? "periods" : "cycles");
    return false;
}

/* A plan that states no period may be activated whenever all cycles start together. */
static bool check_activation(const Plan *plan, Nanos period, const char *which, Diag *diag) {
    for (const PlanFlow *flow = plan->flows; flow < plan->flows + plan->flow_count; flow++) {
        if (period % plan_period(flow) != 0) {
            diag_error(diag, E_BAD_ACTIVATION, NO_SPAN,
                       "activation every %s would cut the %s %s of `%s` in the %s plan",
                       show_time(period).text, show_time(plan_period(flow)).text,
                       flow->period ? "period" : "cycle", flow->name, which);
            return false;
        }
    }
    return true;
}

static void report_meeting(const Problem *problem, const Plan *old, const PlanFlow *flow,
                           const Meeting *meeting, Diag *diag) {
    diag_error(diag, E_FRAMES_MEET, span_of(problem, flow),
               "`%s` meets a frame of the old plan's `%s` %s %s, %s after activation", flow->name,
               old->flows[meeting->frame->flow].name,
               meeting->is_in_queue ? "in the queue of" : "on",
               link_label(problem, meeting->link, &diag->arena), show_time(meeting->time).text);
    diag_help(diag, "let `tsnc update` plan the switch");
}

static bool replay(const Problem *problem, const Plan *old, const InFlight *in_flight,
                   const Plan *plan, Diag *diag) {
    PlanTrees trees = plan_trees_new(problem, plan);
    bool is_clear = true;
    for (uint32_t i = 0; i < plan->flow_count && (is_clear || !diag_is_full(diag)); i++) {
        const PlanFlow *flow = &plan->flows[i];
        Meeting meeting;
        if (replay_flow(&trees, in_flight, flow, flow->start_delay, &meeting)) {
            report_meeting(problem, old, flow, &meeting, diag);
            is_clear = false;
        }
    }
    plan_trees_free(&trees);
    return is_clear;
}

bool verify_transition(const Problem *problem, const Plan *old_plan, const Plan *new_plan,
                       Diag *diag) {
    if (!old_plan_is_sound(problem, old_plan, diag)) {
        return false;
    }
    bool has_times = check_activation(old_plan, new_plan->activation_period, "old", diag) &&
                     check_activation(new_plan, new_plan->activation_period, "new", diag);
    for (uint32_t i = 0; i < new_plan->flow_count; i++) {
        has_times &= check_start_delay(problem, &new_plan->flows[i], diag);
    }
    Arena arena = {0};
    InFlight in_flight = in_flight_of(problem, old_plan, &arena);
    bool keeps_promises = verify_promises(problem, old_plan, &in_flight, new_plan, diag);
    bool is_clear = has_times && replay(problem, old_plan, &in_flight, new_plan, diag);
    arena_free(&arena);
    return is_clear && keeps_promises;
}
