#include "export/tsnkit/limits.h"

#include "base/text.h"
#include "export/codes.h"

/* As tsnkit 0.3 has them built in. */
enum { SIMULATOR_STEP = 100, SIMULATOR_PROCESSING = 2000, SIMULATOR_RATE = 1000000000 };

typedef struct {
    const char *attribute;
    int64_t fixed; /* in the simulator */
    Shown (*show)(int64_t value);
    bool is_told;
} UnsupportedAttribute;

enum {
    RATE,
    PROPAGATION,
    MARGIN,
    PROCESSING,
    PROCESSING_JITTER,
    CUT_THROUGH,
    SEND_JITTER,
    SEND_DELAY,
    RECEIVE_DELAY,
    SYNC_ERROR,
    PREAMBLE,
    SETTING_COUNT
};

typedef struct {
    const Problem *problem;
    UnsupportedAttribute settings[SETTING_COUNT];
    Diag *diag;
} Comparison;

static void compare(Comparison *comparison, int which, int64_t value, Span span) {
    UnsupportedAttribute *setting = &comparison->settings[which];
    if (value == setting->fixed || setting->is_told) {
        return;
    }
    setting->is_told = true;
    diag_warning(comparison->diag, W_TSNKIT_DIFFERS, span,
                 "tsnkit's simulator ignores a `%s` of %s, and takes %s", setting->attribute,
                 setting->show(value).text,
                 setting->fixed ? setting->show(setting->fixed).text : "none");
    if (setting->fixed) {
        diag_help(comparison->diag, "frames may miss their windows there: plan with `%s = %s;`",
                  setting->attribute, setting->show(setting->fixed).text);
    } else {
        diag_help(comparison->diag,
                  "for the same times, plan without it; `tsnc simulate` honours it");
    }
}

static void compare_hop(Comparison *comparison, const Flow *flow, const Link *link) {
    const Node *from = &comparison->problem->nodes[link->from];
    const Node *to = &comparison->problem->nodes[link->to];
    compare(comparison, RATE, link->rate ? link->rate : SIMULATOR_RATE, link->span);
    compare(comparison, PROPAGATION, link->propagation, link->span);
    compare(comparison, MARGIN, link->margin, link->span);
    if (link->from == flow->source) {
        compare(comparison, SEND_JITTER, from->send_jitter, from->span);
        compare(comparison, SEND_DELAY, from->send_delay, from->span);
    } else {
        compare(comparison, PROCESSING, from->processing, from->span);
        compare(comparison, PROCESSING_JITTER, from->processing_jitter, from->span);
        compare(comparison, CUT_THROUGH, from->cut_through_bits, from->span);
    }
    if (to->receive_delay && flow_has_listener(flow, link->to)) {
        compare(comparison, RECEIVE_DELAY, to->receive_delay, to->span);
    }
}

static void warn_of_settings(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    Comparison comparison = {problem,
                             {[RATE] = {"rate", SIMULATOR_RATE, show_rate, false},
                              [PROPAGATION] = {"propagation", 0, show_time, false},
                              [MARGIN] = {"margin", 0, show_time, false},
                              [PROCESSING] = {"processing", SIMULATOR_PROCESSING, show_time, false},
                              [PROCESSING_JITTER] = {"processing_jitter", 0, show_time, false},
                              [CUT_THROUGH] = {"cut_through", 0, show_size, false},
                              [SEND_JITTER] = {"send_jitter", 0, show_time, false},
                              [SEND_DELAY] = {"send_delay", 0, show_time, false},
                              [RECEIVE_DELAY] = {"receive_delay", 0, show_time, false},
                              [SYNC_ERROR] = {"sync_error", 0, show_time, false},
                              [PREAMBLE] = {"preamble", 0, show_size, false}},
                             diag};
    for (uint32_t i = 0; i < export->plan->flow_count; i++) {
        const PlanFlow *planned = &export->plan->flows[i];
        const Flow *flow = &problem->flows[planned->flow];
        for (uint32_t hop = 0; hop < planned->hop_count; hop++) {
            compare_hop(&comparison, flow, &problem->links[planned->hops[hop].link]);
        }
        compare(&comparison, SYNC_ERROR, problem->sync_error, NO_SPAN);
        compare(&comparison, PREAMBLE, flow->duration ? 0 : problem->preamble_bits, NO_SPAN);
    }
}

/* Why the simulator will not send the flow as planned, or NULL. */
static const char *difference(const Flow *flow, const PlanFlow *planned) {
    if (planned->period) {
        return "it sends at one time in every cycle";
    }
    bool on_steps = planned->cycle % SIMULATOR_STEP == 0;
    for (uint32_t hop = 0; hop < planned->hop_count; hop++) {
        on_steps &= planned->hops[hop].start % SIMULATOR_STEP == 0;
    }
    if (!on_steps) {
        return "it steps by 100ns";
    }
    if (flow->frames > 1) {
        return "it sends one frame a cycle";
    }
    return flow->min_size_bits < flow->size_bits ? "it sends frames of one size" : NULL;
}

static void warn_of_flows(const Export *export, Diag *diag) {
    const Plan *plan = export->plan;
    if (plan->unscheduled_count > 0) {
        const Flow *flow = &export->problem->flows[plan->unscheduled[0].flow];
        diag_warning(diag, W_TSNKIT_DIFFERS, flow->span,
                     "the export leaves out unscheduled flows such as `%s`: tsnkit sends only in "
                     "windows",
                     flow->name);
        diag_help(diag, "`tsnc simulate` sends them too");
    }
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const Flow *flow = &export->problem->flows[plan->flows[i].flow];
        const char *why = difference(flow, &plan->flows[i]);
        if (why) {
            diag_warning(diag, W_TSNKIT_DIFFERS, flow->span,
                         "tsnkit will not send flow `%s` as planned: %s", flow->name, why);
            diag_help(diag, "plan with `network { tick = 100ns; }` and one frame for each flow");
            return;
        }
    }
}

void tsnkit_warn(const Export *export, Diag *diag) {
    warn_of_flows(export, diag);
    warn_of_settings(export, diag);
}
