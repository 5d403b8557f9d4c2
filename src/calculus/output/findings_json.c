#include "calculus/network/findings.h"
#include "calculus/network/reasons.h"

/* `lead` runs up to the value. */
static void write_number(const char *lead, int64_t value, Out *out) {
    out_str(out, lead);
    if (value == UNLIMITED) {
        out_str(out, "null");
    } else {
        out_int(out, value);
    }
}

static void write_text(const char *lead, const char *text, Out *out) {
    out_str(out, lead);
    if (text) {
        out_json_string(out, text);
    } else {
        out_str(out, "null");
    }
}

static void write_truth(const char *lead, bool truth, Out *out) {
    out_str(out, lead);
    out_str(out, truth ? "true" : "false");
}

static void write_port_name(const char *lead, const Network *network, const Queue *queue,
                            Out *out) {
    Arena arena = {0};
    write_text(lead, link_label(network->problem, queue->link, &arena), out);
    arena_free(&arena);
}

static void write_listeners(const Problem *problem, const FlowBound *bound, Out *out) {
    out_str(out, ",\n     \"listeners\": [");
    for (uint32_t i = 0; i < bound->flow->listeners.count; i++) {
        const ListenerBound *listener = &bound->listeners[i];
        write_text(i ? ", {\"node\": " : "{\"node\": ", problem->nodes[listener->node].name, out);
        write_number(", \"delay_ns\": ", listener->delay, out);
        write_number(", \"jitter_ns\": ", listener->jitter, out);
        out_char(out, '}');
    }
    out_char(out, ']');
}

static void write_stay(const char *lead, const Finding *finding, const Queue *queue, Out *out) {
    const Network *network = finding->bounds->network;
    write_port_name(lead, network, queue, out);
    write_number(", \"delay_ns\": ", queue->bound.delay, out);
    write_text(", \"cause\": ", finding->causes[queue - network->queues], out);
}

static void write_hops(const Finding *finding, Out *out) {
    const Network *network = finding->bounds->network;
    uint32_t count = 0;
    const QueueVisit *visits = finding_visits(finding, &count);
    const PlanHop *hops = network->plan->unscheduled[visits->flow].hops;
    out_str(out, ",\n     \"hops\": [");
    for (uint32_t i = 0; i < count; i++) {
        write_stay(i ? ",\n       {\"port\": " : "\n       {\"port\": ", finding,
                   &network->queues[visits[i].queue], out);
        if (hops[i].copy) {
            write_number(", \"copy\": ", hops[i].copy, out);
        }
        out_char(out, '}');
    }
    out_char(out, ']');
}

static void write_flow(const Finding *finding, Out *out) {
    const FlowBound *bound = finding->bound;
    write_text("\n    {\"name\": ", bound->flow->name, out);
    write_number(", \"priority\": ", bound->flow->priority, out);
    write_number(", \"delay_ns\": ", bound->delay, out);
    write_number(", \"jitter_ns\": ", bound->jitter, out);
    write_number(", \"deadline_ns\": ", bound->flow->deadline, out);
    write_truth(", \"proved\": ", bound->verdict == VERDICT_PROVED && !finding->is_left_out, out);
    write_truth(", \"left_out\": ", finding->is_left_out, out);
    write_listeners(finding->bounds->network->problem, bound, out);
    write_stay(",\n     \"costliest\": {\"port\": ", finding,
               bounds_culprit(finding->bounds, bound), out);
    out_char(out, '}');
    write_hops(finding, out);
    out_char(out, '}');
}

static void write_queue(const Findings *findings, const Queue *queue, Out *out) {
    const Network *network = findings->bounds->network;
    Arena arena = {0};
    out_printf(out, "\n       {\"priorities\": [%s]", queue_priority_text(queue, &arena));
    arena_free(&arena);
    write_number(", \"delay_ns\": ", queue->bound.delay, out);
    write_number(", \"backlog_bit\": ", queue_bits(network, queue, queue->bound.backlog), out);
    write_text(", \"cause\": ", findings->causes[queue - network->queues], out);
    Shaper shaper;
    if (bounds_shaper(findings->bounds, queue->link, priority_highest(queue->priorities),
                      &shaper)) {
        write_number(", \"idle_slope_bps\": ", shaper.idle_slope, out);
        write_number(", \"credit_max_bit\": ", shaper.high_bits, out);
        write_number(", \"credit_min_bit\": ", shaper.low_bits, out);
    }
    out_char(out, '}');
}

/* Returns the first queue of the next port. */
static const Queue *write_port(const Findings *findings, const Queue *queue, Out *out) {
    const Network *network = findings->bounds->network;
    const Queue *end = network->queues + network->queue_count;
    int64_t backlog = 0;
    write_port_name("\n    {\"port\": ", network, queue, out);
    out_str(out, ", \"queues\": [");
    for (LinkId link = queue->link; queue < end && queue->link == link; queue++) {
        out_str(out, queue->rank ? "," : "");
        write_queue(findings, queue, out);
        backlog = capped_add(backlog, queue_bits(network, queue, queue->bound.backlog));
    }
    write_number("],\n     \"backlog_bit\": ", backlog, out);
    out_char(out, '}');
    return queue;
}

void findings_write_json(const Findings *findings, Out *out) {
    const Network *network = findings->bounds->network;
    out_str(out, ",\n  \"flows\": [");
    for (uint32_t i = 0; i < findings->count; i++) {
        out_str(out, i ? "," : "");
        write_flow(&findings->flows[i], out);
    }
    out_str(out, "\n  ],\n  \"ports\": [");
    for (const Queue *queue = network->queues; queue < network->queues + network->queue_count;) {
        out_str(out, queue > network->queues ? "," : "");
        queue = write_port(findings, queue, out);
    }
    out_str(out, "\n  ]");
}
