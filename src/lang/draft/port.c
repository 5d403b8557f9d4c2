/* port.c: a link's egress port, from the link's own settings, else its node's, else the network's.
 */
#include "base/text.h"
#include "lang/draft/draft.h"

static const AttributeId port_attributes[] = {
    ATTRIBUTE_MAX_GATE_ENTRIES, ATTRIBUTE_MAX_GATE_OPENINGS,
    ATTRIBUTE_MAX_GATE_CYCLE,   ATTRIBUTE_GATE_STEP,
    ATTRIBUTE_MARGIN,           ATTRIBUTE_QUEUES,
    ATTRIBUTE_PORT_MODE,        ATTRIBUTE_FREE_GAP,
    ATTRIBUTE_PREEMPTION,       ATTRIBUTE_BEST_EFFORT_FRAME,
    ATTRIBUTE_CREDIT_SHAPED,    ATTRIBUTE_IDLE_SLOPE,
    ATTRIBUTE_SCHEDULE,         ATTRIBUTE_ASYNCHRONOUS_SHAPED,
    ATTRIBUTE_EXPRESS,          ATTRIBUTE_MAX_GATE_INTERVAL,
    ATTRIBUTE_MIN_GATE_OPENING, ATTRIBUTE_STAGGERED_GATES,
    ATTRIBUTE_DEVICE,
};

PortSettings port_read(Evaluator *ev, const Attributes *attributes) {
    Draft *draft = ev->draft;
    PortSettings own = {.first_setting = draft->settings.count};
    for (size_t i = 0; i < COUNT_OF(port_attributes); i++) {
        Setting setting;
        if (setting_read(ev, attributes, port_attributes[i], &setting)) {
            ev->bytes += sizeof setting;
            VEC_PUSH(&draft->settings, setting);
            own.setting_count++;
        } else {
            draft->ports_in_doubt |= attribute_written(attributes, port_attributes[i]);
        }
    }
    return own;
}

void port_assign(PortSettingsList *list, PortSettings settings, size_t first, size_t end) {
    if (settings.setting_count > 0 && end > first) {
        settings.first = (uint32_t)first;
        settings.count = (uint32_t)(end - first);
        VEC_PUSH(list, settings);
    }
}

/* A link, and the setting in force for each attribute. */
typedef struct {
    Link *link;
    const Setting *settings[ATTRIBUTE_COUNT];
    /* `credit_shaped` as it stood where `idle_slope` is set; NULL if the link sets that itself. */
    const Setting *inherited_order;
} Port;

static const char *label_of(Evaluator *ev, const Port *port) {
    const Problem *problem = ev->draft->problem;
    return link_label(problem, (LinkId)(port->link - problem->links), eval_words(ev));
}

static Span span_of(const Port *port, AttributeId id) {
    return port->settings[id]->span;
}

static bool place_free_gap(Evaluator *ev, const Port *port) {
    const Setting *gap = port->settings[ATTRIBUTE_FREE_GAP];
    Link *link = port->link;
    if (gap->is_size && link->rate == 0) {
        if (!ev->draft->rate_in_doubt) {
            eval_error(ev, E_NO_RATE, gap->span, "link `%s` has no rate", label_of(ev, port));
            diag_help(ev->diag, "give the link a `rate`, or `free_gap` as a time");
        }
        return false;
    }
    link->free_gap =
        gap->is_size ? ceil_div(gap->whole * NANOS_PER_SECOND, link->rate) : gap->whole;
    Nanos longest = min64(link->max_gate_cycle, MAX_TIME);
    if (link->free_gap >= longest) {
        eval_error(ev, E_BAD_PORT, gap->span,
                   "a `free_gap` of %s leaves nothing of the longest gate cycle of `%s`, %s",
                   show_time(link->free_gap).text, label_of(ev, port), show_time(longest).text);
        diag_help(ev->diag, "ask for a shorter gap");
        return false;
    }
    return true;
}

static bool check_gate_cycle(Evaluator *ev, const Port *port) {
    const Link *link = port->link;
    Nanos tick = ev->draft->problem->tick;
    Nanos least = max64(tick, link->gate_step);
    if (link->max_gate_cycle >= least) {
        return true;
    }
    eval_error(ev, E_BAD_PORT, span_of(port, ATTRIBUTE_MAX_GATE_CYCLE),
               "a `max_gate_cycle` of %s is shorter than %s, %s",
               show_time(link->max_gate_cycle).text,
               least == tick ? "the tick" : "the port's `gate_step`", show_time(least).text);
    diag_help(ev->diag, "no list fits into it; check the units of both");
    return false;
}

static bool check_not_scheduled(Evaluator *ev, const Port *port, AttributeId id, const char *how) {
    PrioritySet both =
        (PrioritySet)port->settings[id]->whole & ev->draft->problem->scheduled_priorities;
    if (!both || ev->draft->priorities_in_doubt) {
        return true;
    }
    eval_error(ev, E_BAD_PRIORITY, span_of(port, id),
               "priority %u is kept for scheduled flows, and cannot be %s", priority_highest(both),
               how);
    priority_note_scheduled(ev);
    diag_help(ev->diag, "shape priorities outside `scheduled_priorities`, which is [7] unless set");
    return false;
}

