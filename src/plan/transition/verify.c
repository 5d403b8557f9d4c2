#include "plan/transition/verify.h"

#include "base/text.h"
#include "plan/transition/codes.h"
#include "plan/transition/old.h"
#include "plan/transition/promises.h"

/* One hop of a flow of the new plan. */
typedef struct {
    const PlanFlow *flow;
    Wide first; /* the start of its first window after activation */
    Nanos window;
} Sender;

typedef VEC(Sender) Senders;

static Span span_of(const Problem *problem, const PlanFlow *flow) {
    return problem->flows[flow->flow].span;
}

static bool check_start_delay(const Problem *problem, const PlanFlow *flow, Diag *diag) {
    if (flow->start_delay >= 0 && flow->start_delay % flow->cycle == 0) {
        return true;
    }
    diag_error(diag, E_BAD_START_DELAY, span_of(problem, flow),
               "`%s` waits %s, which is not a whole number of its %s cycles", flow->name,
               show_time(flow->start_delay).text, show_time(flow->cycle).text);
    return false;
}

/* A plan that states no period may be activated whenever all cycles start together. */
static bool check_activation(const Plan *plan, Nanos period, const char *which, Diag *diag) {
    for (const PlanFlow *flow = plan->flows; flow < plan->flows + plan->flow_count; flow++) {
        if (period % flow->cycle != 0) {
            diag_error(diag, E_BAD_ACTIVATION, NO_SPAN,
                       "activation every %s would cut the %s cycle of `%s` in the %s plan",
                       show_time(period).text, show_time(flow->cycle).text, flow->name, which);
            return false;
        }
    }
    return true;
}

/* The start of the sender's first window that overlaps `frame`, if any does. */
static bool meets(const Sender *sender, Interval frame, Nanos *start) {
    if (sender->first >= frame.end) {
        return false;
    }
    Nanos at = (Nanos)sender->first;
    Nanos cycle = sender->flow->cycle;
    if (at + sender->window <= frame.start) {
        at += ((frame.start - at - sender->window) / cycle + 1) * cycle;
    }
    *start = at;
    return at < frame.end;
}

static void report_meeting(const Problem *problem, const PlanFlow *old, const PlanFlow *flow,
                           LinkId link, Nanos time, Diag *diag) {
    diag_error(diag, E_FRAMES_MEET, span_of(problem, flow),
               "`%s` meets a frame of the old plan's `%s` on %s, %s after activation", flow->name,
               old->name, link_label(problem, link, &diag->arena), show_time(time).text);
    diag_help(diag, "let `tsnc update` plan the switch");
}

/* Follows each frame that the hop still carries at activation. */
static bool replay_hop(const Problem *problem, const PlanFlow *old, const PlanHop *hop,
                       Nanos window, const Senders *senders, Diag *diag) {
    for (Nanos at = hop->start - old->cycle; at + window > 0; at -= old->cycle) {
        for (size_t i = 0; i < senders->count; i++) {
            Nanos start = 0;
            if (meets(&senders->items[i], (Interval){at, at + window}, &start)) {
                report_meeting(problem, old, senders->items[i].flow, hop->link, max64(at, start),
                               diag);
                return false;
            }
        }
    }
    return true;
}

static bool replay(const Problem *problem, const Plan *old_plan, const Plan *new_plan, Diag *diag) {
    Senders *on_link = MEM_ARRAY(Senders, problem->link_count);
    for (uint32_t i = 0; i < new_plan->flow_count; i++) {
        const PlanFlow *flow = &new_plan->flows[i];
        for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
            VEC_PUSH(&on_link[hop->link], (Sender){flow, (Wide)hop->start + flow->start_delay,
                                                   round_up(hop->length, problem->tick)});
        }
    }
    bool is_clear = true;
    for (uint32_t i = 0; i < old_plan->flow_count && (is_clear || !diag_is_full(diag)); i++) {
        const PlanFlow *old = &old_plan->flows[i];
        for (const PlanHop *hop = old->hops; hop < old->hops + old->hop_count; hop++) {
            if (hop->link < problem->link_count) {
                is_clear &= replay_hop(problem, old, hop, old_window(old_plan, hop),
                                       &on_link[hop->link], diag);
            }
        }
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        VEC_FREE(&on_link[link]);
    }
    free(on_link);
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
    bool keeps_promises = verify_promises(problem, old_plan, new_plan, diag);
    return has_times && replay(problem, old_plan, new_plan, diag) && keeps_promises;
}
