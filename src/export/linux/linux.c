/* linux.c: for each node, a shell script that takes Linux from any state to the plan's. */
#include "calculus/network/bounds.h"
#include "export/codes.h"
#include "export/formats.h"
#include "export/linux/codes.h"
#include "export/linux/shell.h"
#include "export/linux/tables.h"
#include "plan/gates/device_faults.h"
#include "plan/identity.h"

/* Rounding only ever gives the class more. */
static Cbs cbs_of(const Shaper *shaper, int64_t line_rate) {
    int64_t idle = ceil_div(shaper->idle_slope, 1000);
    int64_t high = shaper->high_bits == UNLIMITED ? INT32_MAX : ceil_div(shaper->high_bits, 8);
    return (Cbs){.idle_slope = idle,
                 .send_slope = min64(idle - line_rate / 1000, 0),
                 .high_credit = min64(high, INT32_MAX),
                 .low_credit = max64(floor_div(shaper->low_bits, 8), INT32_MIN)};
}

/* Intel's cards shape only their first queues, which rank highest. Classes that move down for that
 * carry no traffic, or are scheduled and never open together with the shaped ones. */
static void raise_classes(ClassMap *classes, uint8_t raised) {
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        unsigned class = classes->of_priority[priority];
        uint32_t raised_below = priority_count(raised & (uint8_t)((1U << class) - 1));
        classes->of_priority[priority] =
            (uint8_t)(raised >> class & 1 ? classes->count - priority_count(raised) + raised_below
                                          : class - raised_below);
    }
}

static void add_shapers(const Export *export, const Bounds *bounds, Qdisc *qdisc, Diag *diag) {
    const Link *link = &export->problem->links[qdisc->link];
    ClassMap planned = gates_classes(&export->gates, qdisc->link);
    uint8_t offloaded = device_shaped_classes(&export->gates, qdisc->link);
    bool is_shaped = false;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        Shaper shaper;
        if (bounds_shaper(bounds, qdisc->link, (Priority)priority, &shaper)) {
            Cbs *cbs = &qdisc->shapers[qdisc->classes.of_priority[priority]];
            *cbs = cbs_of(&shaper, link->rate);
            cbs->is_offloaded = offloaded >> planned.of_priority[priority] & 1;
            is_shaped = true;
        }
    }
    if (is_shaped && link->rate / 1000 > INT32_MAX) {
        diag_error(diag, E_LINUX_CANNOT_SERVE, link->span,
                   "port `%s` is too fast for the 32 bits in which cbs counts kbit/s",
                   export_label(export, qdisc->link));
        diag_help(diag, "check the link's `rate`");
    }
}

static void check_mode(const Export *export, const Qdisc *qdisc, Diag *diag) {
    if (qdisc->mode == GATES_BY_LAUNCH_TIME && export->gates.ports[qdisc->link].unscheduled) {
        diag_error(diag, E_LINUX_CANNOT_SERVE, export->problem->links[qdisc->link].span,
                   "with launch times, port `%s` has one queue, so it can neither rank nor shape "
                   "its unscheduled flows",
                   export_label(export, qdisc->link));
        diag_help(diag, "choose another `port_mode`, or schedule those flows");
    }
}

static bool needs_qdisc(const Export *export, LinkId port) {
    const Link *link = &export->problem->links[port];
    if (export->is_first_step) {
        return export->lists[port] != NULL;
    }
    const Port *load = &export->gates.ports[port];
    bool ranks = load->unscheduled && link->queues > 1;
    return link->schedule == NONE && (load->use_count > 0 || ranks) &&
           linux_exports_node(export, link->from);
}

static const Qdisc *const *choose_qdiscs(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    Bounds bounds = bounds_of_plan(problem, export->plan, &export->options.gates, export->arena);
    const Qdisc **qdiscs = ARENA_ARRAY(export->arena, const Qdisc *, problem->link_count);
    bool has_warned = false;
    for (LinkId port = 0; port < problem->link_count; port++) {
        if (!needs_qdisc(export, port)) {
            continue;
        }
        Qdisc *qdisc = ARENA_NEW(export->arena, Qdisc);
        ClassMap classes = gates_classes(&export->gates, port);
        if (device_of(&problem->links[port])->serves_lowest_first) {
            raise_classes(&classes, device_shaped_classes(&export->gates, port));
        }
        *qdisc = qdisc_of(export, port, classes);
        uint8_t rest = qdisc->map[FLOW_PRIORITY_BASE];
        memcpy(qdisc->map + FLOW_PRIORITY_BASE, qdisc->map, PRIORITY_COUNT);
        memset(qdisc->map, rest, FLOW_PRIORITY_BASE);
        add_shapers(export, &bounds, qdisc, diag);
        check_mode(export, qdisc, diag);
        if (!qdisc->list && problem->links[port].express && !has_warned) {
            has_warned = qdisc_warn_of_preemption(export, port, diag);
        }
        qdiscs[port] = qdisc;
    }
    return qdiscs;
}

