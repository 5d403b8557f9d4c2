/* tsnbench.c: the topology and stream files of E. Schweissguth's TSN scheduler benchmarks. */
#include "import/codes.h"
#include "import/entry.h"
#include "import/import.h"
#include "import/tsnbench_route.h"

static const char *const node_fields[] = {"id",           "is_switch",       "processing_delay_ns",
                                          "fwd_header_b", "queues_per_port", NULL};
static const char *const link_fields[] = {
    "key", "source", "target", "link_speed_mbps", "propagation_delay_ns", NULL};
static const char *const stream_fields[] = {"sources",      "destinations",   "cycle_time_ns",
                                            "frame_size_b", "max_latency_ns", "deadline_ns",
                                            "redundancy",   "route",          NULL};

static const FieldRange copies = {1, 1, MAX_COPIES, "copies"};

static void add_node(Entry entry) {
    Node node = {.name = entry_id(&entry, entry_find(&entry, "id"), 'n'), .span = entry.span};
    if (!node.name) {
        entry_refuse(&entry, "id", "a name");
        return;
    }
    entry.owner = arena_printf(entry.scenario->arena, "node `%s`", node.name);
    const json_t *is_switch = entry_need(&entry, "is_switch");
    if (is_switch && !json_is_boolean(is_switch)) {
        entry_refuse(&entry, "is_switch", "true or false");
    }
    node.is_bridge = json_is_true(is_switch);
    if (node.is_bridge) {
        node.processing = entry_number(&entry, "processing_delay_ns", &delay_ns);
        if (entry_find(&entry, "fwd_header_b")) {
            node.cut_through_bits = 8 * entry_number(&entry, "fwd_header_b", &header_bytes);
        }
    }
    entry_warn_of_others(&entry, node_fields);
    scenario_add_node(entry.scenario, node);
}

static void add_link(Entry entry) {
    Link link = {.name = entry_link_name(&entry, entry_find(&entry, "key")), .span = entry.span};
    if (link.name) {
        entry.owner = arena_printf(entry.scenario->arena, "link `%s`", link.name);
    }
    link.from = entry_node(&entry, "source", entry_find(&entry, "source"));
    link.to = entry_node(&entry, "target", entry_find(&entry, "target"));
    link.rate = entry_number(&entry, "link_speed_mbps", &rate_mbps);
    link.propagation = entry_number(&entry, "propagation_delay_ns", &delay_ns);
    entry_warn_of_others(&entry, link_fields);
    scenario_add_link(entry.scenario, link, entry.owner);
}

static bool is_object(const Entry *entry) {
    if (!json_is_object(entry->object)) {
        diag_error(entry->scenario->diag, E_IMPORT_LAYOUT, entry->span, "%s should be an object",
                   entry->owner);
    }
    return json_is_object(entry->object);
}

static void add_each(Scenario *scenario, Span list, const char *owner, void (*add)(Entry)) {
    JsonCursor cursor = {.source = list.source, .at = list.start};
    cursor_enter(&cursor, '[');
    while (cursor_next_item(&cursor)) {
        Entry entry = {.scenario = scenario, .owner = owner};
        json_t *item = cursor_take(&cursor, &entry.span);
        entry.object = item;
        if (is_object(&entry)) {
            add(entry);
        }
        json_decref(item);
    }
}

static bool read_topology(Scenario *scenario, const Source *source, const json_t *root) {
    const char *links = json_object_get(root, "edges") && !json_object_get(root, "links")
                            ? "edges" /* as networkx 3.4 and later can call them */
                            : "links";
    bool has_nodes = json_is_array(json_object_get(root, "nodes"));
    if (!has_nodes || !json_is_array(json_object_get(root, links))) {
        diag_error(scenario->diag, E_IMPORT_LAYOUT, span_of_file(source),
                   "the topology file has no list of `%s`", has_nodes ? links : "nodes");
        diag_help(scenario->diag, "the .top file comes first, and the .pat file second");
        return false;
    }
    if (json_is_false(json_object_get(root, "directed"))) {
        diag_error(scenario->diag, E_IMPORT_UNSUPPORTED, span_of_file(source),
                   "the topology is not a directed graph");
        diag_help(scenario->diag, "list each direction of a cable, and set `directed` to true");
        return false;
    }
    Span file = span_in(source, 0, source->size);
    add_each(scenario, span_of_member(file, "nodes"), "a node", add_node);
    add_each(scenario, span_of_member(file, links), "a link", add_link);
    return true;
}

