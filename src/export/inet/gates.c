/* gates.c: omnetpp.ini lines for the time-aware shaper of the INET framework, 4.4 to 4.7. */
#include "base/names.h"
#include "base/text.h"
#include "export/codes.h"
#include "export/formats.h"
#include "export/inet/applications.h"
#include "export/inet/network.h"

#include <ctype.h>

static const char digits[] = "0123456789";

/* A module is `name` or `name[index]`. */
static bool is_module_name(const char *name) {
    const char *index = strchr(name, '[');
    return !index || (isdigit((unsigned char)index[1]) &&
                      strcmp(index + 1 + strspn(index + 1, digits), "]") == 0);
}

static void name_modules(Export *export) {
    const Problem *problem = export->problem;
    NameSet names = {0};
    export->node_names = ARENA_ARRAY(export->arena, const char *, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        names_take(&names, problem->nodes[node].name, export->arena);
    }
    for (NodeId node = 0; node < problem->node_count; node++) {
        const char *name = problem->nodes[node].name;
        if (!is_module_name(name)) {
            const char *index = strchr(name, '[');
            name = arena_printf(export->arena, "%.*s_%s", (int)(index - name), name,
                                names_plain(index, export->arena));
            name = names_take_like(&names, name, export->arena);
        }
        export->node_names[node] = name;
    }
}

/* The index that an interface named "eth2" or "eth[2]" gives, else the port's position. */
static unsigned long interface_index(const Export *export, LinkId port) {
    const char *given = export->problem->links[port].interface;
    if (given && strncmp(given, "eth", 3) == 0) {
        bool bracketed = given[3] == '[';
        const char *number = given + 3 + bracketed;
        size_t length = strspn(number, digits);
        if (length > 0 && length <= 9 && strcmp(number + length, bracketed ? "]" : "") == 0) {
            return strtoul(number, NULL, 10);
        }
    }
    return interfaces_position(export, port);
}

/* A position may be the index that another port names. */
static void check_unique(const Export *export, Diag *diag) {
    const Link *links = export->problem->links;
    for (Ports rest = export->ports; rest.count > 0;) {
        Ports ports = export_next_node(export, &rest);
        Arena scratch = {0};
        StrMap seen = {0};
        for (uint32_t i = 0; i < ports.count; i++) {
            const char *name = export->interfaces[ports.ids[i]];
            LinkId other = strmap_add(&seen, &scratch, name, strlen(name), ports.ids[i]);
            if (other != NONE) {
                diag_error(diag, E_UNUSABLE_INTERFACE, links[ports.ids[i]].span,
                           "ports `%s` and `%s` would both be interface `%s`",
                           export_label(export, other), export_label(export, ports.ids[i]), name);
                diag_help(diag, "give each link out of the node an `interface` of its own");
            }
        }
        arena_free(&scratch);
    }
}

static void prepare(Export *export, Diag *diag) {
    name_modules(export);
    export->interfaces = ARENA_ARRAY(export->arena, const char *, export->problem->link_count);
    for (LinkId port = 0; port < export->problem->link_count; port++) {
        export->interfaces[port] =
            arena_printf(export->arena, "eth[%lu]", interface_index(export, port));
    }
    check_unique(export, diag);
    inet_prepare_applications(export, diag);
    inet_warn_of_network(export, diag);
}

/* The durations alternate from an opening on, so their count is even and none is 0. The offset is
 * the position in them at time 0. */
static void write_gate(const char *queue, int gate, Schedule open, Nanos base_time, Out *out) {
    bool joined = open.open_count > 0 && open.open[0].start == 0 &&
                  open.open[open.open_count - 1].end == open.cycle;
    size_t first = joined ? 1 : 0; /* the last opening then goes on into the first */
    out_printf(out, "%s.transmissionGate[%d].initiallyOpen = %s\n", queue, gate,
               open.open_count > 0 ? "true" : "false");
    out_printf(out, "%s.transmissionGate[%d].durations = [", queue, gate);
    for (size_t i = first; i < open.open_count; i++) {
        bool is_last = i + 1 == open.open_count;
        Nanos end = open.open[i].end + (is_last && joined ? open.open[0].end : 0);
        Nanos next = is_last ? open.cycle + open.open[first].start : open.open[i + 1].start;
        out_str(out, i > first ? ", " : "");
        out_int(out, end - open.open[i].start);
        out_str(out, "ns, ");
        out_int(out, next - end);
        out_str(out, "ns");
    }
    Nanos start = first < open.open_count ? open.open[first].start + base_time % open.cycle : 0;
    out_printf(out, "]\n%s.transmissionGate[%d].offset = %" PRId64 "ns\n", queue, gate,
               floor_mod(-start, open.cycle));
}

