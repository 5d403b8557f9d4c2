/* taprio.c: a shell script that sets the gate lists of Linux's time-aware shaper, and no more. */
#include "export/formats.h"
#include "export/linux/codes.h"
#include "export/linux/qdisc.h"
#include "export/linux/shell.h"

static void prepare(Export *export, Diag *diag) {
    interfaces_name(export, export->ports, diag);
    for (uint32_t i = 0; i < export->ports.count; i++) {
        LinkId port = export->ports.ids[i];
        qdisc_check_interface(export->interfaces[port], export->problem->links[port].span, diag);
    }
    qdisc_prepare(export, export->plan->version >= 2, diag);
    if (export->plan->unscheduled_count > 0) {
        const Flow *flow = &export->problem->flows[export->plan->unscheduled[0].flow];
        diag_warning(diag, W_GATES_ONLY, flow->span,
                     "gates alone do not keep the bounds of unscheduled flows such as `%s`",
                     flow->name);
        diag_help(diag, "--format linux also sets shapers, and the order of the classes");
    }
}

static void write_lists(const Export *export, Ports ports, const char *indent, Out *out) {
    Out rows = out_to_memory();
    Out leaves = out_to_memory();
    Out traits = out_to_memory();
    const char *inner = arena_printf(export->arena, "%s    ", indent);
    out_printf(out, "%sgate_list() {\n%scase $1 in\n", indent, inner);
    for (uint32_t i = 0; i < ports.count; i++) {
        Qdisc qdisc = qdisc_of(export, ports.ids[i], gates_classes(&export->gates, ports.ids[i]));
        qdisc_write_branch(export, &qdisc, "tc", inner, out);
        qdisc_write_rows(export, &qdisc, &rows, &leaves);
        qdisc_write_traits(export, ports.ids[i], &traits);
    }
    out_printf(out, "%sesac\n%s}\n%s# interface, mode, queues, shortest entry in ns\n", inner,
               indent, indent);
    shell_write_table("ports", &rows, indent, out);
    shell_write_table("leaves", &leaves, indent, out);
    shell_write_table("traits", &traits, indent, out);
}

static void write_node(const Export *export, Ports ports, Out *out) {
    shell_write_word(export->problem->nodes[export_owner(export, ports.ids[0])].name, out);
}

/* One node's "eth0" is not another's, so a script with real names never runs for all nodes. */
static void write_default_nodes(const Export *export, Ports ports, Out *out) {
    for (uint32_t i = 0; i < ports.count; i++) {
        if (export->problem->links[ports.ids[i]].interface) {
            out_str(out, ": \"${1:?name the node that this machine is}\"\n");
            return;
        }
    }
    out_str(out, "# With no name, all nodes are on this machine, as in an emulated network.\n"
                 "[ $# -gt 0 ] || set --");
    while (ports.count > 0) {
        out_char(out, ' ');
        write_node(export, export_next_node(export, &ports), out);
    }
    out_char(out, '\n');
}

static void write_all_nodes(const Export *export, Ports rest, Out *out) {
    write_default_nodes(export, rest, out);
    out_str(out, "\nload_node() {\n    case $1 in\n");
    while (rest.count > 0) {
        Ports ports = export_next_node(export, &rest);
        out_str(out, "    ");
        write_node(export, ports, out);
        out_str(out, ")\n");
        write_lists(export, ports, "        ", out);
        out_str(out, "        ;;\n");
    }
    shell_end_node_cases("no gate list for node", out);
}

static void write_script(const Export *export, size_t file, Out *out) {
    Ports ports = export->files[file].ports;
    bool is_one_node = export->files[file].node != NONE || ports.count == 0;
    out_str(out, "#!/bin/sh\n");
    export_write_heading(export, "Gate lists for Linux taprio", out);
    if (is_one_node) {
        out_str(out, "set -euf\n\n");
        write_lists(export, ports, "", out);
    } else {
        out_str(out, "# Run it with the name of the node to set up.\nset -euf\n\n");
        write_all_nodes(export, ports, out);
    }
    shell_write_asset("taprio.sh", out);
    shell_write_asset("link.sh", out);
    out_str(out, "\nbegin\n");
    out_str(out, is_one_node ? "set_all_gates\n"
                             : "for node; do\n    load_node \"$node\"\n    set_all_gates\ndone\n");
    out_str(out, "commit\n");
}

const Format taprio_format = {
    .name = "taprio",
    TAPRIO_FORMAT,
    .prepare = prepare,
    .write = write_script,
};
