#include "import/scenario.h"

#include "base/source.h"
#include "import/codes.h"
#include "lang/spec.h"

Scenario scenario_new(const char *origin, const Source *streams, Arena *arena, Diag *diag) {
    return (Scenario){.arena = arena,
                      .diag = diag,
                      .earlier_errors = diag->error_count,
                      .origin = origin,
                      .settings = "",
                      .streams = streams};
}

static bool has_errors(const Scenario *scenario) {
    return scenario->diag->error_count > scenario->earlier_errors;
}

static uint32_t remember(Scenario *scenario, StrMap *map, const char *key, size_t index) {
    return strmap_add(map, scenario->arena, key, strlen(key), (uint32_t)index);
}

static void report_duplicate(Scenario *scenario, const char *owner, Span span, Span first) {
    diag_error(scenario->diag, E_IMPORT_DUPLICATE, span, "%s is there twice", owner);
    if (first.start != WHOLE_FILE && first.start != span.start) {
        diag_note(scenario->diag, first, "the first is here");
    }
}

void scenario_add_node(Scenario *scenario, Node node) {
    NodeId first = remember(scenario, &scenario->node_ids, node.name, scenario->nodes.count);
    if (first != NONE) {
        report_duplicate(scenario, arena_printf(scenario->arena, "node `%s`", node.name), node.span,
                         scenario->nodes.items[first].span);
    }
    VEC_PUSH(&scenario->nodes, node);
}

static const char *link_key(Scenario *scenario, NodeId from, NodeId to, const char *name) {
    return arena_printf(scenario->arena, "%u %u%s%s", from, to, name ? " " : "", name ? name : "");
}

static bool has_two_ends(Scenario *scenario, NodeId from, NodeId to, const char *owner, Span span) {
    if (from == to && from != NONE) {
        diag_error(scenario->diag, E_IMPORT_ENDS, span, "%s ends at the node where it starts",
                   owner);
    }
    return from != to && from != NONE && to != NONE;
}

void scenario_add_link(Scenario *scenario, Link link, const char *owner) {
    if (!has_two_ends(scenario, link.from, link.to, owner, link.span)) {
        return;
    }
    size_t id = scenario->links.count;
    LinkId first = remember(scenario, &scenario->link_ids,
                            link_key(scenario, link.from, link.to, link.name), id);
    if (first != NONE) {
        report_duplicate(scenario, owner, link.span, scenario->links.items[first].span);
    }
    const char *ends = link_key(scenario, link.from, link.to, NULL);
    if (remember(scenario, &scenario->first_links, ends, id) != NONE) {
        remember(scenario, &scenario->second_links, ends, id);
    }
    VEC_PUSH(&scenario->links, link);
}

static void check_listeners(Scenario *scenario, const Flow *flow, const char *owner) {
    NameSet named = {0};
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        NodeId node = flow->listeners.ids[i];
        if (!has_two_ends(scenario, flow->source, node, owner, flow->span) ||
            flow->listeners.count == 1) {
            continue;
        }
        const char *name = scenario->nodes.items[node].name;
        if (!names_take(&named, name, scenario->arena)) {
            report_duplicate(scenario,
                             arena_printf(scenario->arena, "destination `%s` of %s", name, owner),
                             flow->span, flow->span);
        }
    }
}

void scenario_add_flow(Scenario *scenario, Flow flow, const char *owner) {
    FlowId first = remember(scenario, &scenario->flow_ids, flow.name, scenario->flows.count);
    if (first != NONE) {
        report_duplicate(scenario, owner, flow.span, scenario->flows.items[first].span);
    }
    if (flow.listeners.count == 0) {
        flow.listeners = (IdList){ARENA_COPY(scenario->arena, &flow.destination, 1), 1};
    }
    check_listeners(scenario, &flow, owner);
    VEC_PUSH(&scenario->flows, flow);
}

NodeId scenario_node(const Scenario *scenario, const char *name) {
    return strmap_get(&scenario->node_ids, name, strlen(name));
}

LinkId scenario_link(Scenario *scenario, NodeId from, NodeId to, const char *name) {
    const char *key = link_key(scenario, from, to, name);
    return strmap_get(&scenario->link_ids, key, strlen(key));
}

bool scenario_has_parallel_links(Scenario *scenario, NodeId from, NodeId to) {
    const char *key = link_key(scenario, from, to, NULL);
    return strmap_get(&scenario->second_links, key, strlen(key)) != NONE;
}

void scenario_refuse_node(Scenario *scenario, const char *name, const char *owner, Span span) {
    diag_error(scenario->diag, E_IMPORT_ENDS, span,
               "%s names node `%s`, which the topology does not have", owner, name);
}

bool imported_spec_compiles(const char *text, Arena *arena, Diag *diag) {
    Source *source = source_decode(arena, diag, "<imported spec>", text, strlen(text));
    return source && spec_compile(arena, diag, source, &(SpecOptions){0});
}

const char *scenario_finish(Scenario *scenario) {
    const char *text = NULL;
    if (!has_errors(scenario)) {
        if (scenario->flows.count == 0) {
            diag_warning(scenario->diag, W_IMPORT_NO_STREAMS, span_of_file(scenario->streams),
                         "the file has no stream");
        }
        Out out = out_to_memory();
        scenario_write(scenario, &out);
        text = arena_text(scenario->arena, out_text(&out), out.used);
        out_discard(&out);
    }
    VEC_FREE(&scenario->nodes);
    VEC_FREE(&scenario->links);
    VEC_FREE(&scenario->flows);
    return text && imported_spec_compiles(text, scenario->arena, scenario->diag) ? text : NULL;
}
