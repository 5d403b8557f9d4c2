/* data.c: the JSON inside the page. Nodes, links and flows refer to each other by index. */
#include "report/parts.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>

/* Gate lists are written for ports of up to this many windows, until the page has its fill. */
enum { MOST_PORT_WINDOWS = 10000, MOST_PAGE_WINDOWS = 400000 };

static void begin_item(Out *out, size_t index) {
    out_str(out, index ? ",\n{\"name\":" : "\n{\"name\":");
}

static void write_text(Out *out, const char *key, const char *text) {
    if (text) {
        out_printf(out, ",\"%s\":", key);
        out_json_string(out, text);
    }
}

/* An absent bound is left out. */
static void write_number(Out *out, const char *key, int64_t value) {
    if (value != UNLIMITED) {
        out_printf(out, ",\"%s\":%" PRId64, key, value);
    }
}

static void write_nodes(const Problem *problem, const Layout *layout, Out *out) {
    out_str(out, ",\n\"nodes\":[");
    for (NodeId id = 0; id < problem->node_count; id++) {
        begin_item(out, id);
        out_json_string(out, problem->nodes[id].name);
        write_number(out, "isBridge", problem->nodes[id].is_bridge);
        write_number(out, "x", llround(layout->points[id].x * 1000));
        write_number(out, "y", llround(layout->points[id].y * 1000));
        out_char(out, '}');
    }
    out_char(out, ']');
}

/* As pairs of length and mask. */
static bool write_gate_list(const Gates *gates, LinkId link, const GateOptions *options, Out *out,
                            Diag *diag) {
    Arena arena = {0};
    const GateList *list = gates_list(gates, link, options, &arena, diag);
    out_str(out, ",\"gates\":[");
    for (size_t i = 0; list && i < list->count; i++) {
        out_str(out, i ? "," : "");
        out_int(out, list->entries[i].length);
        out_char(out, ',');
        out_int(out, list->entries[i].mask);
    }
    out_char(out, ']');
    arena_free(&arena);
    return list != NULL;
}

static bool write_links(const Gates *gates, const GateOptions *options, Out *out, Diag *diag) {
    const Problem *problem = gates->problem;
    int64_t room = MOST_PAGE_WINDOWS;
    out_str(out, ",\n\"links\":[");
    for (LinkId id = 0; id < problem->link_count; id++) {
        const Link *link = &problem->links[id];
        const Port *port = &gates->ports[id];
        begin_item(out, id);
        out_json_string(out, link->name ? link->name : "");
        write_number(out, "from", link->from);
        write_number(out, "to", link->to);
        write_text(out, "rate", link->rate ? show_rate(link->rate).text : NULL);
        write_number(out, "cycle", port->cycle);
        write_number(out, "maxEntries", link->max_gate_entries);
        if (port->use_count > 0 && port_is_listable(port) &&
            port->window_count <= min64(room, MOST_PORT_WINDOWS)) {
            room -= port->window_count;
            if (!write_gate_list(gates, id, options, out, diag)) {
                return false;
            }
        }
        out_char(out, '}');
    }
    out_char(out, ']');
    return true;
}

/* Hops are triples of link, start and length. */
static void write_flow(const Flow *flow, const PlanFlow *planned, Out *out) {
    Arena arena = {0};
    out_json_string(out, flow->name);
    write_number(out, "cycle", flow->cycle);
    write_text(out, "size",
               flow->duration ? show_time(flow->duration).text : show_size(flow->size_bits).text);
    write_number(out, "frames", flow->frames);
    write_number(out, "latency", planned->latency);
    write_number(out, "deadline", flow->deadline);
    write_text(out, "change", plan_change_text(planned, &arena));
    out_str(out, ",\"hops\":[");
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        const PlanHop *hop = &planned->hops[i];
        out_printf(out, "%s%u,%" PRId64 ",%" PRId64, i ? "," : "", hop->link, hop->start,
                   hop->length);
    }
    out_str(out, "]}");
    arena_free(&arena);
}

static void write_flows(const Problem *problem, const Plan *plan, Out *out) {
    out_str(out, ",\n\"flows\":[");
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        begin_item(out, i);
        write_flow(&problem->flows[plan->flows[i].flow], &plan->flows[i], out);
    }
    out_str(out, "],\n\"rejected\":[");
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        const Flow *flow = &problem->flows[plan->rejected[i].flow];
        begin_item(out, i);
        out_json_string(out, flow->name);
        write_number(out, "from", flow->source);
        write_number(out, "to", flow->destination);
        write_number(out, "cycle", flow->cycle);
        write_text(out, "reason", plan->rejected[i].reason);
        out_char(out, '}');
    }
    out_char(out, ']');
}

static void write_gate_fault(const Gates *gates, const GateOptions *options, Out *out) {
    Diag faults = {0};
    if (!gates_check_order(gates, options, &faults)) {
        write_text(out, "gateFault", faults.parts.items[0].message);
    }
    diag_free(&faults);
}

bool report_write_data(const Gates *gates, const GateOptions *options, const Layout *layout,
                       Out *out, Diag *diag) {
    const Problem *problem = gates->problem;
    Nanos hyper_cycle = 1;
    for (uint32_t i = 0; i < gates->plan->flow_count; i++) {
        hyper_cycle = capped_lcm(hyper_cycle, gates->plan->flows[i].cycle);
    }
    out_printf(out, "{\"layout\":\"%s\"", layout->by_graphviz ? "graphviz" : "circle");
    write_number(out, "tick", problem->tick);
    write_number(out, "hyperCycle", hyper_cycle);
    write_nodes(problem, layout, out);
    write_flows(problem, gates->plan, out);
    write_gate_fault(gates, options, out);
    bool is_whole = write_links(gates, options, out, diag);
    out_char(out, '}');
    return is_whole;
}
