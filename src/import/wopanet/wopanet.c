/* wopanet.c: the XML in which courses on network calculus describe AFDX networks for WOPANet. */
#include "import/codes.h"
#include "import/import.h"
#include "import/wopanet/reader.h"
#include "sheet/sheet.h"

#define CAPACITY "transmission-capacity"

/* `overhead` is all that a frame takes beyond its payload, and there is no other traffic. */
static const char settings[] = " preamble = 0B; gap = 0B; best_effort_frame = none;";

static void read_network(Wopanet *reader, const DocNode *network) {
    wopanet_begin(reader, network,
                  "name overhead technology x-type shortest-path-policy " CAPACITY);
    reader->rate = wopanet_quantity(reader, network, CAPACITY, IN_BITS_PER_SECOND, 0);
    reader->overhead_bits = wopanet_quantity(reader, network, "overhead", IN_BYTES, 0);
    if (!wopanet_is(doc_attribute(network, "x-type"), "FULL")) {
        wopanet_refuse(reader, doc_attribute(network, "x-type"), "links are full duplex");
    }
    if (doc_next(network)) {
        diag_error(reader->doc.diag, E_IMPORT_DUPLICATE, doc_next(network)->span,
                   "the file has a second `network`");
    }
}

static void add_node(Wopanet *reader, const DocNode *element) {
    Node node = {.span = element->span, .is_bridge = strcmp(element->name, "switch") == 0};
    node.name = wopanet_begin(
        reader, element,
        node.is_bridge ? "name x y service-policy tech-latency switching-technique " CAPACITY
                       : "name x y service-policy " CAPACITY);
    const DocNode *policy = doc_attribute(element, "service-policy");
    PortDefaults device = {wopanet_quantity(reader, element, CAPACITY, IN_BITS_PER_SECOND, 0),
                           !wopanet_is(policy, "FIRST_IN_FIRST_OUT"), 0};
    if (device.has_priorities && !wopanet_is(policy, "STATIC_PRIORITY")) {
        wopanet_refuse(reader, policy, "it takes FIRST_IN_FIRST_OUT and STATIC_PRIORITY");
    }
    if (node.is_bridge) {
        node.processing = wopanet_quantity(reader, element, "tech-latency", IN_MICROSECONDS, 0);
    }
    const DocNode *technique = doc_attribute(element, "switching-technique");
    if (!wopanet_is(technique, "STORE_AND_FORWARD")) {
        node_warn_ignored(&reader->doc, technique,
                          "the file does not say after how many bytes a switch forwards, so each "
                          "stores whole frames; see `cut_through`");
    }
    if (wopanet_need(reader, element, "name")) {
        scenario_add_node(&reader->scenario, node);
        VEC_PUSH(&reader->devices, device);
    }
}

/* Its own, else the lower of those at its ends, else the network's; 0 if there is none. */
static int64_t rate_of_link(Wopanet *reader, const DocNode *element, NodeId from, NodeId to) {
    int64_t one = reader->devices.items[from].rate;
    int64_t other = reader->devices.items[to].rate;
    int64_t of_ends = one && other ? min64(one, other) : max64(one, other);
    int64_t rate = wopanet_quantity(reader, element, CAPACITY, IN_BITS_PER_SECOND,
                                    of_ends ? of_ends : reader->rate);
    if (of_ends && of_ends < rate) {
        node_warn_ignored(&reader->doc, &(DocNode){.name = CAPACITY, .span = element->span},
                          "that of a node is below this link's own, which counts");
    }
    return rate;
}

static void add_link(Wopanet *reader, const DocNode *element) {
    const char *name = wopanet_begin(reader, element, "name from to fromPort toPort " CAPACITY);
    NodeId from = wopanet_node(reader, element, "from");
    NodeId to = wopanet_node(reader, element, "to");
    if (from == NONE || to == NONE) {
        return;
    }
    Link link = {.span = element->span, .from = from < to ? from : to, .to = from < to ? to : from};
    link.rate = rate_of_link(reader, element, from, to);
    if (link.rate == 0 && !doc_attribute(element, CAPACITY)) {
        wopanet_need(reader, element, CAPACITY);
    }
    bool is_parallel = scenario_link(&reader->scenario, link.from, link.to, NULL) != NONE;
    link.name = is_parallel ? name : NULL;
    scenario_add_link(&reader->scenario, link, reader->doc.owner);
}

/* A flow has one priority on all its way, and a port serves those in order. */
static void settle_priorities(Wopanet *reader) {
    Scenario *scenario = &reader->scenario;
    const Node *in_order = NULL; /* the first that sends both priorities from one queue */
    const Node *by_priority = NULL;
    for (size_t id = reader->devices.count; id-- > 0;) {
        if (priority_count(reader->devices.items[id].sent) > 1) {
            *(reader->devices.items[id].has_priorities ? &by_priority : &in_order) =
                &scenario->nodes.items[id];
        }
    }
    if (in_order && by_priority) {
        diag_error(scenario->diag, E_IMPORT_UNSUPPORTED, in_order->span,
                   "`%s` sends `High` and `Low` frames from one queue, but `%s` by priority",
                   in_order->name, by_priority->name);
        diag_help(scenario->diag, "give both the same `service-policy`");
    } else if (in_order) {
        node_warn_ignored(&reader->doc, &(DocNode){.name = "priority", .span = in_order->span},
                          "every `service-policy` that could tell is FIRST_IN_FIRST_OUT");
        for (size_t id = 0; id < scenario->flows.count; id++) {
            scenario->flows.items[id].priority = PRIORITY_LOW;
        }
    }
}

static void read_each(Wopanet *reader, const DocNode *elements, const char *name,
                      void (*read)(Wopanet *, const DocNode *)) {
    for (const DocNode *node = doc_child(elements, name); node; node = doc_next(node)) {
        read(reader, node);
    }
}

const char *import_wopanet(const Source *source, Arena *arena, Diag *diag) {
    Wopanet reader = {.doc = {.arena = arena, .diag = diag},
                      .scenario = scenario_new("WOPANet", source, arena, diag)};
    reader.scenario.settings = settings;
    reader.scenario.links_go_both_ways = true;
    warn_of_code_page(source, diag);
    const DocNode *root = doc_parse_xml(source, E_IMPORT_SYNTAX, arena, diag);
    const DocNode *elements = doc_child(root ? root->first_child : NULL, "elements");
    if (root && !elements) {
        diag_error(diag, E_IMPORT_LAYOUT, span_of_file(source), "this file has no `elements`");
        diag_help(diag, "WOPANet's XML holds `station`, `switch`, `link` and `flow` within that");
    }
    if (elements) {
        nodes_warn_of_others(&reader.doc, elements->first_child,
                             "network station switch link flow");
        node_warn_ignored(&reader.doc, doc_next(elements), "only the first is read");
    }
    if (doc_child(elements, "network")) {
        read_network(&reader, doc_child(elements, "network"));
    }
    read_each(&reader, elements, "station", add_node);
    read_each(&reader, elements, "switch", add_node);
    read_each(&reader, elements, "link", add_link);
    read_each(&reader, elements, "flow", wopanet_add_flow);
    settle_priorities(&reader);
    VEC_FREE(&reader.devices);
    return scenario_finish(&reader.scenario);
}
