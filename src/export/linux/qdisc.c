#include "export/linux/qdisc.h"

#include "base/text.h"
#include "export/linux/codes.h"
#include "export/linux/shell.h"

enum { OPEN_CYCLE = 10000000 }; /* ns; of a list that never shuts a gate */

/* The priorities of which the port has neither windows nor shapers. */
static PrioritySet plain_priorities(const Problem *problem, LinkId port) {
    return (PrioritySet) ~(problem->scheduled_priorities | link_shaped(&problem->links[port]));
}

/* A list that shuts no gate only ranks the classes. It is left to the CPU where it would need an
 * instant of its own, or launch times. */
Qdisc qdisc_of(const Export *export, LinkId port, ClassMap classes) {
    const Link *link = &export->problem->links[port];
    Qdisc qdisc = {
        .link = port, .list = export->lists[port], .mode = link->mode, .classes = classes};
    if (link->staggered_gates && qdisc.list && qdisc.list->entries[0].mask == UINT8_MAX) {
        qdisc.list = NULL;
    }
    if (!qdisc.list && (link->mode == GATES_BY_LAUNCH_TIME || link->staggered_gates)) {
        qdisc.mode = GATES_IN_SOFTWARE;
    }
    if (qdisc.list && !device_of(link)->splits_entries) {
        qdisc.list = gates_list_in_pieces(link, qdisc.list, export->arena);
    }
    PrioritySet plain = plain_priorities(export->problem, port);
    uint8_t rest = qdisc.classes.of_priority[plain ? __builtin_ctz(plain) : 0];
    for (unsigned priority = 0; priority < SOCKET_PRIORITIES; priority++) {
        qdisc.map[priority] =
            priority < PRIORITY_COUNT ? qdisc.classes.of_priority[priority] : rest;
    }
    return qdisc;
}

/* --- Checks --- */

void qdisc_check_interface(const char *name, Span span, Diag *diag) {
    /* The kernel takes the byte A0 for a space, also within UTF-8. */
    if (strpbrk(name, "/: \t\xa0") || strlen(name) > LONGEST_LINUX_INTERFACE ||
        strcmp(name, ".") == 0 || strcmp(name, "..") == 0) {
        diag_error(diag, E_UNUSABLE_INTERFACE, span, "Linux allows no interface named `%s`", name);
        diag_help(diag, "a name has 1 to %d bytes, and no space, `/` or `:`",
                  LONGEST_LINUX_INTERFACE);
    }
}

static void check_length(const Export *export, LinkId port, Diag *diag) {
    const Link *link = &export->problem->links[port];
    const GateList *list = export->lists[port];
    int most = (int)device_most_entries(link);
    if (device_marks_preemption(link) && !export->options.max_entries &&
        list->count > (size_t)most) {
        diag_error(diag, E_LIST_TOO_LONG, link->span,
                   "the gate list of port `%s` has %zu entries, but with preemption tc takes %d",
                   export_label(export, port), list->count, most);
        diag_help(diag, "plan with `max_gate_entries = %d;` on this link", most);
    }
}

/* These three warn of the port and return true if they have a reason. */
typedef bool PortWarning(const Export *export, LinkId port, Diag *diag);

static bool warn_of_split_window(const Export *export, LinkId port, Diag *diag) {
    const Link *link = &export->problem->links[port];
    const char *flow = link->mode == GATES_OFFLOADED ? NULL : export_wrapped_flow(export, port);
    if (flow) {
        diag_warning(diag, W_WINDOW_IN_TWO_ENTRIES, link->span,
                     "a window of flow `%s` spans the last and the first entry of port `%s`", flow,
                     export_label(export, port));
        diag_note(diag, NO_SPAN,
                  "in software mode, some kernels send a frame only if it ends within its entry");
        diag_help(diag, "for those, plan with `network { wrap = false; }`");
    }
    return flow != NULL;
}

bool qdisc_warn_of_preemption(const Export *export, LinkId port, Diag *diag) {
    const Link *link = &export->problem->links[port];
    if (!link->preemption || link->mode == GATES_OFFLOADED) {
        return false;
    }
    diag_warning(diag, W_PREEMPTION_NEEDS_OFFLOAD, link->span,
                 "port `%s` will not preempt: Linux does that only with offloaded gates",
                 export_label(export, port));
    diag_help(diag, "set `port_mode = offload;`, or plan without `preemption`");
    return true;
}

static bool forwards_scheduled_frames(const Export *export, LinkId port) {
    const Port *load = &export->gates.ports[port];
    for (uint32_t i = 0; i < load->use_count; i++) {
        FlowId flow = export->plan->flows[load->uses[i].flow].flow;
        if (export->problem->flows[flow].source != export_owner(export, port)) {
            return true;
        }
    }
    return false;
}