/* With two steps, any time can be cut into entries of nearly the same length. */
static bool check_gate_interval(Evaluator *ev, const Port *port) {
    const Link *link = port->link;
    if (link->max_gate_interval == 0 || link->max_gate_interval >= 2 * link->gate_step) {
        return true;
    }
    eval_error(ev, E_BAD_PORT, span_of(port, ATTRIBUTE_MAX_GATE_INTERVAL),
               "a `max_gate_interval` of %s is shorter than twice the port's `gate_step`, %s",
               show_time(link->max_gate_interval).text, show_time(link->gate_step).text);
    diag_help(ev->diag, "check the units of both");
    return false;
}

static bool check_shapers(Evaluator *ev, const Port *port) {
    const Link *link = port->link;
    if (!check_not_scheduled(ev, port, ATTRIBUTE_CREDIT_SHAPED, "credit-shaped") ||
        !check_not_scheduled(ev, port, ATTRIBUTE_ASYNCHRONOUS_SHAPED, "shaped")) {
        return false;
    }
    Span span = span_of(port, link->asynchronous_shaped ? ATTRIBUTE_ASYNCHRONOUS_SHAPED
                                                        : ATTRIBUTE_CREDIT_SHAPED);
    PrioritySet both = link->credit_shaped & link->asynchronous_shaped;
    if (both) {
        eval_error(ev, E_BAD_PORT, span, "priority %u has two shapers on `%s`",
                   priority_highest(both), label_of(ev, port));
        diag_note(ev->diag, span_of(port, ATTRIBUTE_CREDIT_SHAPED), "`credit_shaped` is set here");
        diag_help(ev->diag, "a queue has one shaper; take the priority out of one of the lists");
        return false;
    }
    uint32_t shaped = priority_count(link_shaped(link));
    if (shaped >= link->queues) {
        eval_error(ev, E_BAD_PORT, span, "`%s` has %u queue%s, but its shapers need %u",
                   label_of(ev, port), link->queues, plural(link->queues), shaped + 1);
        diag_note(ev->diag, span_of(port, ATTRIBUTE_QUEUES), "`queues` is set here");
        diag_help(ev->diag,
                  "each shaped priority takes a queue, and other traffic one; shape fewer");
        return false;
    }
    return true;
}

/* A frame in a window must never wait for the rest of one that was cut. */
static bool place_express(Evaluator *ev, const Port *port) {
    const Problem *problem = ev->draft->problem;
    Link *link = port->link;
    link->express = (PrioritySet)port->settings[ATTRIBUTE_EXPRESS]->whole;
    if (link->express && ev->draft->may_have_windows) {
        link->express |= problem->scheduled_priorities;
    }
    Priority unlisted = problem_unlisted_priority(problem);
    if (link->best_effort_bits == 0 || !priority_in(link->express, unlisted)) {
        return true;
    }
    eval_error(ev, E_BAD_PRIORITY, span_of(port, ATTRIBUTE_EXPRESS),
               "priority %u carries the traffic outside the spec, and cannot be express", unlisted);
    diag_help(ev->diag, "that traffic could starve all others; take it out of `express`, or set "
                        "`best_effort_frame = none`");
    return false;
}

/* Inherited slopes belong to the priorities beside them, whichever of those the link shapes. */
static bool place_slopes(Evaluator *ev, const Port *port) {
    const Setting *slopes = port->settings[ATTRIBUTE_IDLE_SLOPE];
    const Setting *order = port->settings[ATTRIBUTE_CREDIT_SHAPED];
    Link *link = port->link;
    bool is_inherited = port->inherited_order != NULL;
    if (is_inherited && port->inherited_order->count > 0) {
        order = port->inherited_order;
    }
    if (slopes->count == 0 || (is_inherited && order->count == 0 && order->span.source)) {
        return true;
    }
    if (slopes->count != order->count) {
        eval_error(ev, E_BAD_PORT, slopes->span,
                   "`idle_slope` has %u slope%s, but `credit_shaped` names %u on `%s`",
                   slopes->count, plural(slopes->count), order->count, label_of(ev, port));
        diag_help(ev->diag, "give one slope for each priority of `credit_shaped`, in its order; "
                            "`none` has one chosen");
        return false;
    }
    int64_t by_priority[PRIORITY_COUNT] = {0};
    int64_t sum = 0;
    for (size_t i = 0; i < slopes->count; i++) {
        if (priority_in(link->credit_shaped, (unsigned)order->items[i])) {
            by_priority[order->items[i]] = slopes->items[i];
            sum += slopes->items[i];
        }
    }
    if (link->rate > 0 && sum > link->rate) {
        eval_error(ev, E_BAD_PORT, slopes->span,
                   "the idle slopes of `%s` come to %s, more than its rate of %s",
                   label_of(ev, port), show_rate(sum).text, show_rate(link->rate).text);
        diag_help(ev->diag, "lower them, or leave `idle_slope` out to have them chosen");
        return false;
    }
    link->idle_slopes = sum ? ARENA_COPY(ev->arena, by_priority, PRIORITY_COUNT) : NULL;
    return true;
}

