/* data.c: the JSON inside the page. Nodes, links and flows refer to each other by index. */
#include "report/parts.h"

#include "base/text.h"
#include "plan/tree.h"
#include "report/json.h"

#include <inttypes.h>
#include <math.h>

static void write_nodes(const Problem *problem, const Layout *layout, Out *out) {
    out_str(out, ",\n\"nodes\":[");
    for (NodeId id = 0; id < problem->node_count; id++) {
        json_begin_item(out, id, problem->nodes[id].name);
        json_add_number(out, "isBridge", problem->nodes[id].is_bridge);
        json_add_number(out, "x", llround(layout->points[id].x * 1000));
        json_add_number(out, "y", llround(layout->points[id].y * 1000));
        out_char(out, '}');
    }
    out_char(out, ']');
}

static void write_ends(const Flow *flow, Out *out) {
    json_add_number(out, "talker", flow->source);
    json_add_ids(out, "listeners", flow->listeners);
    json_add_number(out, "cycle", flow->cycle);
}

/* For each hop: its link, start and length, its copy, and how long it may wait before its start. */
static void write_hops(const PlanFlow *planned, PlanTrees *trees, Out *out) {
    const uint32_t *parents = planned->ready_after ? plan_parents(trees, planned) : NULL;
    out_str(out, ",\"hops\":[");
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        const PlanHop *hop = &planned->hops[i];
        Nanos wait = 0;
        if (parents && hop->waits) {
            wait = hop->start - planned->hops[parents[i]].start - planned->ready_after[i];
        }
        out_printf(out, "%s%u,%" PRId64 ",%" PRId64 ",%u,%" PRId64, i ? "," : "", hop->link,
                   hop->start, hop->length, hop->copy, wait);
    }
    out_char(out, ']');
}

static void write_flow(const Problem *problem, const PlanFlow *planned, bool has_windows,
                       Out *out) {
    const Flow *flow = &problem->flows[planned->flow];
    Arena arena = {0};
    json_add_number(out, "id", planned->flow);
    write_ends(flow, out);
    json_add_text(out, "size",
                  flow->duration ? show_time(flow->duration).text
                                 : show_size(flow->size_bits).text);
    json_add_number(out, "frames", flow->frames);
    json_add_number(out, "copies", flow->redundancy);
    json_add_number(out, "priority", planned->priority);
    json_add_number(out, "latency", has_windows ? planned->latency : UNLIMITED);
    json_add_number(out, "jitter", has_windows ? planned->jitter : UNLIMITED);
    json_add_number(out, "deadline", flow->deadline);
    json_add_text(out, "change", plan_change_text(planned, &arena));
    arena_free(&arena);
}

static void write_flows(const Problem *problem, const Plan *plan, Out *out) {
    PlanTrees trees = plan_trees_new(problem, plan);
    out_str(out, ",\n\"flows\":[");
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        const PlanFlow *planned = plan_held_flow(plan, i);
        json_begin_item(out, i, planned->name);
        write_flow(problem, planned, i < plan->flow_count, out);
        write_hops(planned, &trees, out);
        out_char(out, '}');
    }
    plan_trees_free(&trees);
    out_str(out, "],\n\"rejected\":[");
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        const Flow *flow = &problem->flows[plan->rejected[i].flow];
        json_begin_item(out, i, flow->name);
        write_ends(flow, out);
        json_add_text(out, "reason", plan->rejected[i].reason);
        out_char(out, '}');
    }
    out_char(out, ']');
}

static void write_gate_fault(const Gates *gates, const GateOptions *options, Out *out) {
    Diag faults = {0};
    if (!gates_check_order(gates, options, &faults)) {
        json_add_text(out, "gateFault", faults.parts.items[0].message);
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
    json_add_number(out, "version", gates->plan->version);
    json_add_number(out, "tick", problem->tick);
    json_add_number(out, "hyperCycle", hyper_cycle);
    write_nodes(problem, layout, out);
    write_flows(problem, gates->plan, out);
    write_gate_fault(gates, options, out);
    bool is_whole = report_write_links(gates, options, out, diag);
    out_char(out, '}');
    return is_whole;
}
