/* period.c: a flow with several instances must send each message in its turn, and in order. */
#include "verify/verifier.h"

#include <inttypes.h>

static bool report_period(Verifier *verifier, const PlanFlow *planned, const char *key,
                          const char *fault) {
    diag_error(verifier->diag, E_PLAN_PERIOD, at_flow(verifier, planned, key), "flow `%s` %s",
               planned->name, fault);
    return false;
}

static Wide ready_at(const Problem *problem, Cycle cycle, uint32_t message) {
    Wide step = (Wide)cycle.count * problem->tick;
    return ((Wide)cycle.span * message + step - 1) / step * problem->tick;
}

bool verify_period(Verifier *verifier, const PlanFlow *planned) {
    const Problem *problem = verifier->problem;
    const Flow *flow = &problem->flows[planned->flow];
    const PlanPeriod *period = planned->period;
    Cycle cycle = flow_exact_cycle(flow);
    Arena *arena = &verifier->arena;
    if (!period) {
        return (!flow_is_apart(flow) && cycle.count == 1 && cycle.span % problem->tick == 0) ||
               report_period(verifier, planned, "name",
                             "has one window on each link, but by the spec it needs a period");
    }
    if ((Wide)period->length * cycle.count != (Wide)cycle.span * period->messages ||
        period->length % problem->tick != 0) {
        return report_period(verifier, planned, "period_ns",
                             arena_printf(arena,
                                          "has a period that is not %u cycles of %s on the tick",
                                          period->messages, show_cycle(cycle).text));
    }
    bool is_flexible = flow->traffic && flow->traffic->is_flexible;
    if (!is_flexible && period->length != capped_lcm(cycle.span, problem->tick)) {
        return report_period(verifier, planned, "period_ns",
                             "has a longer period than its cycle needs, but is strictly periodic");
    }
    if (period->instances != (int64_t)period->messages * flow_parts(flow)) {
        return report_period(verifier, planned, "hops",
                             arena_printf(arena, "has %u windows on each link, but needs %" PRId64,
                                          period->instances,
                                          (int64_t)period->messages * flow_parts(flow)));
    }
    if (period->phase < flow->release || period->phase >= flow->cycle ||
        period->phase % problem->tick != 0 ||
        (flow->phase != FREE_PHASE && period->phase != flow->phase)) {
        return report_period(verifier, planned, "phase_ns",
                             "has a phase that is off the tick, outside its cycle, or against its "
                             "`phase` or `release`");
    }
    return true;
}

static bool verify_order(Verifier *verifier, const PlanFlow *planned) {
    uint32_t total = plan_window_count(planned);
    for (uint32_t i = 0; i < total; i++) {
        uint32_t next = i + planned->hop_count;
        Nanos after = next < total ? planned->hops[next].start
                                   : planned->hops[next - total].start + planned->period->length;
        if (after <= planned->hops[i].start) {
            diag_error(verifier->diag, E_PLAN_PERIOD, at_hop(verifier, planned, i, "starts_ns"),
                       "the frames of flow `%s` are out of order on `%s` after %s", planned->name,
                       verifier_link(verifier, planned->hops[i].link),
                       show_time(planned->hops[i].start).text);
            return false;
        }
    }
    return true;
}

static bool is_like_first(const PlanHop *first, const PlanHop *own, uint32_t count, Wide shift) {
    bool is_alike = true;
    for (uint32_t i = 0; i < count; i++) {
        is_alike &= own[i].start == first[i].start + shift && own[i].waits == first[i].waits;
    }
    return is_alike;
}

static bool verify_message(Verifier *verifier, const PlanFlow *planned, uint32_t message) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    uint32_t each = plan_window_count(planned) / planned->period->messages;
    const PlanHop *own = planned->hops + (size_t)message * each;
    Wide shift = ready_at(verifier->problem, flow_exact_cycle(flow), message);
    Nanos ready = planned->period->phase + (Nanos)shift;
    Nanos sent = UNLIMITED;
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        sent = verifier->parents.items[i] == NONE ? min64(sent, own[i].start) : sent;
    }
    bool is_flexible = flow->traffic && flow->traffic->is_flexible;
    if (sent < ready || (sent > ready && (!is_flexible || flow->phase != FREE_PHASE))) {
        return report_period(verifier, planned, "phase_ns",
                             arena_printf(&verifier->arena,
                                          "starts message %u at %s, but it is ready at %s", message,
                                          show_time(sent).text, show_time(ready).text));
    }
    return is_flexible || is_like_first(planned->hops, own, each, shift) ||
           report_period(verifier, planned, "hops",
                         arena_printf(&verifier->arena,
                                      "is strictly periodic, but the windows of message %u differ "
                                      "from those of message 0",
                                      message));
}

bool verify_messages(Verifier *verifier, const PlanFlow *planned) {
    bool is_sound = verify_order(verifier, planned);
    for (uint32_t message = 0; is_sound && message < planned->period->messages; message++) {
        is_sound = verify_message(verifier, planned, message);
    }
    return is_sound;
}