static void place_numbers(const Port *port) {
    const Setting *const *settings = port->settings;
    Link *link = port->link;
    link->max_gate_entries = settings[ATTRIBUTE_MAX_GATE_ENTRIES]->whole;
    link->max_gate_openings = settings[ATTRIBUTE_MAX_GATE_OPENINGS]->whole;
    link->max_gate_cycle = settings[ATTRIBUTE_MAX_GATE_CYCLE]->whole;
    link->gate_step = settings[ATTRIBUTE_GATE_STEP]->whole;
    link->max_gate_interval = settings[ATTRIBUTE_MAX_GATE_INTERVAL]->whole;
    link->min_gate_opening = settings[ATTRIBUTE_MIN_GATE_OPENING]->whole;
    link->staggered_gates = settings[ATTRIBUTE_STAGGERED_GATES]->whole;
    link->device = (DeviceId)settings[ATTRIBUTE_DEVICE]->whole;
    link->margin = settings[ATTRIBUTE_MARGIN]->whole;
    link->queues = (uint8_t)settings[ATTRIBUTE_QUEUES]->whole;
    link->mode = (PortMode)settings[ATTRIBUTE_PORT_MODE]->whole;
    link->preemption = settings[ATTRIBUTE_PREEMPTION]->whole;
    link->best_effort_bits = settings[ATTRIBUTE_BEST_EFFORT_FRAME]->whole;
    link->credit_shaped = (PrioritySet)settings[ATTRIBUTE_CREDIT_SHAPED]->whole;
    link->asynchronous_shaped = (PrioritySet)settings[ATTRIBUTE_ASYNCHRONOUS_SHAPED]->whole;
    link->schedule = NONE;
}

static void place_port(Evaluator *ev, const Port *port) {
    place_numbers(port);
    if (ev->draft->ports_in_doubt || !check_gate_cycle(ev, port) ||
        !check_gate_interval(ev, port) || !place_free_gap(ev, port) || !check_shapers(ev, port) ||
        !place_slopes(ev, port) || !place_express(ev, port)) {
        return;
    }
    const Setting *schedule = port->settings[ATTRIBUTE_SCHEDULE];
    /* `none` undoes a `use`, unless a schedule is called so. */
    if (schedule->name && (strcmp(schedule->name, "none") != 0 ||
                           strmap_get(&ev->draft->schedule_ids, "none", strlen("none")) != NONE)) {
        schedule_install(ev, port->link, schedule->name, schedule->span);
    }
}

static int compare_with_range(const void *id, const void *settings) {
    uint32_t wanted = *(const uint32_t *)id;
    const PortSettings *range = settings;
    return wanted < range->first ? -1 : wanted >= range->first + range->count;
}

/* Lays the settings of one node or link over the port's. Returns whether they have slopes. */
static bool override(const Draft *draft, const PortSettingsList *list, uint32_t id, Port *port) {
    const PortSettings *own =
        list->count ? bsearch(&id, list->items, list->count, sizeof *own, compare_with_range)
                    : NULL;
    bool has_slopes = false;
    for (size_t i = 0; own && i < own->setting_count; i++) {
        const Setting *setting = &draft->settings.items[own->first_setting + i];
        port->settings[setting->id] = setting;
        has_slopes |= setting->id == ATTRIBUTE_IDLE_SLOPE;
    }
    return has_slopes;
}

void ports_finish(Evaluator *ev) {
    const Draft *draft = ev->draft;
    Port port;
    const Setting *express = NULL;
    bool express_acts = false;
    for (LinkId id = 0; id < draft->problem->link_count && !ev->stopped; id++) {
        port.link = &draft->problem->links[id];
        for (size_t i = 0; i < COUNT_OF(port_attributes); i++) {
            port.settings[port_attributes[i]] = &draft->network[port_attributes[i]];
        }
        port.inherited_order = port.settings[ATTRIBUTE_CREDIT_SHAPED];
        if (override(draft, &draft->node_ports, port.link->from, &port)) {
            port.inherited_order = port.settings[ATTRIBUTE_CREDIT_SHAPED];
        }
        if (override(draft, &draft->link_ports, id, &port)) {
            port.inherited_order = NULL;
        }
        place_port(ev, &port);
        express = port.link->express ? port.settings[ATTRIBUTE_EXPRESS] : express;
        express_acts |= port.link->express && port.link->preemption;
    }
    if (express && !express_acts && ev->error_count == 0) {
        diag_warning(ev->diag, W_EXPRESS_UNUSED, express->span,
                     "`express` has no effect, since none of its ports has `preemption`");
        diag_help(ev->diag, "add `preemption = true;` beside it");
    }
}