static bool warn_of_launch_delay(const Export *export, LinkId port, Diag *diag) {
    const Link *link = &export->problem->links[port];
    if (link->mode != GATES_BY_LAUNCH_TIME ||
        export->problem->nodes[link->from].processing >= LAUNCH_DELAY ||
        !forwards_scheduled_frames(export, port)) {
        return false;
    }
    diag_warning(diag, W_LAUNCH_DELAY, link->span,
                 "frames will miss their windows on port `%s`: with launch times, Linux holds each "
                 "forwarded frame for %s",
                 export_label(export, port), show_time(LAUNCH_DELAY).text);
    diag_help(diag, "add that to the bridge's `processing`, or choose another `port_mode`");
    return true;
}

/* The last entry joins the first, if they are alike. */
static const GateList *rotated(const GateList *list, Arena *arena) {
    const GateEntry *last = &list->entries[list->count - 1];
    if (list->count == 1 || last->mask != list->entries[0].mask) {
        return list;
    }
    GateList *turned = ARENA_COPY(arena, list, 1);
    GateEntry *entries = ARENA_COPY(arena, list->entries, list->count - 1);
    turned->count--;
    turned->origin -= last->length;
    turned->entries = entries;
    entries[0].length += last->length;
    for (size_t i = 1; i < turned->count; i++) {
        entries[i].start += last->length;
    }
    return turned;
}

/* In software, a frame must end within its entry. The lists of staggered ports stay as they are. */
static bool gains_by_rotation(const Export *export, LinkId port) {
    const Link *link = &export->problem->links[port];
    return link->mode != GATES_OFFLOADED && !link->staggered_gates &&
           export_wrapped_flow(export, port) != NULL;
}

void qdisc_prepare(Export *export, bool may_rotate, Diag *diag) {
    Ports ports = export->ports;
    for (uint32_t i = 0; i < ports.count; i++) {
        LinkId port = ports.ids[i];
        if (may_rotate && !export->lists[port]->starts_exactly && gains_by_rotation(export, port)) {
            export->lists[port] = rotated(export->lists[port], export->arena);
        }
        check_length(export, port, diag);
    }
    static PortWarning *const warnings[] = {warn_of_split_window, qdisc_warn_of_preemption,
                                            warn_of_launch_delay};
    for (size_t kind = 0; kind < COUNT_OF(warnings); kind++) {
        bool has_warned = false;
        for (uint32_t i = 0; i < ports.count && !has_warned; i++) {
            has_warned = warnings[kind](export, ports.ids[i], diag);
        }
    }
}

/* --- Writing --- */

static Nanos open_cycle(const Export *export, const Qdisc *qdisc) {
    const Link *link = &export->problem->links[qdisc->link];
    Nanos cycle = min64(OPEN_CYCLE, link->max_gate_cycle);
    cycle = link->max_gate_interval > 0 ? min64(cycle, link->max_gate_interval) : cycle;
    return qdisc->mode == GATES_OFFLOADED ? max64(cycle - cycle % link->gate_step, link->gate_step)
                                          : OPEN_CYCLE;
}

static Nanos shortest_entry(const Export *export, const Qdisc *qdisc) {
    const GateList *list = qdisc->list;
    Nanos shortest = list ? list->cycle : open_cycle(export, qdisc);
    for (size_t i = 0; list && i < list->count; i++) {
        shortest = min64(shortest, list->entries[i].length);
    }
    return shortest;
}

/* Leaves are in the words and the order of `tc qdisc show`, so that the script can compare them. */
void qdisc_write_rows(const Export *export, const Qdisc *qdisc, Out *ports, Out *leaves) {
    static const char *const modes[] = {"software", "launch_time", "offload"};
    const char *name = export->interfaces[qdisc->link];
    out_printf(ports, "%s %s %u %" PRId64 "\n", name, modes[qdisc->mode], qdisc->classes.count,
               shortest_entry(export, qdisc));
    if (qdisc->mode == GATES_BY_LAUNCH_TIME) {
        out_printf(leaves, "%s 100:1 etf clockid TAI delta %d offload skip_sock_check\n", name,
                   LAUNCH_DELTA);
    }
    for (unsigned class = qdisc->classes.count; class -- > 0;) {
        const Cbs *cbs = &qdisc->shapers[class];
        if (cbs->idle_slope > 0) {
            out_printf(leaves,
                       "%s 100:%u cbs hicredit %" PRId64 " locredit %" PRId64 " sendslope %" PRId64
                       " idleslope %" PRId64 " offload %d\n",
                       name, class + 1, cbs->high_credit, cbs->low_credit, cbs->send_slope,
                       cbs->idle_slope, cbs->is_offloaded);
        }
    }
}

