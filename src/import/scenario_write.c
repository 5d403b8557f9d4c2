/* scenario_write.c: a scenario in the flat core, with what all bridges or all links share said
 * once. No text of an imported file reaches the spec but as a valid name or within a comment. */
#include "base/names.h"
#include "base/text.h"
#include "import/scenario.h"
#include "lang/name.h"

#include <utf8proc.h>

enum { LONGEST_NEW_NAME = 100, LONGEST_COMMENT = 200 }; /* bytes */

/* Replaces each name that is not NULL. Those that are valid already go first, and stay. */
static void make_valid(const char **names, size_t count, char letter, Arena *arena) {
    NameSet set = {0};
    bool *kept = MEM_ARRAY(bool, count);
    for (size_t i = 0; i < count; i++) {
        kept[i] = !names[i] || (name_is_valid(names[i]) && names_take(&set, names[i], arena));
    }
    for (size_t i = 0; i < count; i++) {
        if (!kept[i]) {
            names[i] = names_take_like(
                &set, name_from(text_of(names[i]), letter, LONGEST_NEW_NAME, arena), arena);
        }
    }
    free(kept);
}

/* Anything that could end the line, or reorder it on screen, becomes a space. */
static void write_quoted(const char *text, Out *out) {
    out_char(out, '"');
    size_t at = 0;
    while (text[at] && at < LONGEST_COMMENT) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t bytes = utf8proc_iterate((const utf8proc_uint8_t *)text + at, -1, &point);
        utf8proc_category_t category = bytes > 0 ? utf8proc_category(point) : UTF8PROC_CATEGORY_CC;
        bool visible = category >= UTF8PROC_CATEGORY_LU && category < UTF8PROC_CATEGORY_ZS;
        out_bytes(out, visible ? text + at : " ", visible ? (size_t)bytes : 1);
        at += bytes > 0 ? (size_t)bytes : 1;
    }
    out_str(out, text[at] ? "...\"" : "\"");
}

typedef struct {
    Scenario *scenario;
    Out *out;
    const char **nodes; /* their names in the spec */
    Node shared_node;   /* what `network` says; 0 where they differ */
    Link shared_link;
    bool in_block;
} Writer;

static void attribute(Writer *writer, const char *name, const char *value) {
    out_printf(writer->out, "%s %s = %s;", writer->in_block ? "" : " {", name, value);
    writer->in_block = true;
}

static void end_statement(Writer *writer, const char *name, const char *foreign) {
    out_str(writer->out, writer->in_block ? " }" : ";");
    writer->in_block = false;
    if (name && strcmp(name, foreign) != 0) {
        out_str(writer->out, " # was ");
        write_quoted(foreign, writer->out);
    }
    out_char(writer->out, '\n');
}

static void node_attributes(Writer *writer, const Node *node, const Node *known) {
    if (node->processing != known->processing) {
        attribute(writer, "processing", show_time(node->processing).text);
    }
    if (node->cut_through_bits != known->cut_through_bits) {
        attribute(writer, "cut_through", show_size(node->cut_through_bits).text);
    }
}

static void link_attributes(Writer *writer, const Link *link, const Link *known) {
    if (link->rate != known->rate) {
        attribute(writer, "rate", show_rate(link->rate).text);
    }
    if (link->propagation != known->propagation) {
        attribute(writer, "propagation", show_time(link->propagation).text);
    }
}

static void share(int64_t *shared, int64_t value, bool first) {
    *shared = first || *shared == value ? value : 0;
}

static void write_network(Writer *writer) {
    const Scenario *scenario = writer->scenario;
    bool first = true;
    for (size_t i = 0; i < scenario->nodes.count; i++) {
        const Node *node = &scenario->nodes.items[i];
        if (node->is_bridge) {
            share(&writer->shared_node.processing, node->processing, first);
            share(&writer->shared_node.cut_through_bits, node->cut_through_bits, first);
            first = false;
        }
    }
    for (size_t i = 0; i < scenario->links.count; i++) {
        share(&writer->shared_link.rate, scenario->links.items[i].rate, i == 0);
        share(&writer->shared_link.propagation, scenario->links.items[i].propagation, i == 0);
    }
    out_printf(writer->out, "\nnetwork {%s", scenario->settings);
    writer->in_block = true;
    link_attributes(writer, &writer->shared_link, &(Link){0});
    node_attributes(writer, &writer->shared_node, &(Node){0});
    end_statement(writer, NULL, NULL);
}

