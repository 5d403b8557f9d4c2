#include "calculus/network/bounds.h"

#include "calculus/network/credit.h"
#include "calculus/network/fixpoint.h"

enum { EXCESS_UNIT = 1024 };

static void add_delivery(const Network *network, const Flow *flow, uint32_t id,
                         ListenerBound *listener) {
    const QueueVisit *visit = &network->visits[id];
    Delivered delivered = visit_delivery(network, flow, visit);
    Nanos delay = visit->left == UNLIMITED ? UNLIMITED : visit->left + delivered.lag;
    if (delay >= listener->delay) {
        listener->delay = delay;
        listener->visit = id;
    }
    Nanos jitter = delay == UNLIMITED ? UNLIMITED : delay - delivered.earliest;
    listener->jitter = max64(listener->jitter, jitter);
}

static BoundVerdict verdict_of(const FlowBound *bound, bool starves) {
    if (flow_needs_windows(bound->flow)) {
        return VERDICT_UNTIMED;
    }
    if (starves) {
        return VERDICT_STARVED;
    }
    if (bound->delay > bound->flow->deadline) {
        return VERDICT_LATE;
    }
    return bound->jitter > bound->flow->jitter ? VERDICT_JITTERY : VERDICT_PROVED;
}

static FlowBound bound_flow(const Network *network, uint32_t index, Arena *arena) {
    const Flow *flow = &network->problem->flows[network->plan->unscheduled[index].flow];
    IdList nodes = flow->listeners;
    ListenerBound *listeners = ARENA_ARRAY(arena, ListenerBound, nodes.count);
    bool starves = false;
    for (uint32_t id = network->first_visit[index]; id < network->first_visit[index + 1]; id++) {
        const Queue *queue = &network->queues[network->visits[id].queue];
        starves |=
            failure_starves(queue->bound.failure) || queue->bound.failure == FAILURE_OUT_OF_TIME;
        const NodeId *node = bsearch(&network->problem->links[queue->link].to, nodes.ids,
                                     nodes.count, sizeof *node, compare_ids);
        if (node) {
            add_delivery(network, flow, id, &listeners[node - nodes.ids]);
        }
    }
    FlowBound bound = {.flow = flow, .listeners = listeners, .slowest = listeners};
    for (uint32_t i = 0; i < nodes.count; i++) {
        listeners[i].node = nodes.ids[i];
        bound.slowest = listeners[i].delay > bound.slowest->delay ? &listeners[i] : bound.slowest;
        bound.jitter = max64(bound.jitter, listeners[i].jitter);
    }
    bound.delay = bound.slowest->delay;
    bound.verdict = verdict_of(&bound, starves);
    return bound;
}

Bounds bounds_of_network(Network *network, const Budget *budget, Arena *arena) {
    uint32_t count = network->plan->unscheduled_count;
    Bounds bounds = {network, ARENA_ARRAY(arena, FlowBound, count), count, false, 0};
    network_bound(network, budget);
    for (uint32_t id = 0; id < network->queue_count; id++) {
        bounds.is_cut_short |= network->queues[id].bound.failure == FAILURE_OUT_OF_TIME;
    }
    for (uint32_t i = 0; i < count; i++) {
        bounds.flows[i] = bound_flow(network, i, arena);
        bounds.unproved += bounds.flows[i].verdict != VERDICT_PROVED;
    }
    return bounds;
}

Bounds bounds_of_plan(const Problem *problem, const Plan *plan, const GateOptions *options,
                      Arena *arena) {
    GateOptions plain = {0};
    return bounds_of_network(network_new(problem, plan, options ? options : &plain, arena), NULL,
                             arena);
}

Bounds bounds_within(const Problem *problem, const Plan *plan, const Budget *budget, Arena *arena) {
    return bounds_of_network(network_new(problem, plan, &(GateOptions){0}, arena), budget, arena);
}

static const QueueVisit *worst_visit(const Bounds *bounds, const FlowBound *bound) {
    const Network *network = bounds->network;
    const QueueVisit *worst = &network->visits[bound->slowest->visit];
    const uint32_t *first = &network->first_visit[worst->flow];
    for (uint32_t id = first[0]; bound->verdict == VERDICT_STARVED && id < first[1]; id++) {
        if (failure_starves(network->queues[network->visits[id].queue].bound.failure)) {
            return &network->visits[id];
        }
    }
    for (uint32_t id = worst->parent; id != NONE; id = network->visits[id].parent) {
        Nanos delay = network->queues[network->visits[id].queue].bound.delay;
        worst = delay >= network->queues[worst->queue].bound.delay ? &network->visits[id] : worst;
    }
    return worst;
}

const Queue *bounds_culprit(const Bounds *bounds, const FlowBound *bound) {
    const Queue *queues = bounds->network->queues;
    const Queue *queue = &queues[worst_visit(bounds, bound)->queue];
    return queue->bound.failure ? &queues[queue->bound.origin] : queue;
}

static int64_t excess_over(Nanos time, Nanos limit) {
    if (limit == UNLIMITED) {
        return -EXCESS_UNIT;
    }
    int64_t scaled = capped_mul(time, EXCESS_UNIT);
    return scaled == UNLIMITED ? UNLIMITED : ceil_div(scaled, max64(limit, 1)) - EXCESS_UNIT;
}

int64_t bounds_excess(const FlowBound *bound) {
    if (bound->verdict == VERDICT_STARVED) {
        return UNLIMITED;
    }
    return max64(excess_over(bound->delay, bound->flow->deadline),
                 excess_over(bound->jitter, bound->flow->jitter));
}

bool bounds_shaper(const Bounds *bounds, LinkId link, Priority priority, Shaper *shaper) {
    const Network *network = bounds->network;
    const Queue *queue = network_queue(network, link, priority);
    if (!queue || !queue->is_shaped) {
        return false;
    }
    *shaper = (Shaper){queue->idle_slope, queue_bits(network, queue, queue->bound.credit_max),
                       -credit_debt_bits(network, queue)};
    return true;
}
