/* yang.c: IEEE 802.1Qcw configuration in the JSON encoding of RFC 7951. */
#include "base/text.h"
#include "export/codes.h"
#include "export/format.h"

typedef struct {
    int64_t numerator;
    int64_t denominator;
} Seconds;

static Seconds in_seconds(Nanos time) {
    int64_t divisor = gcd64(time, NANOS_PER_SECOND);
    return (Seconds){time / divisor, NANOS_PER_SECOND / divisor};
}

static Nanos longest_entry(const GateList *list) {
    Nanos longest = 0;
    for (size_t i = 0; i < list->count; i++) {
        longest = max64(longest, list->entries[i].length);
    }
    return longest;
}

static void prepare(Export *export, Diag *diag) {
    interfaces_name(export, diag);
    for (uint32_t i = 0; i < export->ports.count; i++) {
        const GateList *list = export->lists[export->ports.ids[i]];
        Span span = export->problem->links[list->link].span;
        bool long_entry = longest_entry(list) > UINT32_MAX;
        if (long_entry || in_seconds(list->cycle).numerator > UINT32_MAX) {
            diag_error(diag, E_TIME_TOO_LONG, span,
                       "%s of port `%s` is %s, which does not fit the 32 bits of 802.1Qcw",
                       long_entry ? "an entry" : "the cycle", export_label(export, list->link),
                       show_time(long_entry ? longest_entry(list) : list->cycle).text);
            diag_help(diag, "give the flows on this link shorter cycles that divide each other");
        }
    }
}

static void write_entries(const GateList *list, Out *out) {
    out_str(out, "            \"admin-control-list\": {\n"
                 "              \"gate-control-entry\": [\n");
    for (size_t i = 0; i < list->count; i++) {
        out_printf(out,
                   "                {\"index\": %zu, "
                   "\"operation-name\": \"ieee802-dot1q-sched:set-gate-states\", "
                   "\"gate-states-value\": %d, \"time-interval-value\": %" PRId64 "}%s\n",
                   i, list->entries[i].mask, list->entries[i].length,
                   i + 1 < list->count ? "," : "");
    }
    out_str(out, "              ]\n            },\n");
}

/* The schema checks a list against the `supported-` nodes, so a document is invalid without them.
 * They state what the list needs, or the device's limit where that is known. */
static void write_table(const Export *export, const GateList *list, Out *out) {
    Seconds cycle = in_seconds(list->cycle);
    Nanos base = export->options.base_time;
    int64_t most = export->problem->links[list->link].max_gate_entries;
    out_str(out, "            \"gate-enabled\": true,\n"
                 "            \"admin-gate-states\": 255,\n");
    write_entries(list, out);
    out_printf(out,
               "            \"admin-cycle-time\": {\"numerator\": %" PRId64
               ", \"denominator\": %" PRId64 "},\n"
               "            \"admin-base-time\": {\"seconds\": \"%" PRId64
               "\", \"nanoseconds\": %" PRId64 "},\n"
               "            \"config-change\": true,\n",
               cycle.numerator, cycle.denominator, base / NANOS_PER_SECOND,
               base % NANOS_PER_SECOND);
    out_printf(out,
               "            \"supported-list-max\": %" PRId64 ",\n"
               "            \"supported-interval-max\": %" PRId64 ",\n"
               "            \"supported-cycle-max\": {\"numerator\": %" PRId64
               ", \"denominator\": %" PRId64 "}\n",
               most <= UINT32_MAX ? most : (int64_t)list->count, longest_entry(list),
               cycle.numerator, cycle.denominator);
}

/* A name that was made up is unique in the network already. */
static const char *name_in_document(const Export *export, LinkId port) {
    const Link *link = &export->problem->links[port];
    if (!link->interface || export->options.node != NONE || export->options.by_node) {
        return export->interfaces[port];
    }
    return arena_printf(export->arena, "%s/%s", export->problem->nodes[link->from].name,
                        link->interface);
}

static void write_document(const Export *export, size_t file, Out *out) {
    Ports ports = export->files[file].ports;
    out_str(out, "{\n  \"ietf-interfaces:interfaces\": {\n    \"interface\": [\n");
    for (uint32_t i = 0; i < ports.count; i++) {
        out_str(out, "      {\n        \"name\": ");
        out_json_string(out, name_in_document(export, ports.ids[i]));
        out_str(out, ",\n        \"description\": ");
        out_json_string(out, export_label(export, ports.ids[i]));
        out_str(out, ",\n        \"type\": \"iana-if-type:ethernetCsmacd\",\n"
                     "        \"ieee802-dot1q-bridge:bridge-port\": {\n"
                     "          \"ieee802-dot1q-sched-bridge:gate-parameter-table\": {\n");
        write_table(export, export->lists[ports.ids[i]], out);
        out_printf(out, "          }\n        }\n      }%s\n", i + 1 < ports.count ? "," : "");
    }
    out_str(out, "    ]\n  }\n}\n");
}

const Format yang_format = {
    .name = "yang",
    .ending = "json",
    .has_gate_lists = true,
    .prepare = prepare,
    .write = write_document,
};