static NodeId read_source(const Entry *entry) {
    const json_t *sources = entry_need(entry, "sources");
    if (json_array_size(sources) == 1) {
        return entry_node(entry, "sources", json_array_get(sources, 0));
    }
    if (sources) {
        entry_refuse(entry, "sources", "a list of one node");
    }
    return NONE;
}

/* Empty after an error. */
static IdList read_destinations(const Entry *entry) {
    const json_t *list = entry_need(entry, "destinations");
    uint32_t count = (uint32_t)json_array_size(list);
    if (list && count == 0) {
        entry_refuse(entry, "destinations", "a list of nodes");
    }
    NodeId *nodes = ARENA_ARRAY(entry->scenario->arena, NodeId, count);
    for (uint32_t i = 0; i < count; i++) {
        nodes[i] = entry_node(entry, "destinations", json_array_get(list, i));
        if (nodes[i] == NONE) {
            return (IdList){0};
        }
    }
    return (IdList){nodes, count};
}

static void refuse_deadline(const Entry *entry) {
    Diag *diag = entry->scenario->diag;
    diag_error(diag, E_IMPORT_UNSUPPORTED, entry_span(entry, "deadline_ns"),
               "%s has a `deadline_ns`, and the format does not say from when it counts",
               entry->owner);
    diag_help(diag, "set it to null; then give `max_latency_ns`, or add `due` to the spec");
}

static void add_stream(const Entry *entry, const char *name) {
    Flow flow = {.name = entry_name(name, entry->scenario->arena), .span = entry->span};
    flow.source = read_source(entry);
    flow.listeners = read_destinations(entry);
    flow.destination = flow.listeners.count > 0 ? flow.listeners.ids[0] : NONE;
    flow.cycle = entry_number(entry, "cycle_time_ns", &period_ns);
    flow.size_bits = 8 * entry_number(entry, "frame_size_b", &size_bytes);
    flow.deadline = entry_find(entry, "max_latency_ns")
                        ? entry_number(entry, "max_latency_ns", &period_ns)
                        : UNLIMITED;
    if (entry_find(entry, "redundancy")) {
        flow.redundancy = (uint32_t)entry_number(entry, "redundancy", &copies);
    }
    if (entry_find(entry, "deadline_ns")) {
        refuse_deadline(entry);
    }
    tsnbench_read_route(entry, &flow);
    entry_warn_of_others(entry, stream_fields);
    scenario_add_flow(entry->scenario, flow, entry->owner);
}

static void read_streams(Scenario *scenario, const Source *source) {
    JsonCursor cursor = {.source = source};
    cursor_enter(&cursor, '{');
    Entry entry = {.scenario = scenario};
    for (json_t *key; (key = cursor_next_member(&cursor, &entry.span)); json_decref(key)) {
        const char *name = json_string_value(key);
        json_t *stream = cursor_take(&cursor, &entry.span);
        entry.object = stream;
        entry.owner = arena_printf(scenario->arena, "stream `%s`", name);
        bool is_private = *name == '_' && !entry_find(&entry, "sources");
        if (!is_private && is_object(&entry)) {
            add_stream(&entry, name);
        }
        json_decref(stream);
    }
}

const char *import_tsnbench(const Source *topology, const Source *streams, Arena *arena,
                            Diag *diag) {
    Scenario scenario = scenario_new("TSNBench", streams, arena, diag);
    json_t *graph = entry_parse(topology, diag);
    json_t *patterns = entry_parse(streams, diag);
    if (graph && read_topology(&scenario, topology, graph) && patterns) {
        read_streams(&scenario, streams);
    }
    json_decref(graph);
    json_decref(patterns);
    return scenario_finish(&scenario);
}