/* A row for each priority, and a column for each number of classes. */
static void write_classes(const char *queue, const ClassMap *classes, Out *out) {
    out_printf(out, "%s.classifier.mapping = [", queue);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        out_str(out, priority ? ", [" : "[");
        for (unsigned count = 1; count <= classes->count; count++) {
            out_int(out, count == classes->count ? classes->of_priority[priority] : 0);
            out_str(out, count == classes->count ? "]" : ", ");
        }
    }
    out_printf(out, "]\n%s.classifier.defaultGateIndex = %u\n", queue, classes->of_priority[0]);
}

static void write_shapers(const char *queue, ClassSlopes slopes, Out *out) {
    for (int gate = 0; gate < PRIORITY_COUNT; gate++) {
        if (slopes.of_class[gate]) {
            out_printf(out,
                       "%s.transmissionSelectionAlgorithm[%d].typename = "
                       "\"Ieee8021qCreditBasedShaper\"\n"
                       "%s.transmissionSelectionAlgorithm[%d].idleSlope = %" PRId64 "bps\n",
                       queue, gate, queue, gate, slopes.of_class[gate]);
            /* The bounds let credit rise whenever the gate is open. */
            out_printf(out,
                       "%s.transmissionSelectionAlgorithm[%d].accumulateCreditInGuardBand = true\n",
                       queue, gate);
        }
    }
}

static void write_port(const Export *export, const char *module, LinkId port, Out *out) {
    Arena scratch = {0};
    const GateList *list = export->lists[port];
    ClassMap classes = gates_classes(&export->gates, port);
    const char *queue =
        arena_printf(&scratch, "*.%s.%s.macLayer.queue", module, export->interfaces[port]);
    out_printf(out, "\n# %s, cycle %s\n%s.numTrafficClasses = %d\n", export_label(export, port),
               show_time(list->cycle).text, queue, classes.count);
    if (export->plan->version > 1) {
        write_classes(queue, &classes, out);
    }
    write_shapers(queue, export_slopes(export, port), out);
    int gate = 0;
    for (unsigned rest = classes.leaders; rest; rest &= rest - 1) {
        Schedule open = gates_schedule(list, (PrioritySet)(rest & -rest), &scratch);
        write_gate(queue, gate++, open, export->options.base_time, out);
    }
    arena_free(&scratch);
}

static void write_node(const Export *export, NodeId node, Out *out) {
    IdList ports = export->problem->nodes[node].out;
    const char *module = export->node_names[node];
    bool has_gates = false;
    for (uint32_t i = 0; i < ports.count; i++) {
        if (!export->lists[ports.ids[i]]) {
            continue;
        }
        if (!has_gates) {
            out_printf(out, "\n*.%s.hasEgressTrafficShaping = true\n", module);
        }
        has_gates = true;
        write_port(export, module, ports.ids[i], out);
    }
    if (inet_carries_flows(export, node)) {
        inet_write_timing(export, node, out);
    }
    inet_write_applications(export, node, out);
}

static void write_ini(const Export *export, size_t file, Out *out) {
    export_write_heading(export, "Gates and applications for INET 4.4 to 4.7", out);
    NodeId only = export->files[file].node;
    NodeId end = only == NONE ? export->problem->node_count : only + 1;
    for (NodeId node = only == NONE ? 0 : only; node < end; node++) {
        write_node(export, node, out);
    }
}

/* A simulation has no list until it is given one, also where the device has. */
static bool takes_idle_port(const Export *export, LinkId port) {
    return export->gates.ports[port].unscheduled || export->problem->links[port].schedule != NONE;
}

static bool takes_idle_node(const Export *export, NodeId node) {
    return export->flows_at[node].count > 0;
}

const Format inet_format = {
    .name = "inet",
    .ending = "ini",
    .has_gate_lists = true,
    .has_talkers = true,
    .takes_idle_port = takes_idle_port,
    .takes_idle_node = takes_idle_node,
    .prepare = prepare,
    .write = write_ini,
};
