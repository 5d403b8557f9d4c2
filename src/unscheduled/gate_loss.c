#include "unscheduled/gate_loss.h"

enum {
    MOST_WINDOWS = 4096, /* of one port in its period */
    /* A flow counts from this excess on, which is half its limit to spare, and most from 0 on. */
    CALM_EXCESS = -512,
    PRESSURE_STEP = 32,
};

static int64_t pressure_of(const FlowBound *bound) {
    int64_t level =
        (min64(max64(bounds_excess(bound), CALM_EXCESS), 0) - CALM_EXCESS) / PRESSURE_STEP;
    return level * level;
}

static Nanos stretch_for(const Queue *queue, const Flow *flow) {
    Nanos limit = min64(min64(flow->deadline, flow->jitter), MAX_TIME);
    return queue->bound.failure ? limit : min64(queue->bound.served, limit);
}

static void weigh_port(const Bounds *bounds, const Queue *top, PortGateLoss *port) {
    const Network *network = bounds->network;
    const Queue *end = network->queues + network->queue_count;
    Wide stretches = 0;
    Wide guards = 0;
    for (const Queue *queue = top; queue < end && queue->link == top->link; queue++) {
        for (uint32_t i = 0; i < queue->visits.count; i++) {
            const FlowBound *bound = &bounds->flows[network->visits[queue->visits.ids[i]].flow];
            int64_t pressure = pressure_of(bound);
            port->weight += pressure;
            stretches += (Wide)pressure * stretch_for(queue, bound->flow);
            guards += (Wide)pressure * queue->guard;
        }
    }
    if (port->weight > 0) {
        port->guard = (Nanos)(guards / port->weight);
        port->stretch = (Nanos)(stretches / port->weight) + port->guard;
    }
}

PortGateLoss *gate_losses_new(const Bounds *bounds) {
    const Network *network = bounds->network;
    PortGateLoss *ports = MEM_ARRAY(PortGateLoss, network->problem->link_count);
    for (const Queue *top = network->queues; top < network->queues + network->queue_count; top++) {
        if (top->rank == 0) {
            weigh_port(bounds, top, &ports[top->link]);
        }
    }
    return ports;
}

void gate_losses_free(PortGateLoss *ports, uint32_t count) {
    for (PortGateLoss *port = ports; port < ports + count; port++) {
        VEC_FREE(&port->closings);
        VEC_FREE(&port->others);
        VEC_FREE(&port->merged);
    }
    free(ports);
}

static Interval first_loss(const PortGateLoss *port, Closing closing) {
    Nanos start = floor_mod(closing.open.start - port->guard, closing.cycle);
    return (Interval){start, start + port->guard + closing.open.end - closing.open.start};
}

static int by_start(const void *a, const void *b) {
    return COMPARE(((const Interval *)a)->start, ((const Interval *)b)->start);
}

static Nanos period_with(const PortGateLoss *port, Nanos cycle) {
    Nanos period = cycle;
    for (size_t i = 0; i < port->closings.count; i++) {
        period = capped_lcm(period, port->closings.items[i].cycle);
    }
    int64_t windows = period / cycle;
    for (size_t i = 0; i < port->closings.count; i++) {
        windows = capped_add(windows, period / port->closings.items[i].cycle);
    }
    return period <= MAX_TIME && windows <= MOST_WINDOWS ? period : 0;
}

void gate_loss_prepare(PortGateLoss *port, Nanos cycle) {
    port->period = port->weight > 0 ? period_with(port, cycle) : 0;
    port->others.count = 0;
    for (size_t i = 0; i < port->closings.count; i++) {
        Interval loss = first_loss(port, port->closings.items[i]);
        for (Nanos at = 0; at < port->period; at += port->closings.items[i].cycle) {
            VEC_PUSH(&port->others, (Interval){loss.start + at, loss.end + at});
        }
    }
    VEC_SORT(&port->others, by_start);
}

static void add_loss(Intervals *merged, Interval loss) {
    Interval *last = merged->count ? &merged->items[merged->count - 1] : NULL;
    if (last && loss.start <= last->end) {
        last->end = max64(last->end, loss.end);
    } else {
        VEC_PUSH(merged, loss);
    }
}

static void merge_with(PortGateLoss *port, Closing closing) {
    Interval own = first_loss(port, closing);
    port->merged.count = 0;
    size_t next = 0;
    for (Nanos at = 0; at < port->period; at += closing.cycle) {
        for (; next < port->others.count && port->others.items[next].start < own.start + at;
             next++) {
            add_loss(&port->merged, port->others.items[next]);
        }
        add_loss(&port->merged, (Interval){own.start + at, own.end + at});
    }
    for (; next < port->others.count; next++) {
        add_loss(&port->merged, port->others.items[next]);
    }
}

/* The loss of that index among those of two periods. */
static Interval loss_at(const PortGateLoss *port, size_t index) {
    if (index < port->merged.count) {
        return port->merged.items[index];
    }
    Interval loss = port->merged.items[index - port->merged.count];
    return (Interval){loss.start + port->period, loss.end + port->period};
}

/* The worst stretch, and the mean of those that start at a closing, so that all of them count. */
Wide gate_loss_with(PortGateLoss *port, Closing closing) {
    if (port->period == 0) {
        return 0;
    }
    merge_with(port, closing);
    size_t count = port->merged.count;
    Nanos rest = port->stretch % port->period;
    Nanos total = 0;
    Nanos worst = 0;
    Wide weighted = 0;
    Nanos inside = 0; /* of the losses from `first` to before `next` */
    for (size_t first = 0, next = 0; first < count; first++) {
        Interval here = port->merged.items[first];
        for (; next < first + count && loss_at(port, next).start <= here.start + rest; next++) {
            inside += loss_at(port, next).end - loss_at(port, next).start;
        }
        Nanos lost = inside - max64(0, loss_at(port, next - 1).end - here.start - rest);
        worst = max64(worst, lost);
        weighted += (Wide)lost * (here.end - here.start);
        total += here.end - here.start;
        inside -= here.end - here.start;
    }
    Wide whole_periods = (Wide)(port->stretch / port->period) * total;
    Wide mean = (Wide)port->stretch * total / port->period;
    return port->weight * (worst + weighted / max64(total, 1) + 2 * whole_periods + mean);
}
