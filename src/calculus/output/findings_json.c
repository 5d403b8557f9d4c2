#include "calculus/network/findings.h"
#include "calculus/network/reasons.h"

static void put_port_name(const Network *network, const Queue *queue, JsonWriter *json) {
    Arena arena = {0};
    json_put_text(json, "port", link_label(network->problem, queue->link, &arena));
    arena_free(&arena);
}

static void put_method(const Bounds *bounds, const ListenerBound *listener, JsonWriter *json) {
    const char *method = bounds_are_by_path(bounds, listener) ? "whole_path" : "hop_by_hop";
    json_put_text(json, "method", listener->delay == UNLIMITED ? NULL : method);
}

static void put_listeners(const Finding *finding, JsonWriter *json) {
    const FlowBound *bound = finding->bound;
    json_open_array(json, "listeners", JSON_ROW);
    for (uint32_t i = 0; i < bound->flow->listeners.count; i++) {
        const ListenerBound *listener = &bound->listeners[i];
        json_open_object(json, NULL, JSON_ROW);
        json_put_text(json, "node", finding->bounds->network->problem->nodes[listener->node].name);
        json_put_limit(json, "delay_ns", listener->delay);
        json_put_limit(json, "jitter_ns", listener->jitter);
        put_method(finding->bounds, listener, json);
        json_close(json);
    }
    json_close(json);
}

static void put_stay(const char *key, const Finding *finding, const Queue *queue, uint32_t copy,
                     JsonWriter *json) {
    const Network *network = finding->bounds->network;
    json_open_object(json, key, JSON_ROW);
    put_port_name(network, queue, json);
    json_put_limit(json, "delay_ns", queue->bound.delay);
    json_put_text(json, "cause", finding->causes[queue - network->queues]);
    if (copy) {
        json_put_int(json, "copy", copy);
    }
    json_close(json);
}

static void put_hops(const Finding *finding, JsonWriter *json) {
    const Network *network = finding->bounds->network;
    uint32_t count = 0;
    const QueueVisit *visits = finding_visits(finding, &count);
    const PlanHop *hops = network->plan->unscheduled[visits->flow].hops;
    json_open_array(json, "hops", JSON_HANGING);
    for (uint32_t i = 0; i < count; i++) {
        put_stay(NULL, finding, &network->queues[visits[i].queue], hops[i].copy, json);
    }
    json_close(json);
}

static void put_flow(const Finding *finding, JsonWriter *json) {
    const FlowBound *bound = finding->bound;
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", bound->flow->name);
    json_put_int(json, "priority", bound->flow->priority);
    json_put_limit(json, "delay_ns", bound->delay);
    json_put_limit(json, "jitter_ns", bound->jitter);
    json_put_limit(json, "deadline_ns", bound->flow->deadline);
    json_put_flag(json, "proved", bound->verdict == VERDICT_PROVED && !finding->is_left_out);
    json_put_flag(json, "left_out", finding->is_left_out);
    put_method(finding->bounds, bound->slowest, json);
    if (finding->remedy) {
        json_break(json);
        json_put_text(json, "remedy", finding->remedy);
    }
    json_break(json);
    put_listeners(finding, json);
    json_break(json);
    put_stay("costliest", finding, bounds_culprit(finding->bounds, bound), 0, json);
    json_break(json);
    put_hops(finding, json);
    json_close(json);
}

static void put_queue(const Findings *findings, const Queue *queue, JsonWriter *json) {
    const Network *network = findings->bounds->network;
    json_open_object(json, NULL, JSON_ROW);
    json_open_array(json, "priorities", JSON_ROW);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(queue->priorities, priority)) {
            json_put_int(json, NULL, priority);
        }
    }
    json_close(json);
    json_put_limit(json, "delay_ns", queue->bound.delay);
    json_put_limit(json, "backlog_bit", queue_bits(network, queue, queue->bound.backlog));
    json_put_text(json, "cause", findings->causes[queue - network->queues]);
    Shaper shaper;
    if (bounds_shaper(findings->bounds, queue->link, priority_highest(queue->priorities),
                      &shaper)) {
        json_put_limit(json, "idle_slope_bps", shaper.idle_slope);
        json_put_limit(json, "credit_max_bit", shaper.high_bits);
        json_put_limit(json, "credit_min_bit", shaper.low_bits);
    }
    json_close(json);
}

/* Returns the first queue of the next port. */
static const Queue *put_port(const Findings *findings, const Queue *queue, JsonWriter *json) {
    const Network *network = findings->bounds->network;
    const Queue *end = network->queues + network->queue_count;
    int64_t backlog = 0;
    json_open_object(json, NULL, JSON_ROW);
    put_port_name(network, queue, json);
    json_open_array(json, "queues", JSON_HANGING);
    for (LinkId link = queue->link; queue < end && queue->link == link; queue++) {
        put_queue(findings, queue, json);
        backlog = capped_add(backlog, queue_bits(network, queue, queue->bound.backlog));
    }
    json_close(json);
    json_break(json);
    json_put_limit(json, "backlog_bit", backlog);
    json_close(json);
    return queue;
}

void findings_write_json(const Findings *findings, JsonWriter *json) {
    const Network *network = findings->bounds->network;
    json_open_array(json, "flows", JSON_BLOCK);
    for (uint32_t i = 0; i < findings->count; i++) {
        put_flow(&findings->flows[i], json);
    }
    json_close(json);
    json_open_array(json, "ports", JSON_BLOCK);
    for (const Queue *queue = network->queues; queue < network->queues + network->queue_count;) {
        queue = put_port(findings, queue, json);
    }
    json_close(json);
}
