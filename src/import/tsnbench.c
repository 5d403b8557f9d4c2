/* tsnbench.c: the topology and stream files of E. Schweissguth's TSN scheduler benchmarks. */
#include "import/codes.h"
#include "import/entry.h"
#include "import/import.h"

static const char *const node_fields[] = {"id",           "is_switch",       "processing_delay_ns",
                                          "fwd_header_b", "queues_per_port", NULL};
static const char *const link_fields[] = {
    "key", "source", "target", "link_speed_mbps", "propagation_delay_ns", NULL};
static const char *const stream_fields[] = {"sources",      "destinations",   "cycle_time_ns",
                                            "frame_size_b", "max_latency_ns", "deadline_ns",
                                            "redundancy",   "route",          NULL};

static const Measure copies = {1, 1, 1000, "copies"};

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

static NodeId node_in(const Entry *entry, const char *key, const json_t *value) {
    const char *name = entry_id(entry, value, 'n');
    if (!name) {
        entry_refuse(entry, key, "the id of a node");
        return NONE;
    }
    NodeId node = scenario_node(entry->scenario, name);
    if (node == NONE) {
        scenario_refuse_node(entry->scenario, name, entry->owner, entry_span(entry, key));
    }
    return node;
}

/* networkx numbers the links between two nodes from 0, so that key says nothing. */
static const char *link_name(const Entry *entry, const json_t *key) {
    return json_is_integer(key) && json_integer_value(key) == 0 ? NULL : entry_id(entry, key, 'e');
}

static void add_link(Entry entry) {
    Link link = {.name = link_name(&entry, entry_find(&entry, "key")), .span = entry.span};
    if (link.name) {
        entry.owner = arena_printf(entry.scenario->arena, "link `%s`", link.name);
    }
    link.from = node_in(&entry, "source", entry_find(&entry, "source"));
    link.to = node_in(&entry, "target", entry_find(&entry, "target"));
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

static NodeId stream_end(const Entry *entry, const char *key) {
    const json_t *ends = entry_need(entry, key);
    size_t count = json_array_size(ends);
    if (count == 1) {
        return node_in(entry, key, json_array_get(ends, 0));
    }
    if (count > 1 && strcmp(key, "destinations") == 0) {
        scenario_refuse_multicast(entry->scenario, entry->owner, count, entry_span(entry, key));
    } else if (ends) {
        entry_refuse(entry, key, "a list of one node");
    }
    return NONE;
}

static void refuse_unsupported(const Entry *entry) {
    Diag *diag = entry->scenario->diag;
    if (entry_find(entry, "redundancy") && entry_number(entry, "redundancy", &copies) > 1) {
        diag_error(diag, E_IMPORT_UNSUPPORTED, entry_span(entry, "redundancy"),
                   "%s asks for redundant routes, which are not supported", entry->owner);
        diag_help(diag, "make it one stream for each copy, each with a `route`");
    }
    if (entry_find(entry, "deadline_ns")) {
        diag_error(diag, E_IMPORT_UNSUPPORTED, entry_span(entry, "deadline_ns"),
                   "%s has a `deadline_ns`, but only its latency can be bounded", entry->owner);
        diag_help(diag, "state the bound as `max_latency_ns`, and set `deadline_ns` to null");
    }
}

static NodeId refuse_route(const Entry *entry, const char *fault) {
    diag_error(entry->scenario->diag, E_IMPORT_ROUTE, entry_span(entry, "route"),
               "the route of %s %s", entry->owner, fault);
    return NONE;
}

/* The far end of a route's edge, which must start `at` a node; NONE after an error. */
static NodeId follow(const Entry *entry, const json_t *edge, NodeId at) {
    Scenario *scenario = entry->scenario;
    if (json_array_size(edge) != 3) {
        return refuse_route(entry, "should be a list of [source, target, key]");
    }
    NodeId from = node_in(entry, "route", json_array_get(edge, 0));
    NodeId to = node_in(entry, "route", json_array_get(edge, 1));
    if (from == NONE || to == NONE) {
        return NONE;
    }
    const char *step =
        arena_printf(scenario->arena, "from `%s` to `%s`", scenario->nodes.items[from].name,
                     scenario->nodes.items[to].name);
    if (from != at) {
        return refuse_route(entry,
                            arena_printf(scenario->arena, "goes %s, but should go on from `%s`",
                                         step, scenario->nodes.items[at].name));
    }
    if (scenario_link(scenario, from, to, link_name(entry, json_array_get(edge, 2))) == NONE) {
        return refuse_route(
            entry, arena_printf(scenario->arena, "takes a link %s that does not exist", step));
    }
    if (scenario_has_parallel_links(scenario, from, to)) {
        diag_error(
            scenario->diag, E_IMPORT_UNSUPPORTED, entry_span(entry, "route"),
            "the route of %s picks one of the parallel links %s, but a route fixes only nodes",
            entry->owner, step);
        diag_help(scenario->diag, "remove the `route`, or the other link");
        return NONE;
    }
    return to;
}

static IdList read_route(const Entry *entry, const Flow *flow) {
    const Scenario *scenario = entry->scenario;
    const json_t *edges = entry_find(entry, "route");
    size_t count = json_array_size(edges);
    if (edges && !json_is_array(edges)) {
        refuse_route(entry, "should be a list of [source, target, key]");
    }
    if (count == 0 || flow->source == NONE || flow->destination == NONE) {
        return (IdList){0};
    }
    NodeId *nodes = ARENA_ARRAY(scenario->arena, NodeId, count + 1);
    NameSet visited = {0};
    nodes[0] = flow->source;
    names_take(&visited, scenario->nodes.items[flow->source].name, scenario->arena);
    for (size_t i = 1; i <= count && nodes[i - 1] != NONE; i++) {
        nodes[i] = follow(entry, json_array_get(edges, i - 1), nodes[i - 1]);
        if (nodes[i] == NONE) {
            break;
        }
        const Node *node = &scenario->nodes.items[nodes[i]];
        const char *fault = !names_take(&visited, node->name, scenario->arena) ? "comes back to"
                            : i < count && !node->is_bridge ? "leads through host"
                            : i == count && nodes[i] != flow->destination
                                ? "does not end at its destination, but at"
                                : NULL;
        if (fault) {
            nodes[i] =
                refuse_route(entry, arena_printf(scenario->arena, "%s `%s`", fault, node->name));
        }
    }
    return (IdList){nodes, (uint32_t)count + 1};
}

static void add_stream(const Entry *entry, const char *name) {
    Flow flow = {.name = entry_name(name, entry->scenario->arena), .span = entry->span};
    flow.source = stream_end(entry, "sources");
    flow.destination = stream_end(entry, "destinations");
    flow.cycle = entry_number(entry, "cycle_time_ns", &period_ns);
    flow.size_bits = 8 * entry_number(entry, "frame_size_b", &size_bytes);
    flow.deadline = entry_find(entry, "max_latency_ns")
                        ? entry_number(entry, "max_latency_ns", &period_ns)
                        : UNLIMITED;
    refuse_unsupported(entry);
    flow.route = read_route(entry, &flow);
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