static void warn_of_priority_tags(const Export *export, const LinuxNetwork *network, Diag *diag) {
    const Problem *problem = export->problem;
    for (LinkId id = 0; id < problem->link_count; id++) {
        const Link *link = &problem->links[id];
        bool may_be_a_chip = link->mode == GATES_OFFLOADED &&
                             problem->nodes[link->from].is_bridge &&
                             linux_exports_node(export, link->from);
        for (size_t i = 0; may_be_a_chip && i < network->uses[id].count; i++) {
            LinkUse use = network->uses[id].items[i];
            if (identity_vlan(use.flow, use.hop->copy) == PRIORITY_TAG) {
                diag_warning(diag, W_PRIORITY_TAG, problem->flows[use.flow->flow].span,
                             "bridge `%s` forwards flow `%s` with `vlan = 0` by filters, which a "
                             "switch chip does not pass",
                             problem->nodes[link->from].name, use.flow->name);
                diag_help(diag, "if the bridge is such a chip, give the flow a `vlan` of its own");
                return;
            }
        }
    }
}

static void prepare(Export *export, Diag *diag) {
    LinuxNetwork *network = linux_network(export, diag);
    if (network->other_vlan == 0) {
        diag_error(diag, E_NO_VLAN_LEFT, NO_SPAN,
                   "the flows take every VLAN, and leave none for other traffic");
        diag_help(diag, "let flows share a `vlan`: their addresses tell them apart");
    }
    warn_of_priority_tags(export, network, diag);
    qdisc_prepare(export, true, diag);
    network->qdiscs = choose_qdiscs(export, diag);
    export->network = network;
}

static void write_all_nodes(const Export *export, Out *out) {
    out_str(out, "load_node() {\n    case $1 in\n");
    for (NodeId node = 0; node < export->problem->node_count; node++) {
        out_str(out, "    ");
        shell_write_word(export->problem->nodes[node].name, out);
        out_str(out, ")\n");
        linux_write_node(export, node, "        ", out);
        out_str(out, "        ;;\n");
    }
    shell_end_node_cases("the plan has no node", out);
}

static void write_script(const Export *export, size_t file, Out *out) {
    static const char *const assets[] = {"taprio.sh", "link.sh",   "order.sh",
                                         "ports.sh",  "bridge.sh", "main.sh"};
    NodeId node = export->files[file].node;
    const char *what = node == NONE ? "every node" : export->problem->nodes[node].name;
    out_str(out, "#!/bin/sh\n");
    export_write_heading(export, arena_printf(export->arena, "Linux setup of %s", what), out);
    out_printf(out,
               "# Usage: sh SCRIPT %s[apply | check | undo | flow NAME]\n"
               "# It neither synchronises clocks nor drops the duplicates of a redundant flow.\n"
               "set -euf\n\n",
               node == NONE ? "NODE " : "");
    if (export->is_first_step) {
        out_str(out, "only_adds=true # the first step of a switch-over\n");
    } else {
        out_str(out, "only_adds=false\n");
    }
    if (node == NONE) {
        write_all_nodes(export, out);
    } else {
        linux_write_node(export, node, "", out);
    }
    for (size_t i = 0; i < COUNT_OF(assets); i++) {
        shell_write_asset(assets[i], out);
    }
    out_char(out, '\n');
    if (node == NONE) {
        out_str(out, "load_node \"${1:?name the node that this machine is}\"\nshift\n");
    }
    out_str(out, "main \"$@\"\n");
}

const Format linux_format = {
    .name = "linux",
    TAPRIO_FORMAT,
    .has_talkers = true,
    .takes_idle_node = linux_exports_node,
    .prepare = prepare,
    .write = write_script,
};