static void write_nodes(Writer *writer) {
    const Scenario *scenario = writer->scenario;
    writer->nodes = ARENA_ARRAY(scenario->arena, const char *, scenario->nodes.count);
    for (size_t i = 0; i < scenario->nodes.count; i++) {
        writer->nodes[i] = scenario->nodes.items[i].name;
    }
    make_valid(writer->nodes, scenario->nodes.count, 'n', scenario->arena);
    for (size_t i = 0; i < scenario->nodes.count; i++) {
        const Node *node = &scenario->nodes.items[i];
        out_printf(writer->out, "%s%s %s", i ? "" : "\n", node->is_bridge ? "bridge" : "host",
                   writer->nodes[i]);
        if (node->is_bridge) {
            node_attributes(writer, node, &writer->shared_node);
        }
        end_statement(writer, writer->nodes[i], node->name);
    }
}

static void write_links(Writer *writer) {
    const Scenario *scenario = writer->scenario;
    const char **names = ARENA_ARRAY(scenario->arena, const char *, scenario->links.count);
    for (size_t i = 0; i < scenario->links.count; i++) {
        names[i] = scenario->links.items[i].name;
    }
    make_valid(names, scenario->links.count, 'e', scenario->arena);
    for (size_t i = 0; i < scenario->links.count; i++) {
        const Link *link = &scenario->links.items[i];
        out_printf(writer->out, "%slink %s%s%s %s %s", i ? "" : "\n", names[i] ? names[i] : "",
                   names[i] ? ": " : "", writer->nodes[link->from],
                   scenario->links_go_both_ways ? "<->" : "->", writer->nodes[link->to]);
        link_attributes(writer, link, &writer->shared_link);
        end_statement(writer, names[i], link->name);
    }
}

static void write_list(Writer *writer, IdList nodes) {
    for (uint32_t i = 0; i < nodes.count; i++) {
        out_printf(writer->out, "%s%s", i ? ", " : "[", writer->nodes[nodes.ids[i]]);
    }
    out_char(writer->out, ']');
}

static void write_route(Writer *writer, const Flow *flow) {
    out_str(writer->out, " route = ");
    if (!flow->fixed_paths) {
        write_list(writer, flow->route);
    }
    for (uint32_t i = 0; flow->fixed_paths && i < flow->listeners.count; i++) {
        out_str(writer->out, i ? ", " : "[");
        write_list(writer, flow->fixed_paths[i]);
    }
    out_str(writer->out, flow->fixed_paths ? "];" : ";");
}

static void traffic_attributes(Writer *writer, const Flow *flow) {
    if (flow->bucket) {
        attribute(writer, "arrival",
                  arena_printf(writer->scenario->arena, "token_bucket(%s, %s)",
                               show_size(flow->bucket->bits).text,
                               show_rate(flow->bucket->rate).text));
    } else {
        attribute(writer, "cycle", show_time(flow->cycle).text);
    }
    attribute(writer, "size", show_size(flow->size_bits).text);
    if (flow->min_size_bits > 0 && flow->min_size_bits < flow->size_bits) {
        attribute(writer, "min_size", show_size(flow->min_size_bits).text);
    }
    if (flow->frames > 1) {
        attribute(writer, "frames", show_decimal(flow->frames, 1).text);
    }
    if (flow->scheduling == SCHEDULED_NEVER) {
        attribute(writer, "scheduled", "false");
        attribute(writer, "priority", show_decimal(flow->priority, 1).text);
    }
}

static void write_flows(Writer *writer) {
    const Scenario *scenario = writer->scenario;
    const char **names = ARENA_ARRAY(scenario->arena, const char *, scenario->flows.count);
    for (size_t i = 0; i < scenario->flows.count; i++) {
        names[i] = scenario->flows.items[i].name;
    }
    make_valid(names, scenario->flows.count, 's', scenario->arena);
    for (size_t i = 0; i < scenario->flows.count; i++) {
        const Flow *flow = &scenario->flows.items[i];
        out_printf(writer->out, "%sflow %s: %s -> ", i ? "" : "\n", names[i],
                   writer->nodes[flow->source]);
        if (flow->listeners.count == 1) {
            out_str(writer->out, writer->nodes[flow->destination]);
        } else {
            write_list(writer, flow->listeners);
        }
        traffic_attributes(writer, flow);
        if (flow->deadline != UNLIMITED) {
            attribute(writer, "deadline", show_time(flow->deadline).text);
        }
        if (flow->redundancy > 1) {
            attribute(writer, "redundancy", show_decimal(flow->redundancy, 1).text);
        }
        if (flow->route.count > 0) {
            write_route(writer, flow);
        }
        end_statement(writer, names[i], flow->name);
    }
}

void scenario_write(Scenario *scenario, Out *out) {
    Writer writer = {.scenario = scenario, .out = out};
    out_printf(out, "# Imported from %s by tsnc.\n", scenario->origin);
    write_network(&writer);
    write_nodes(&writer);
    write_links(&writer);
    write_flows(&writer);
}
