#include "calculus/output/network_script.h"

#include "base/embedded.h"
#include "calculus/network/reasons.h"
#include "calculus/output/python.h"
#include "net/traffic.h"

#include <inttypes.h>

static const char FIRST_RULE[] = "# --- The network";
static const char PLACEHOLDER[] =
    "PREAMBLE, GAP, SYNC_ERROR = 0, 0, 0\nPORTS: list[Port] = []\nFLOWS: dict[str, Flow] = {}\n";

/* For the first two, rounds would only rise for very long. */
static bool is_hopeless(const Queue *queue) {
    return queue->bound.failure == FAILURE_DIVERGES ||
           queue->bound.failure == FAILURE_LITTLE_SERVICE || queue->defect;
}

static void write_class(const Link *link, const Queue *queue, Arena *arena, Out *out) {
    static const char next[] = ",\n                         ";
    out_printf(out, "            TrafficClass([%s], reach=%" PRId64,
               queue_priority_text(queue, arena), queue->reach);
    out_printf(out, "%sstage=%u", next, queue->stage);
    out_str(out, queue->is_express ? ", express=True" : "");
    out_str(out, queue->priorities & link->asynchronous_shaped ? ", asynchronous=True" : "");
    if (queue->is_shaped) {
        out_printf(out, "%sidle_slope=%" PRId64, next, queue->idle_slope);
    }
    if (is_hopeless(queue)) {
        out_printf(out, "%shopeless=True", next);
    } else if (queue->is_guessed && !queue->bound.failure) {
        out_printf(out, "%sguess=(%" PRId64 ", %" PRId64 ")", next, queue->bound.delay,
                   queue->bound.credit_max);
    }
    out_str(out, "),\n");
}

static void write_port(const Network *network, const Queue *top, uint32_t index, Out *out) {
    const Link *link = &network->problem->links[top->link];
    const Node *end = &network->problem->nodes[link->to];
    Arena arena = {0};
    out_printf(out, "    Port(  # %u\n        ", index);
    python_literal(link_label(network->problem, top->link, &arena), "        ", out);
    out_printf(out, ",\n        rate=%" PRId64 ",\n        gate=[", link->rate);
    PairList gate = {out, 0};
    for (size_t i = 0; i < top->gate.count; i++) {
        python_add_pair(&gate, top->gate.openings[i].open, top->gate.openings[i].shut);
    }
    python_end_pairs(&gate);
    out_str(out, "        classes=[\n");
    for (const Queue *queue = top;
         queue < network->queues + network->queue_count && queue->link == top->link; queue++) {
        write_class(link, queue, &arena, out);
    }
    out_str(out, "        ],\n");
    python_argument("best_effort", link->best_effort_bits, 0, out);
    python_argument("propagation", link->propagation, 0, out);
    python_argument("margin", link->margin, 0, out);
    python_argument("preemption", link->preemption, 0, out);
    python_argument("processing", end->processing, 0, out);
    python_argument("processing_jitter", end->processing_jitter, 0, out);
    python_argument("cut_through", end->cut_through_bits, 0, out);
    out_str(out, "    ),\n");
    arena_free(&arena);
}

static void write_listeners(const Problem *problem, const PlanFlow *planned, Out *out) {
    const Flow *flow = &problem->flows[planned->flow];
    out_str(out, "        listeners=[\n");
    for (uint32_t hop = 0; hop < planned->hop_count; hop++) {
        NodeId node = problem->links[planned->hops[hop].link].to;
        if (flow_has_listener(flow, node)) {
            out_str(out, "            (");
            python_literal(problem->nodes[node].name, "             ", out);
            out_printf(out, ",\n             %u, %" PRId64 "),\n", hop,
                       problem->nodes[flow->source].send_delay +
                           problem->nodes[node].receive_delay);
        }
    }
    out_str(out, "        ],\n");
}

/* `indices` gives each link's place among the ports. */
static void write_flow(const Network *network, uint32_t index, const uint32_t *indices, Out *out) {
    const PlanFlow *planned = &network->plan->unscheduled[index];
    const Flow *flow = &network->problem->flows[planned->flow];
    out_str(out, "    ");
    python_literal(flow->name, "    ", out);
    out_printf(out,
               ": Flow(\n        priority=%d, size=%" PRId64 ", min_size=%" PRId64
               ",\n        hops=[",
               planned->priority, flow->size_bits, flow_least_bits(flow));
    PairList hops = {out, 0};
    int64_t first = network->first_visit[index];
    for (uint32_t hop = 0; hop < planned->hop_count; hop++) {
        uint32_t parent = network->visits[first + hop].parent;
        python_add_pair(&hops, indices[planned->hops[hop].link],
                        parent == NONE ? -1 : parent - first);
    }
    python_end_pairs(&hops);
    write_listeners(network->problem, planned, out);
    if (flow->bucket) {
        out_printf(out, "        bucket=TokenBucket(depth=%" PRId64 ", rate=%" PRId64 "),\n",
                   flow->bucket->bits, flow->bucket->rate);
    }
    python_argument("cycle", flow->cycle, 0, out);
    python_argument("frames", flow->frames, 1, out);
    python_argument("last_size", flow_last_bits(flow), flow->size_bits, out);
    python_argument("send_jitter", network->problem->nodes[flow->source].send_jitter, 0, out);
    python_argument("deadline", flow->deadline, UNLIMITED, out);
    python_argument("jitter", flow->jitter, UNLIMITED, out);
    out_str(out, "    ),\n");
}

void script_write_network(const Network *network, Out *out) {
    const Problem *problem = network->problem;
    const char *fixed = strstr(embedded_find("src/calculus/assets/network.py")->text, FIRST_RULE);
    const char *rest = python_copy_until(fixed, PLACEHOLDER, out);
    out_printf(out,
               "PREAMBLE, GAP, SYNC_ERROR = %" PRId64 ", %" PRId64 ", %" PRId64
               "\nPORTS: list[Port] = [\n",
               problem->preamble_bits, problem->gap_bits, problem->sync_error);
    uint32_t *indices = MEM_ARRAY(uint32_t, problem->link_count);
    uint32_t count = 0;
    for (const Queue *top = network->queues; top < network->queues + network->queue_count; top++) {
        if (top->rank == 0) {
            indices[top->link] = count;
            write_port(network, top, count++, out);
        }
    }
    out_str(out, "]\nFLOWS: dict[str, Flow] = {\n");
    for (uint32_t i = 0; i < network->plan->unscheduled_count; i++) {
        write_flow(network, i, indices, out);
    }
    out_str(out, "}\n");
    out_str(out, rest);
    free(indices);
}
