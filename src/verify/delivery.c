/* delivery.c: what the listeners get must keep the spec's bounds, and be what the plan states. */
#include "verify/verifier.h"

static bool keeps_bounds(Verifier *verifier, const PlanFlow *planned, Nanos phase,
                         WorstDelivery worst) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    Diag *diag = verifier->diag;
    if (worst.latency > flow->deadline) {
        diag_error(diag, E_PLAN_DEADLINE, at_flow(verifier, planned, "latency_ns"),
                   "flow `%s` has a latency of %s, and misses its deadline of %s", flow->name,
                   show_time(worst.latency).text, show_time(flow->deadline).text);
        diag_note(diag, flow->deadline_span, "the deadline is set here");
    } else if (phase + worst.latency > flow->due) {
        diag_error(diag, E_PLAN_DEADLINE, at_flow(verifier, planned, "latency_ns"),
                   "flow `%s` arrives at %s, but is due at %s", flow->name,
                   show_time(phase + worst.latency).text, show_time(flow->due).text);
    } else if (worst.jitter > flow->jitter) {
        diag_error(diag, E_PLAN_JITTER, at_flow(verifier, planned, "jitter_ns"),
                   "flow `%s` has a jitter of %s, above its bound of %s", flow->name,
                   show_time(worst.jitter).text, show_time(flow->jitter).text);
    } else {
        return true;
    }
    return false;
}

/* For the listener of that index in the plan, or with NONE for the flow as a whole. */
static bool is_stated_truly(Verifier *verifier, const PlanFlow *planned, uint32_t listener,
                            WorstDelivery stated, WorstDelivery real) {
    bool is_latency = stated.latency != real.latency;
    if (!is_latency && (stated.jitter == real.jitter || verifier->plan->version == 1)) {
        return true;
    }
    const char *key = is_latency ? "latency_ns" : "jitter_ns";
    const char *place = "";
    Span span = at_flow(verifier, planned, key);
    if (listener != NONE) {
        place = arena_printf(&verifier->arena, " at `%s`", planned->listeners[listener].name);
        span = at_item(verifier, planned, "listeners", listener, key);
    }
    diag_error(verifier->diag, E_PLAN_TIMING, span, "flow `%s` has a %s of %s%s, not %s",
               planned->name, is_latency ? "latency" : "jitter",
               show_time(is_latency ? real.latency : real.jitter).text, place,
               show_time(is_latency ? stated.latency : stated.jitter).text);
    return false;
}

static void verify_each_listener(Verifier *verifier, const PlanFlow *planned, IdList nodes) {
    for (uint32_t i = 0; i < planned->listener_count; i++) {
        const PlanListener *listener = &planned->listeners[i];
        uint32_t at = id_list_find(nodes, listener->node);
        WorstDelivery *real = at == NONE ? NULL : &verifier->outcomes.items[at];
        if (!real || real->is_stated) {
            diag_error(verifier->diag, E_PLAN_LISTENERS,
                       at_item(verifier, planned, "listeners", i, "node"), "flow `%s` lists `%s`%s",
                       planned->name, listener->name,
                       real ? " twice" : ", which is none of its listeners");
            return;
        }
        real->is_stated = true;
        if (!is_stated_truly(verifier, planned, i,
                             (WorstDelivery){listener->latency, listener->jitter, true}, *real)) {
            return;
        }
    }
    if (planned->listener_count > 0 && planned->listener_count < nodes.count) {
        diag_error(verifier->diag, E_PLAN_LISTENERS, at_flow(verifier, planned, "listeners"),
                   "flow `%s` lists only %u of its %u listeners", planned->name,
                   planned->listener_count, nodes.count);
    }
}

void verify_delivery(Verifier *verifier, const PlanFlow *planned, Nanos phase) {
    IdList nodes = verifier->problem->flows[planned->flow].listeners;
    WorstDelivery worst = {0};
    for (uint32_t i = 0; i < nodes.count; i++) {
        worst.latency = max64(worst.latency, verifier->outcomes.items[i].latency);
        worst.jitter = max64(worst.jitter, verifier->outcomes.items[i].jitter);
    }
    if (keeps_bounds(verifier, planned, phase, worst) && !verifier->ignores_statements &&
        is_stated_truly(verifier, planned, NONE,
                        (WorstDelivery){planned->latency, planned->jitter, true}, worst)) {
        verify_each_listener(verifier, planned, nodes);
    }
}
