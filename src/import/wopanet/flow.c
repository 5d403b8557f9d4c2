/* flow.c: a WOPANet flow, with a path to each of its targets. */
#include "import/codes.h"
#include "import/wopanet/reader.h"

static bool are_joined(Scenario *scenario, NodeId a, NodeId b) {
    return scenario_link(scenario, a < b ? a : b, a < b ? b : a, NULL) != NONE;
}

/* Appends the node of one `path`. Returns false after an error. */
static bool take_step(Wopanet *reader, const DocNode *step, IdVec *nodes) {
    Scenario *scenario = &reader->scenario;
    nodes_warn_of_others(&reader->doc, step->first_attribute, "node");
    NodeId next = wopanet_node(reader, step, "node");
    NodeId last = nodes->items[nodes->count - 1];
    if (next == NONE || (nodes->count == 1 && next == last)) { /* it may repeat the source */
        return next != NONE;
    }
    const Node *from = &scenario->nodes.items[last];
    if (!are_joined(scenario, last, next)) {
        diag_error(scenario->diag, E_IMPORT_ROUTE, step->span,
                   "%s goes from `%s` to `%s`, but no link joins them", reader->doc.owner,
                   from->name, scenario->nodes.items[next].name);
        return false;
    }
    if (nodes->count > 1 && !from->is_bridge) {
        diag_error(scenario->diag, E_IMPORT_ROUTE, step->span,
                   "%s goes through `%s`, but a station never forwards", reader->doc.owner,
                   from->name);
        return false;
    }
    VEC_PUSH(nodes, next);
    return true;
}

/* From the source to the target; empty after an error. */
static IdList read_path(Wopanet *reader, const DocNode *target, NodeId source) {
    nodes_warn_of_others(&reader->doc, target->first_attribute, "name mode");
    nodes_warn_of_others(&reader->doc, target->first_child, "path");
    IdVec nodes = {0};
    VEC_PUSH(&nodes, source);
    bool is_valid = true;
    for (const DocNode *step = doc_child(target, "path"); step && is_valid; step = doc_next(step)) {
        is_valid = take_step(reader, step, &nodes);
    }
    NodeId named = wopanet_find_node(reader, doc_attribute(target, "name"));
    if (is_valid &&
        (nodes.count == 1 || (named != NONE && named != nodes.items[nodes.count - 1]))) {
        diag_error(reader->doc.diag, E_IMPORT_ROUTE, target->span,
                   "no `path` leads to this target of %s", reader->doc.owner);
        diag_help(reader->doc.diag, "list each node after the source, and the target last");
        is_valid = false;
    }
    IdList path = {ARENA_COPY(reader->doc.arena, nodes.items, nodes.count),
                   is_valid ? (uint32_t)nodes.count : 0};
    VEC_FREE(&nodes);
    return path;
}

/* Returns false after an error. */
static bool read_targets(Wopanet *reader, const DocNode *element, Flow *flow) {
    uint32_t count = 0;
    for (const DocNode *target = doc_child(element, "target"); target; target = doc_next(target)) {
        count++;
    }
    if (count == 0) {
        diag_error(reader->doc.diag, E_IMPORT_LAYOUT, element->span, "%s has no `target`",
                   reader->doc.owner);
        return false;
    }
    IdList *paths = ARENA_ARRAY(reader->doc.arena, IdList, count);
    NodeId *listeners = ARENA_ARRAY(reader->doc.arena, NodeId, count);
    const DocNode *target = doc_child(element, "target");
    for (uint32_t i = 0; i < count; i++, target = doc_next(target)) {
        paths[i] = read_path(reader, target, flow->source);
        if (paths[i].count == 0) {
            return false;
        }
        listeners[i] = paths[i].ids[paths[i].count - 1];
        for (uint32_t k = 0; k + 1 < paths[i].count; k++) {
            reader->devices.items[paths[i].ids[k]].sent |= (PrioritySet)(1U << flow->priority);
        }
    }
    flow->listeners = (IdList){listeners, count};
    flow->destination = listeners[0];
    flow->route = paths[0];
    flow->fixed_paths = count > 1 ? paths : NULL;
    return true;
}

static int64_t rounded_up(Wide numerator, int64_t denominator) {
    Wide quotient = (numerator + denominator - 1) / denominator;
    return quotient < UNLIMITED ? (int64_t)quotient : UNLIMITED;
}

/* Frames that may each be `jitter` late come in bursts of 1 + jitter / period. */
static const Arrival *bucket_of(const Flow *flow, Nanos jitter, Arena *arena) {
    Arrival *bucket = ARENA_NEW(arena, Arrival);
    bucket->bits = rounded_up((Wide)flow->size_bits * (flow->cycle + jitter), flow->cycle);
    bucket->rate = rounded_up((Wide)flow->size_bits * NANOS_PER_SECOND, flow->cycle);
    return bucket;
}

static void read_traffic(Wopanet *reader, const DocNode *element, Flow *flow) {
    const DocNode *period = wopanet_need(reader, element, "period");
    const DocNode *longest = wopanet_need(reader, element, "max-payload");
    flow->cycle = wopanet_quantity(reader, element, "period", IN_MILLISECONDS, 1);
    int64_t most = wopanet_quantity(reader, element, "max-payload", IN_BYTES, MAX_BITS);
    int64_t least = wopanet_quantity(reader, element, "min-payload", IN_BYTES, most);
    flow->size_bits = most + reader->overhead_bits;
    flow->min_size_bits = max64(least + reader->overhead_bits, 1);
    Nanos deadline = wopanet_quantity(reader, element, "deadline", IN_MILLISECONDS, 0);
    flow->deadline = deadline ? deadline : UNLIMITED;
    Nanos jitter = wopanet_quantity(reader, element, "jitter", IN_MILLISECONDS, 0);
    if (flow->cycle == 0 || flow->size_bits == 0) {
        leaf_refuse(&reader->doc, flow->cycle ? longest : period, "above 0");
    } else if (least > most) {
        leaf_refuse(&reader->doc, doc_attribute(element, "min-payload"), "at most `max-payload`");
    } else if (jitter > 0) {
        flow->bucket = bucket_of(flow, jitter, reader->doc.arena);
    }
}

void wopanet_add_flow(Wopanet *reader, const DocNode *element) {
    size_t errors = reader->doc.diag->error_count;
    Flow flow = {.span = element->span, .scheduling = SCHEDULED_NEVER, .priority = PRIORITY_LOW};
    flow.name = wopanet_begin(
        reader, element, "name source period deadline jitter max-payload min-payload priority");
    if (reader->doc.diag->error_count > errors || !wopanet_need(reader, element, "name")) {
        return;
    }
    nodes_warn_of_others(&reader->doc, element->first_child, "target");
    read_traffic(reader, element, &flow);
    const DocNode *priority = doc_attribute(element, "priority");
    if (!wopanet_is(priority, "Low")) {
        flow.priority = PRIORITY_HIGH;
        if (!wopanet_is(priority, "High")) {
            leaf_refuse(&reader->doc, priority, "`Low` or `High`");
        }
    }
    flow.source = wopanet_node(reader, element, "source");
    if (flow.source != NONE && read_targets(reader, element, &flow)) {
        scenario_add_flow(&reader->scenario, flow, reader->doc.owner);
    }
}
