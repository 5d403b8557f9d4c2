/* interfaces.c: each port's gates (802.1Qcw), classes, shapers (802.1Qdx) and preemption. */
#include "base/text.h"
#include "export/codes.h"
#include "export/yang/modules.h"

static const char *const priority_leaves[PRIORITY_COUNT] = {"priority0", "priority1", "priority2",
                                                            "priority3", "priority4", "priority5",
                                                            "priority6", "priority7"};

static int64_t numerator_in_seconds(Nanos time) {
    return time / gcd64(time, NANOS_PER_SECOND);
}

static Nanos longest_entry(const GateList *list) {
    Nanos longest = 0;
    for (size_t i = 0; i < list->count; i++) {
        longest = max64(longest, list->entries[i].length);
    }
    return longest;
}

void yang_check_list(const Export *export, const GateList *list, Diag *diag) {
    bool long_entry = longest_entry(list) > UINT32_MAX;
    if (long_entry || numerator_in_seconds(list->cycle) > UINT32_MAX) {
        diag_error(diag, E_TIME_TOO_LONG, export->problem->links[list->link].span,
                   "%s of port `%s` is %s, which does not fit the 32 bits of 802.1Qcw",
                   long_entry ? "an entry" : "the cycle", export_label(export, list->link),
                   show_time(long_entry ? longest_entry(list) : list->cycle).text);
        diag_help(diag, "give the flows on this link shorter cycles that divide each other");
    }
}

bool yang_sets_port(const Export *export, LinkId port) {
    return export->lists[port] && !export->lists[port]->is_installed;
}

/* A name that was made up is unique in the network already. */
const char *yang_interface_name(const Export *export, LinkId port) {
    const Link *link = &export->problem->links[port];
    if (!link->interface || export->options.node != NONE || export->options.by_node) {
        return export->interfaces[port];
    }
    return arena_printf(export->arena, "%s/%s", export->problem->nodes[link->from].name,
                        link->interface);
}

/* A hold cuts a preemptable frame ahead of time, so that the wire is free when a window opens. */
static const char *operation_of(const Link *link, const GateList *list, GateEntry entry) {
    if (!link->preemption) {
        return "ieee802-dot1q-sched:set-gate-states";
    }
    return entry.mask & list->others ? "ieee802-dot1q-sched:set-and-release-mac"
                                     : "ieee802-dot1q-sched:set-and-hold-mac";
}

/* The text of an entry around its index and its length; a plant has millions of entries. */
typedef struct {
    size_t start; /* in the text of all patterns; as are the next three */
    size_t index;
    size_t length;
    size_t end; /* 0 until the pattern is made */
} EntryPattern;

/* `writer` stands where the entry will, and writes into the patterns' text. */
static EntryPattern make_pattern(const Export *export, const GateList *list, GateEntry entry,
                                 YangWriter *writer) {
    ClassMap classes = gates_classes(&export->gates, list->link);
    Out *text = writer->json.out;
    EntryPattern pattern = {.start = text->used};
    yang_item(writer, YANG_ROW);
    yang_blank(writer, "index");
    yang_identity(writer, "operation-name",
                  operation_of(&export->problem->links[list->link], list, entry));
    yang_uint32(writer, "gate-states-value", gates_class_mask(&classes, entry.mask));
    yang_blank(writer, "time-interval-value");
    yang_close(writer);
    const char *all = out_text(text);
    pattern.index = (size_t)(strchr(all + pattern.start, YANG_BLANK) - all);
    pattern.length = (size_t)(strrchr(all + pattern.start, YANG_BLANK) - all);
    pattern.end = text->used;
    return pattern;
}

static void write_entries(const Export *export, const GateList *list, YangWriter *writer) {
    Out *out = writer->json.out;
    Out text = out_to_memory();
    EntryPattern patterns[UINT8_MAX + 1] = {0}; /* by mask */
    yang_container(writer, "admin-control-list", YANG_REPLACED);
    yang_list(writer, "gate-control-entry");
    writer->json.out = &text;
    for (size_t i = 0; i < list->count; i++) {
        GateEntry entry = list->entries[i];
        EntryPattern pattern = patterns[entry.mask];
        if (pattern.end == 0) {
            pattern = make_pattern(export, list, entry, writer);
        }
        if (i > 0) { /* the first has no comma */
            patterns[entry.mask] = pattern;
        }
        out_bytes(out, text.data + pattern.start, pattern.index - pattern.start);
        out_int(out, (int64_t)i);
        out_bytes(out, text.data + pattern.index + 1, pattern.length - pattern.index - 1);
        out_int(out, entry.length);
        out_bytes(out, text.data + pattern.length + 1, pattern.end - pattern.length - 1);
    }
    writer->json.out = out;
    out_discard(&text);
    yang_close(writer);
    yang_close(writer);
}

static void write_seconds(YangWriter *writer, const char *name, Nanos time) {
    yang_container(writer, name, YANG_ROW);
    yang_uint32(writer, "numerator", numerator_in_seconds(time));
    yang_uint32(writer, "denominator", NANOS_PER_SECOND / gcd64(time, NANOS_PER_SECOND));
    yang_close(writer);
}

static void write_base_time(const Export *export, const GateList *list, YangWriter *writer) {
    Wide base = (Wide) export->options.base_time + list->origin;
    yang_container(writer, "admin-base-time", YANG_ROW);
    yang_uint64(writer, "seconds", (int64_t)(base / NANOS_PER_SECOND));
    yang_uint32(writer, "nanoseconds", (int64_t)(base % NANOS_PER_SECOND));
    yang_close(writer);
}

/* The schema checks a list against the `supported-` nodes, so a document is invalid without them.
 * They state what the list needs, or the device's limit where that is known. */
