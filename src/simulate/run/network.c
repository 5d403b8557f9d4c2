/* network.c: from a plan's routes, priorities, send times and slopes to trees of ports. */
#include "simulate/run/run.h"

typedef struct {
    Run *run;
    Arena *arena;
    Egress **port_of; /* by link */
    Branch **into;    /* by node: the last branch that led there */
    StrMap ways;      /* to an index into Run.last_ready */
    Arena scratch;
} Builder;

static const PlanFlow *planned_flow(const Plan *plan, uint32_t index) {
    return index < plan->flow_count ? &plan->flows[index]
                                    : &plan->unscheduled[index - plan->flow_count];
}

static FrameQueue *queue_new(Builder *builder, LinkId link, uint8_t classes) {
    FrameQueue *queue = ARENA_NEW(builder->arena, FrameQueue);
    queue->gate = gate_of(&builder->run->trial->lists[link], classes, builder->arena);
    return queue;
}

static Egress *port_for(Builder *builder, LinkId link) {
    Run *run = builder->run;
    if (!builder->port_of[link]) {
        Egress *port = &run->ports[run->port_count++];
        *port = (Egress){.link = &run->problem->links[link],
                         .id = link,
                         .class_of = run->trial->lists[link].class_of};
        uint8_t others = list_classes(&run->trial->lists[link],
                                      (PrioritySet)~run->problem->scheduled_priorities);
        uint8_t named = list_classes(&run->trial->lists[link], run->trial->lists[link].express);
        port->express = port->link->express ? named : (uint8_t)~others;
        port->express = port->link->preemption ? port->express : ALL_CLASSES;
        if (port->link->best_effort_bits && port->link->rate) {
            port->queues[BEST_EFFORT] = queue_new(builder, link, others);
        }
        builder->port_of[link] = port;
    }
    return builder->port_of[link];
}

static Nanos *last_ready_of(Builder *builder, const Branch *branch) {
    Run *run = builder->run;
    const Node *bridge = &run->problem->nodes[branch->port->link->from];
    if (tolerance(run->trial->tolerances.processing_jitter, bridge->processing_jitter) == 0) {
        return NULL;
    }
    uint32_t way[] = {branch->parent->port->id, branch->port->id, branch->stream->priority};
    uint32_t index = strmap_get(&builder->ways, (const char *)way, sizeof way);
    if (index == NONE) {
        index = (uint32_t)run->last_ready_count++;
        strmap_add(&builder->ways, &builder->scratch,
                   ARENA_COPY(&builder->scratch, way, COUNT_OF(way)), sizeof way, index);
    }
    return &run->last_ready[index];
}

static ListenerOutcome *listener_at(const Stream *stream, NodeId node) {
    IdList listeners = stream->flow->listeners;
    const NodeId *found = bsearch(&node, listeners.ids, listeners.count, sizeof node, compare_ids);
    return found ? &stream->outcome->listeners[found - listeners.ids] : NULL;
}

static bool crosses_broken_link(const Trial *trial, const Branch *branch) {
    for (; trial->is_broken && branch; branch = branch->parent) {
        if (trial->is_broken[branch->port->id]) {
            return true;
        }
    }
    return false;
}

static void add_branch(Builder *builder, Stream *stream, const PlanHop *hop, Branch *branch) {
    Egress *port = port_for(builder, hop->link);
    *branch = (Branch){.stream = stream, .port = port};
    uint8_t traffic_class = port->class_of[stream->priority];
    if (!port->queues[traffic_class]) {
        port->queues[traffic_class] = queue_new(builder, hop->link, (uint8_t)(1U << traffic_class));
        port->queues[traffic_class]->class_bit = (uint8_t)(1U << traffic_class);
    }
    branch->queue = port->queues[traffic_class];
    Branch **siblings = &stream->first_root;
    if (port->link->from != stream->flow->source) {
        branch->parent = builder->into[port->link->from];
        branch->last_ready = last_ready_of(builder, branch);
        siblings = &builder->into[port->link->from]->first_child;
    } else if (stream->outcome->is_scheduled) {
        branch->send_time = hop->start - stream->phase;
    }
    branch->sibling = *siblings;
    *siblings = branch;
    builder->into[port->link->to] = branch;
    branch->listener = listener_at(stream, port->link->to);
    if (branch->listener && !crosses_broken_link(builder->run->trial, branch)) {
        branch->listener->is_cut_off = false;
    }
}

