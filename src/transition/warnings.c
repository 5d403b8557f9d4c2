#include "transition/warnings.h"

#include "base/text.h"
#include "plan/file/json_cursor.h"
#include "transition/codes.h"

static void warn_of_displaced(const Transition *transition, const PlanFlow *planned, Diag *diag) {
    const Flow *flow = &transition->problem->flows[planned->flow];
    if (transition->flows[planned->flow].gains_listeners && planned->is_moved &&
        planned->shift == 0) {
        return; /* the others notice nothing */
    }
    diag_warning(diag, W_DISPLACED, flow->span, "`%s` cannot run on as it is: %s", flow->name,
                 transition->flows[planned->flow].why);
    if (planned->start_delay > 0) {
        diag_note(diag, NO_SPAN, "it was planned anew, ahead of new flows, and pauses for %s",
                  show_time(planned->start_delay).text);
    } else {
        diag_note(diag, NO_SPAN, "it was planned anew, ahead of new flows, and shifts by %s",
                  show_time(planned->shift).text);
    }
}

/* Two activations are at least the old plan's hyper-cycle apart, which covers a shorter delay. */
static void warn_of_old_delay(const Plan *old, Diag *diag) {
    const PlanFlow *latest = NULL;
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        latest = !latest || flow->start_delay > latest->start_delay ? flow : latest;
    }
    if (latest && latest->start_delay > plan_common_period(old, 1)) {
        diag_warning(diag, W_STILL_WAITING, old->source ? span_of_file(old->source) : NO_SPAN,
                     "`%s` waits %s after the old plan's activation, and now counts as running",
                     latest->name, show_time(latest->start_delay).text);
        diag_help(diag, "activate the new plan at least that long after the old one");
    }
}

/* A link that was cut cannot be told from one that was renamed. */
static void warn_of_lost_link(const Transition *transition, Diag *diag) {
    const PlanFlow *flow = transition->in_flight.lost_flow;
    if (flow) {
        LinkNames link = plan_link_names(transition->problem, transition->old,
                                         transition->in_flight.lost_hop->link);
        diag_warning(diag, W_FRAMES_ON_LOST_LINK, span_of_member(flow->span, "name"),
                     "after activation, frames of `%s` are still due on a link from `%s` "
                     "to `%s` that the spec lacks",
                     flow->name, link.from, link.to);
        diag_help(diag, "if it or its nodes were only renamed, use the old names: new "
                        "frames are not kept clear of these");
    }
}

void transition_warn(const Transition *transition, const Plan *plan, Diag *diag) {
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        const Rejection *rejection = &plan->rejected[i];
        if (transition->flows[rejection->flow].old) {
            diag_warning(diag, W_FLOW_STOPS, transition->problem->flows[rejection->flow].span,
                         "`%s` runs now, but the new plan stops it: %s", rejection->name,
                         rejection->reason);
        }
    }
    warn_of_old_delay(transition->old, diag);
    warn_of_lost_link(transition, diag);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        if (transition->flows[plan->flows[i].flow].role == ROLE_DISPLACED) {
            warn_of_displaced(transition, &plan->flows[i], diag);
        }
    }
}