static void write_gates(const Export *export, const GateList *list, YangWriter *writer) {
    int64_t most = export->problem->links[list->link].max_gate_entries;
    yang_container(writer, YANG_GATE_TABLE, YANG_BLOCK);
    yang_flag(writer, "gate-enabled", !list->is_disabled);
    yang_uint32(writer, "admin-gate-states", UINT8_MAX);
    write_entries(export, list, writer);
    write_seconds(writer, "admin-cycle-time", list->cycle);
    write_base_time(export, list, writer);
    yang_flag(writer, "config-change", true);
    yang_uint32(writer, "supported-list-max", most <= UINT32_MAX ? most : (int64_t)list->count);
    yang_uint32(writer, "supported-interval-max", longest_entry(list));
    write_seconds(writer, "supported-cycle-max", list->cycle);
    yang_close(writer);
}

static void write_classes(const ClassMap *classes, YangWriter *writer) {
    yang_container(writer, "traffic-class", YANG_BLOCK);
    yang_container(writer, "traffic-class-table", YANG_ROW);
    yang_uint32(writer, "number-of-traffic-classes", classes->count);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        yang_uint32(writer, priority_leaves[priority], classes->of_priority[priority]);
    }
    yang_close(writer);
    yang_close(writer);
}

static const char *algorithm_of(const ClassSlopes *slopes, uint8_t asynchronous, unsigned class) {
    if (asynchronous >> class & 1) {
        return "ieee802-dot1q-types:asynchronous-traffic-shaping";
    }
    return slopes->of_class[class] ? "ieee802-dot1q-types:credit-based-shaper"
                                   : "ieee802-dot1q-types:strict-priority";
}

/* `asynchronous` has a bit for each class with that shaper. */
static void write_algorithms(const ClassSlopes *slopes, uint8_t asynchronous, uint8_t count,
                             YangWriter *writer) {
    yang_container(writer, "transmission-selection-algorithm-table", YANG_BLOCK);
    yang_list(writer, "transmission-selection-algorithm-map");
    for (unsigned class = 0; class < count; class ++) {
        yang_item(writer, YANG_ROW);
        yang_uint32(writer, "traffic-class", class);
        yang_identity(writer, "transmission-selection-algorithm",
                      algorithm_of(slopes, asynchronous, class));
        yang_close(writer);
    }
    yang_close(writer);
    yang_close(writer);
}

/* A bridge multiplies the managed slope by the cycle over the time for which the class's gate is
 * open (802.1Q, 8.6.8.2). The plan states the product, so the managed one is the reserved rate. */
static int64_t managed_slope(int64_t slope, const GateList *list) {
    return (int64_t)(((Wide)slope * list->left + list->cycle - 1) / list->cycle);
}

static void write_slopes(const ClassSlopes *slopes, const GateList *list, YangWriter *writer) {
    int depth = writer->depth;
    yang_container(writer, YANG_SLOPES, YANG_REPLACED);
    if (slopes->has_any) {
        yang_list(writer, "cbsa-parameter-table");
    }
    for (unsigned class = 0; class < PRIORITY_COUNT; class ++) {
        if (slopes->of_class[class]) {
            yang_item(writer, YANG_ROW);
            yang_uint32(writer, "traffic-class", class);
            yang_uint64(writer, "admin-idle-slope", managed_slope(slopes->of_class[class], list));
            yang_close(writer);
        }
    }
    yang_close_to(writer, depth);
}

static void write_preemption(PrioritySet express, YangWriter *writer) {
    yang_container(writer, "ieee802-dot1q-preemption-bridge:frame-preemption-parameters",
                   YANG_BLOCK);
    yang_container(writer, "frame-preemption-status-table", YANG_BLOCK);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        yang_text(writer, priority_leaves[priority],
                  priority_in(express, priority) ? "express" : "preemptable");
    }
    yang_close(writer);
    yang_close(writer);
}

static void write_bridge_port(const Export *export, LinkId port, YangWriter *writer) {
    const char *bridge = yang_bridge_name(export, export_owner(export, port));
    ClassMap classes = gates_classes(&export->gates, port);
    ClassSlopes slopes = export_slopes(export, port);
    if (bridge) {
        yang_text(writer, "bridge-name", bridge);
        yang_text(writer, "component-name", bridge);
    }
    if (export->options.tables != TABLES_GATES) {
        write_classes(&classes, writer);
    }
    uint8_t asynchronous = gates_class_mask(&classes, export_asynchronous(export, port));
    if (yang_sets_shapers(export)) {
        bool preempts = export->problem->links[port].preemption;
        write_algorithms(&slopes, asynchronous, classes.count, writer);
        write_slopes(&slopes, export->lists[port], writer);
        write_preemption(preempts ? gates_express(export->problem, port, &classes) : UINT8_MAX,
                         writer);
    }
    write_gates(export, export->lists[port], writer);
}

void yang_write_interfaces(const Export *export, Ports ports, YangWriter *writer) {
    yang_container(writer, YANG_INTERFACES, YANG_BLOCK);
    yang_list(writer, "interface");
    for (uint32_t i = 0; i < ports.count; i++) {
        if (yang_sets_port(export, ports.ids[i])) {
            yang_item(writer, YANG_BLOCK);
            yang_text(writer, "name", yang_interface_name(export, ports.ids[i]));
            yang_text(writer, "description", export_label(export, ports.ids[i]));
            yang_identity(writer, "type", "iana-if-type:ethernetCsmacd");
            yang_container(writer, YANG_BRIDGE_PORT, YANG_BLOCK);
            write_bridge_port(export, ports.ids[i], writer);
            yang_close(writer);
            yang_close(writer);
        }
    }
    yang_close(writer);
    yang_close(writer);
}
