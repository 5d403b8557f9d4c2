/* data.c: the JSON inside the page. Nodes, links and flows refer to each other by index. */
#include "report/parts.h"

#include "base/text.h"
#include "net/ties/ties.h"
#include "plan/tree.h"

#include <math.h>

static void write_nodes(const Problem *problem, const Layout *layout, JsonWriter *json) {
    json_open_array(json, "nodes", JSON_HANGING);
    for (NodeId id = 0; id < problem->node_count; id++) {
        page_open_item(json, problem->nodes[id].name);
        page_put_number(json, "isBridge", problem->nodes[id].is_bridge);
        page_put_number(json, "x", llround(layout->points[id].x * 1000));
        page_put_number(json, "y", llround(layout->points[id].y * 1000));
        json_close(json);
    }
    json_close(json);
}

static void write_ends(const Flow *flow, JsonWriter *json) {
    page_put_number(json, "talker", flow->source);
    json_open_array(json, "listeners", JSON_ROW);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        json_put_int(json, NULL, flow->listeners.ids[i]);
    }
    json_close(json);
    page_put_number(json, "cycle", flow->cycle);
}

/* For each hop of each instance: its link, start and length, its copy, and how long it may wait
 * before its start. */
static void write_hops(const PlanFlow *planned, PlanTrees *trees, JsonWriter *json) {
    const uint32_t *parents = planned->ready_after ? plan_parents(trees, planned) : NULL;
    json_open_array(json, "hops", JSON_ROW);
    for (uint32_t i = 0; i < plan_window_count(planned); i++) {
        const PlanHop *hop = &planned->hops[i];
        Nanos wait = 0;
        if (parents && hop->waits) {
            uint32_t own = i % planned->hop_count;
            wait =
                hop->start - planned->hops[i - own + parents[own]].start - planned->ready_after[i];
        }
        int64_t fields[] = {hop->link, hop->start, hop->length, hop->copy, wait};
        for (size_t field = 0; field < COUNT_OF(fields); field++) {
            json_put_int(json, NULL, fields[field]);
        }
    }
    json_close(json);
}

/* What a flow without windows sends in the long run, with preambles and gaps, in bit/s. */
static int64_t wire_rate(const Problem *problem, const Flow *flow) {
    if (flow->bucket) {
        return flow->bucket->rate;
    }
    Cycle cycle = flow_exact_cycle(flow);
    int64_t bits = (flow->frames - 1) * flow->size_bits + flow_last_bits(flow) +
                   flow->frames * (problem->preamble_bits + problem->gap_bits);
    return llround(fmin((double)bits * 1e9 * (double)cycle.count / (double)cycle.span, 1e18));
}

/* `bound` is NULL for a flow with windows. */
static void write_times(const Problem *problem, const PlanFlow *planned, const FlowBound *bound,
                        JsonWriter *json) {
    const Flow *flow = &problem->flows[planned->flow];
    page_put_number(json, "hasWindows", bound == NULL);
    page_put_number(json, "latency", bound ? bound->delay : planned->latency);
    page_put_number(json, "jitter", bound ? bound->jitter : planned->jitter);
    page_put_number(json, "deadline", flow->deadline);
    if (bound) {
        page_put_number(json, "bitRate", wire_rate(problem, flow));
    } else if (flow->due != UNLIMITED) {
        page_put_number(json, "release", flow->release);
        page_put_number(json, "arrival", plan_phase(planned) + planned->latency);
        page_put_number(json, "due", flow->due);
    }
}

static void write_flow(const Problem *problem, const PlanFlow *planned, JsonWriter *json) {
    const Flow *flow = &problem->flows[planned->flow];
    Arena arena = {0};
    page_put_number(json, "id", planned->flow);
    write_ends(flow, json);
    page_put_text(json, "size",
                  flow->duration ? show_time(flow->duration).text
                                 : show_size(flow->size_bits).text);
    page_put_number(json, "frames", flow->frames);
    if (planned->period) {
        page_put_number(json, "period", planned->period->length);
        page_put_number(json, "phase", planned->period->phase);
        page_put_number(json, "instances", planned->period->instances);
    }
    page_put_text(json, "payload",
                  flow->traffic && flow->traffic->payload_bits
                      ? show_size(flow->traffic->payload_bits).text
                      : NULL);
    page_put_number(json, "copies", flow->redundancy);
    page_put_number(json, "priority", planned->priority);
    page_put_text(json, "change", plan_change_text(planned, &arena));
    arena_free(&arena);
}

static void write_flows(const Problem *problem, const Plan *plan, const Bounds *bounds,
                        JsonWriter *json) {
    PlanTrees trees = plan_trees_new(problem, plan);
    json_open_array(json, "flows", JSON_HANGING);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        const PlanFlow *planned = plan_held_flow(plan, i);
        page_open_item(json, planned->name);
        write_flow(problem, planned, json);
        write_times(problem, planned,
                    i < plan->flow_count ? NULL : &bounds->flows[i - plan->flow_count], json);
        write_hops(planned, &trees, json);
        json_close(json);
    }
    plan_trees_free(&trees);
    json_close(json);
    json_open_array(json, "rejected", JSON_HANGING);
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        const Flow *flow = &problem->flows[plan->rejected[i].flow];
        page_open_item(json, flow->name);
        write_ends(flow, json);
        page_put_text(json, "reason", plan->rejected[i].reason);
        json_close(json);
    }
    json_close(json);
}

/* Those with a deadline. */
static void write_chains(const Problem *problem, const PlanTies *ties, JsonWriter *json) {
    json_open_array(json, "chains", JSON_HANGING);
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        const Chain *chain = &problem->ties->chains[ties->chains[i].chain];
        if (chain->deadline != UNLIMITED) {
            page_open_item(json, chain->name);
            page_put_number(json, "latency", ties->chains[i].latency);
            page_put_number(json, "deadline", chain->deadline);
            json_close(json);
        }
    }
    json_close(json);
}

static void write_gate_fault(const Gates *gates, const GateOptions *options, JsonWriter *json) {
    Diag faults = {0};
    if (!gates_check_order(gates, options, &faults)) {
        page_put_text(json, "gateFault", faults.parts.items[0].message);
    }
    diag_free(&faults);
}

bool report_write_data(const Gates *gates, const GateOptions *options, const Bounds *bounds,
                       const Layout *layout, Out *out, Diag *diag) {
    const Problem *problem = gates->problem;
    Nanos hyper_cycle = 1;
    for (uint32_t i = 0; i < gates->plan->flow_count; i++) {
        hyper_cycle = capped_lcm(hyper_cycle, plan_period(&gates->plan->flows[i]));
    }
    JsonWriter document = page_begin_json(out);
    JsonWriter *json = &document;
    json_put_text(json, "layout", layout->kind);
    page_put_number(json, "version", gates->plan->version);
    page_put_number(json, "tick", problem->tick);
    page_put_number(json, "hyperCycle", hyper_cycle);
    write_nodes(problem, layout, json);
    write_flows(problem, gates->plan, bounds, json);
    write_chains(problem, &gates->plan->ties, json);
    write_gate_fault(gates, options, json);
    bool is_whole = report_write_links(gates, options, json, diag);
    json_close(json);
    return is_whole;
}
