#include "simulate/verdict.h"

#include "base/text.h"
#include "simulate/codes.h"

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {"stuck", "cut off", "late", "jitter", "untried", "kept"};
    return names[verdict];
}

/* The spec's own limits hold beside the promise. */
static Promise limits_at(const Simulation *simulation, uint32_t flow, uint32_t listener) {
    Promise promise = simulation->promises[flow][listener];
    return (Promise){min64(promise.latency, flow_of(simulation, flow)->deadline),
                     min64(promise.jitter, flow_of(simulation, flow)->jitter)};
}

Verdict verdict_at(const Simulation *simulation, uint32_t flow, uint32_t listener) {
    const FlowOutcome *outcome = &simulation->outcome.flows[flow];
    const ListenerOutcome *at = &outcome->listeners[listener];
    Promise limits = limits_at(simulation, flow, listener);
    if (outcome->stuck > 0) {
        return VERDICT_STUCK;
    }
    if (at->is_cut_off) {
        return VERDICT_CUT_OFF;
    }
    if (outcome->sent == 0) {
        return VERDICT_UNTRIED;
    }
    if (at->seen.greatest > limits.latency) {
        return VERDICT_LATE;
    }
    return at->seen.jitter > limits.jitter ? VERDICT_JITTER : VERDICT_KEPT;
}

static void report_late(const Simulation *simulation, uint32_t index, uint32_t listener,
                        Diag *diag) {
    const Problem *problem = simulation->trial->problem;
    const Flow *flow = flow_of(simulation, index);
    const ListenerOutcome *at = &simulation->outcome.flows[index].listeners[listener];
    bool misses_deadline = at->seen.greatest > flow->deadline;
    Nanos limit = misses_deadline ? flow->deadline : simulation->promises[index][listener].latency;
    diag_error(diag, E_FRAME_LATE, flow->span, "flow `%s` took %s to reach `%s`, but %s %s",
               flow->name, show_time(at->seen.greatest).text, problem->nodes[at->node].name,
               misses_deadline ? "its deadline is" : "was promised", show_time(limit).text);
    if (at->seen.longest_stay > 0) {
        diag_note(diag, NO_SPAN, "that frame stood longest in the queue of `%s`: %s",
                  link_label(problem, at->seen.stayed_at, &diag->arena),
                  show_time(at->seen.longest_stay).text);
    }
}

static void report(const Simulation *simulation, uint32_t index, uint32_t listener, Diag *diag) {
    const Problem *problem = simulation->trial->problem;
    const Flow *flow = flow_of(simulation, index);
    const FlowOutcome *outcome = &simulation->outcome.flows[index];
    const char *node = problem->nodes[outcome->listeners[listener].node].name;
    switch (verdict_at(simulation, index, listener)) {
    case VERDICT_STUCK:
        diag_error(diag, E_FRAME_STUCK, flow->span, "frames of flow `%s` never leave port `%s`",
                   flow->name, link_label(problem, outcome->stuck_at, &diag->arena));
        diag_note(diag, NO_SPAN,
                  "the gate of their class is never open long enough for the first in the queue");
        break;
    case VERDICT_CUT_OFF:
        diag_error(diag, E_LISTENER_CUT_OFF, flow->span,
                   "no copy of flow `%s` gets past the failure to `%s`", flow->name, node);
        break;
    case VERDICT_LATE:
        report_late(simulation, index, listener, diag);
        break;
    case VERDICT_JITTER:
        diag_error(diag, E_JITTER_EXCEEDED, flow->span,
                   "flow `%s` has a jitter of %s at `%s`, but was promised %s", flow->name,
                   show_time(outcome->listeners[listener].seen.jitter).text, node,
                   show_time(limits_at(simulation, index, listener).jitter).text);
        break;
    case VERDICT_UNTRIED:
    case VERDICT_KEPT:
        break;
    }
}

uint32_t verdict_count_broken(const Simulation *simulation, Diag *diag) {
    uint32_t count = 0;
    for (uint32_t flow = 0; flow < simulation->outcome.flow_count; flow++) {
        uint32_t worst = 0;
        for (uint32_t i = 1; i < flow_of(simulation, flow)->listeners.count; i++) {
            if (verdict_at(simulation, flow, i) < verdict_at(simulation, flow, worst)) {
                worst = i;
            }
        }
        count += verdict_at(simulation, flow, worst) < VERDICT_UNTRIED;
        if (diag) {
            report(simulation, flow, worst, diag);
        }
    }
    return count;
}
