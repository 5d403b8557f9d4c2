/* taprio.c: a shell script of `tc` commands for Linux's time-aware shaper. */
#include "base/text.h"
#include "export/codes.h"
#include "export/format.h"

enum {
    MOST_ENTRIES = 30,          /* what fits the 1024 bytes of tc's request */
    MIN_INTERVAL_BITS = 60 * 8, /* the kernel wants time for the smallest frame in each entry */
    LONGEST_CYCLE = INT32_MAX,  /* ns */
};

static bool is_linux_interface(const char *name) {
    return !strpbrk(name, "/: ") && strlen(name) <= LONGEST_LINUX_INTERFACE &&
           strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

static void check_port(const Export *export, LinkId port, Diag *diag) {
    Span span = export->problem->links[port].span;
    if (!is_linux_interface(export->interfaces[port])) {
        diag_error(diag, E_UNUSABLE_INTERFACE, span, "Linux allows no interface named `%s`",
                   export->interfaces[port]);
        diag_help(diag, "a name has 1 to %d bytes, and no space, `/` or `:`",
                  LONGEST_LINUX_INTERFACE);
    }
    if (export->lists[port]->cycle > LONGEST_CYCLE) {
        diag_error(diag, E_TIME_TOO_LONG, span,
                   "the cycle of port `%s` is %s, but taprio allows %s", export_label(export, port),
                   show_time(export->lists[port]->cycle).text, show_time(LONGEST_CYCLE).text);
        diag_help(diag, "give the flows on this link shorter cycles that divide each other");
    }
}

static void prepare(Export *export, Diag *diag) {
    interfaces_name(export, diag);
    bool warned = false;
    for (uint32_t i = 0; i < export->ports.count; i++) {
        LinkId port = export->ports.ids[i];
        check_port(export, port, diag);
        const char *wrapped = warned ? NULL : export_wrapped_flow(export, port);
        if (wrapped) {
            diag_warning(diag, W_WINDOW_IN_TWO_ENTRIES, export->problem->links[port].span,
                         "a window of flow `%s` spans the last and the first entry of port `%s`",
                         wrapped, export_label(export, port));
            diag_note(
                diag, NO_SPAN,
                "in software mode, some kernels send a frame only if it ends within its entry");
            diag_help(diag, "for those, plan with `network { wrap = false; }`");
            warned = true;
        }
    }
}

/* One word of the shell, whatever the text holds. */
static void write_word(const char *text, Out *out) {
    static const char plain[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-.";
    if (!text[strspn(text, plain)] && strcmp(text, "esac") != 0) {
        out_str(out, text);
        return;
    }
    out_char(out, '\'');
    for (; *text; text++) {
        out_bytes(out, *text == '\'' ? "'\\''" : text, *text == '\'' ? 4 : 1);
    }
    out_char(out, '\'');
}

static void write_commands(const Export *export, Ports ports, const char *indent, Out *out) {
    for (uint32_t i = 0; i < ports.count; i++) {
        const GateList *list = export->lists[ports.ids[i]];
        out_printf(out, "%s%s# %s, cycle %s\n%stc qdisc replace dev ", i ? "\n" : "", indent,
                   export_label(export, list->link), show_time(list->cycle).text, indent);
        write_word(export->interfaces[list->link], out);
        out_printf(out,
                   " parent root handle 100 taprio \\\n"
                   "%s    num_tc 8 map 0 1 2 3 4 5 6 7 0 0 0 0 0 0 0 0 \\\n"
                   "%s    queues 1@0 1@1 1@2 1@3 1@4 1@5 1@6 1@7 \\\n"
                   "%s    base-time %" PRId64 " \\\n",
                   indent, indent, indent, export->options.base_time);
        for (size_t entry = 0; entry < list->count; entry++) {
            out_printf(out, "%s    sched-entry S %02x %" PRId64 " \\\n", indent,
                       list->entries[entry].mask, list->entries[entry].length);
        }
        out_printf(out, "%s    clockid CLOCK_TAI\n", indent);
    }
}

static void write_node(const Export *export, Ports ports, Out *out) {
    write_word(export->problem->nodes[export_owner(export, ports.ids[0])].name, out);
}

/* One node's "eth0" is not another's, so a script with real names never runs for all nodes. */
static void write_default_nodes(const Export *export, Ports ports, Out *out) {
    out_str(out, "# Run it with the name of the node to set up.\nset -eu\n\n");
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

static void write_script(const Export *export, size_t file, Out *out) {
    Ports rest = export->files[file].ports;
    out_str(out, "#!/bin/sh\n");
    export_write_heading(export, "Gate lists for Linux taprio", out);
    if (export->options.node != NONE || export->options.by_node || rest.count == 0) {
        out_str(out, "set -eu\n\n");
        write_commands(export, rest, "", out);
        return;
    }
    write_default_nodes(export, rest, out);
    out_str(out, "\nfor node; do\n    case $node in\n");
    while (rest.count > 0) {
        Ports ports = export_next_node(export, &rest);
        out_str(out, "    ");
        write_node(export, ports, out);
        out_str(out, ")\n");
        write_commands(export, ports, "        ", out);
        out_str(out, "        ;;\n");
    }
    out_str(out, "    *)\n"
                 "        echo \"$0: no gate list for node $node\" >&2\n"
                 "        exit 2\n"
                 "        ;;\n"
                 "    esac\n"
                 "done\n");
}

const Format taprio_format = {
    .name = "taprio",
    .ending = "sh",
    .has_gate_lists = true,
    .is_for_devices = true,
    .max_entries = MOST_ENTRIES,
    .max_entries_help = "tc damages a longer command; if yours does not, raise --max-entries",
    .min_interval_bits = MIN_INTERVAL_BITS,
    .prepare = prepare,
    .write = write_script,
};