static void add_stream(Builder *builder, uint32_t index) {
    Run *run = builder->run;
    const PlanFlow *planned = planned_flow(run->trial->plan, index);
    const Flow *flow = &run->problem->flows[planned->flow];
    FlowOutcome *outcome = &run->outcome->flows[index];
    *outcome = (FlowOutcome){
        .planned = planned,
        .is_scheduled = index < run->trial->plan->flow_count,
        .listeners = ARENA_ARRAY(builder->arena, ListenerOutcome, flow->listeners.count)};
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        outcome->listeners[i] =
            (ListenerOutcome){.node = flow->listeners.ids[i], .is_cut_off = true};
    }
    Stream *stream = &run->streams[index];
    *stream = (Stream){.flow = flow,
                       .outcome = outcome,
                       .priority = planned->priority,
                       .phase = NEVER,
                       .branches = ARENA_ARRAY(builder->arena, Branch, planned->hop_count)};
    for (const PlanHop *hop = planned->hops; hop < planned->hops + planned->hop_count; hop++) {
        if (run->problem->links[hop->link].from == flow->source) {
            stream->phase = min64(stream->phase, hop->start);
        }
    }
    stream->phase = planned->period ? planned->period->phase : stream->phase;
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        for (uint32_t i = 0; i < planned->hop_count; i++) {
            if (planned->hops[i].copy == copy) {
                add_branch(builder, stream, &planned->hops[i], &stream->branches[i]);
            }
        }
    }
}

static void set_slopes(Egress *port, const int64_t *idle_slopes) {
    for (unsigned priority = 0; port && idle_slopes && priority < PRIORITY_COUNT; priority++) {
        FrameQueue *queue = port->queues[port->class_of[priority]];
        if (queue && idle_slopes[priority] > 0) {
            queue->shaper.idle_slope = device_slope(port->link, idle_slopes[priority]);
        }
    }
}

void network_build(Run *run, Arena *arena) {
    const Problem *problem = run->problem;
    const Plan *plan = run->trial->plan;
    uint32_t count = plan->flow_count + plan->unscheduled_count;
    size_t hop_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        hop_count += planned_flow(plan, i)->hop_count;
    }
    run->outcome->flows = ARENA_ARRAY(arena, FlowOutcome, count);
    run->outcome->flow_count = count;
    run->streams = ARENA_ARRAY(arena, Stream, count);
    run->ports = ARENA_ARRAY(arena, Egress, (size_t)min64(problem->link_count, (int64_t)hop_count));
    run->last_ready = ARENA_ARRAY(arena, Nanos, hop_count);
    run->clocks = ARENA_ARRAY(arena, Nanos, problem->node_count);
    Builder builder = {.run = run, .arena = arena};
    builder.port_of = ARENA_ARRAY(&builder.scratch, Egress *, problem->link_count);
    builder.into = ARENA_ARRAY(&builder.scratch, Branch *, problem->node_count);
    for (uint32_t i = 0; i < count; i++) {
        add_stream(&builder, i);
    }
    for (Egress *port = run->ports; port < run->ports + run->port_count; port++) {
        set_slopes(port, port->link->idle_slopes);
    }
    for (uint32_t i = 0; i < plan->shaper_count; i++) {
        set_slopes(builder.port_of[plan->shapers[i].link], plan->shapers[i].idle_slopes);
    }
    arena_free(&builder.scratch);
}