void qdisc_write_traits(const Export *export, LinkId port, Out *out) {
    const Link *link = &export->problem->links[port];
    const Device *device = device_of(link);
    const struct {
        const char *name;
        bool holds;
    } traits[] = {{"lowest_first", device->serves_lowest_first},
                  {"highest_first", device->queues_by_tag},
                  {"stops_list", device->must_stop_list},
                  {"coarse_slopes", device->slope_steps > 0},
                  {"staggered", link->staggered_gates && link->mode == GATES_OFFLOADED}};
    for (size_t i = 0; i < COUNT_OF(traits); i++) {
        if (traits[i].holds) {
            out_printf(out, "%s %s\n", export->interfaces[port], traits[i].name);
        }
    }
}

/* An instant at which the list starts, as near the export's base time as 63 bits allow. For a
 * device that cannot wait it is the first after 0, which some drivers take for "as before". */
static Nanos base_time_of(const Export *export, const GateList *list) {
    Nanos base = export->options.base_time;
    if (device_of(&export->problem->links[list->link])->starts_at_once) {
        return floor_mod(base % list->cycle + list->origin - 1, list->cycle) + 1;
    }
    if (list->origin > INT64_MAX - base) {
        return base + (list->origin - list->cycle);
    }
    return base + list->origin < 0 ? base + list->origin + list->cycle : base + list->origin;
}

static void write_classes(const Qdisc *qdisc, const char *indent, Out *out) {
    out_printf(out, "%s        num_tc %u map", indent, qdisc->classes.count);
    for (unsigned priority = 0; priority < SOCKET_PRIORITIES; priority++) {
        out_printf(out, " %u", qdisc->map[priority]);
    }
    out_printf(out, " \\\n%s        queues", indent);
    /* Only etf keeps a frame from leaving, so with launch times all classes pass its queue. */
    for (unsigned class = 0; class < qdisc->classes.count; class ++) {
        out_printf(out, " 1@%u", qdisc->mode == GATES_BY_LAUNCH_TIME ? 0 : class);
    }
    out_str(out, " \\\n");
}

static void write_entries(const Export *export, const Qdisc *qdisc, const char *indent, Out *out) {
    const GateList *list = qdisc->list;
    out_printf(out, "%s        base-time %" PRId64 " \\\n", indent,
               list ? base_time_of(export, list) : 0);
    if (!list) { /* with every bit set, no frame is held back at the entry's end */
        out_printf(out, "%s        sched-entry S ffffffff %" PRId64 " \\\n", indent,
                   open_cycle(export, qdisc));
    }
    for (size_t i = 0; list && i < list->count; i++) {
        out_printf(out, "%s        sched-entry S %02x %" PRId64 " \\\n", indent,
                   gates_class_mask(&qdisc->classes, list->entries[i].mask),
                   list->entries[i].length);
    }
}

static void write_mode(const Export *export, const Qdisc *qdisc, Out *out) {
    if (qdisc->mode == GATES_OFFLOADED &&
        device_marks_preemption(&export->problem->links[qdisc->link])) {
        unsigned express = gates_class_mask(
            &qdisc->classes, gates_express(export->problem, qdisc->link, &qdisc->classes));
        out_str(out, "fp ");
        for (unsigned class = 0; class < qdisc->classes.count; class ++) {
            out_str(out, express >> class & 1 ? "E " : "P ");
        }
    }
    if (qdisc->mode == GATES_BY_LAUNCH_TIME) {
        out_printf(out, "flags 0x1 txtime-delay %d ", LAUNCH_DELAY);
    }
    out_str(out, qdisc->mode == GATES_OFFLOADED ? "flags 0x2\n" : "clockid CLOCK_TAI\n");
}

void qdisc_write_branch(const Export *export, const Qdisc *qdisc, const char *command,
                        const char *indent, Out *out) {
    const char *name = export->interfaces[qdisc->link];
    out_str(out, indent);
    shell_write_word(name, out);
    out_printf(out, ")\n%s    # %s, ", indent, export_label(export, qdisc->link));
    if (qdisc->list) {
        out_printf(out, "cycle %s\n", show_time(qdisc->list->cycle).text);
    } else {
        out_str(out, "always open\n");
    }
    out_printf(out, "%s    %s qdisc replace dev ", indent, command);
    shell_write_word(name, out);
    out_str(out, " parent root handle 100 taprio \\\n");
    write_classes(qdisc, indent, out);
    write_entries(export, qdisc, indent, out);
    out_printf(out, "%s        ", indent);
    write_mode(export, qdisc, out);
    out_printf(out, "%s    ;;\n", indent);
}
