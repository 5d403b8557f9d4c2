/* queue.c: a FIFO queue, its gate, and its credit-based shaper (IEEE 802.1Q, 8.6.8.2).
 *
 * Credit is brought up to date only when it matters. A frame is charged in full when it starts, and
 * the idle slope runs on while it is sent; that adds up to the send slope. */
#include "simulate/run/run.h"

static Nanos clock_of(const Run *run, const Egress *port) {
    return run->clocks[port->link->from];
}

/* To be called before the queue turns empty or stops being so. A shut gate freezes the credit. */
static void update_credit(const Run *run, const Egress *port, FrameQueue *queue) {
    Credit *shaper = &queue->shaper;
    if (shaper->idle_slope == 0 || run->now <= shaper->as_of) {
        return;
    }
    Nanos clock = clock_of(run, port);
    Nanos idle_from = run->now;
    if (queue->head == NONE) {
        idle_from = max64(shaper->as_of, min64(run->now, shaper->sending_until));
    }
    Nanos busy = gate_open_time(&queue->gate, shaper->as_of - clock, idle_from - clock);
    Nanos idle = gate_open_time(&queue->gate, idle_from - clock, run->now - clock);
    shaper->credit += (Wide)shaper->idle_slope * (busy + idle);
    if (idle > 0 && shaper->credit > 0) {
        shaper->credit = 0;
    }
    shaper->as_of = run->now;
}

void queue_push(Run *run, Egress *port, FrameQueue *queue, FrameId id) {
    run->frames.items[id].next = NONE;
    if (queue->head == NONE) {
        update_credit(run, port, queue);
        port->waiting |= queue->class_bit;
        queue->head = id;
    } else {
        run->frames.items[queue->tail].next = id;
    }
    queue->tail = id;
}

FrameId queue_pop(Run *run, Egress *port, FrameQueue *queue) {
    update_credit(run, port, queue);
    FrameId id = queue->head;
    queue->head = run->frames.items[id].next;
    if (queue->head == NONE) {
        port->waiting &= (uint8_t)~queue->class_bit;
    }
    return id;
}

Interval queue_opening(const Run *run, const Egress *port, FrameQueue *queue, Nanos from,
                       Nanos needed) {
    Nanos clock = clock_of(run, port);
    Interval open = gate_find(&queue->gate, from - clock, needed);
    return (Interval){max64(from, open.start + clock), open.end + clock};
}

Nanos queue_credit_time(Run *run, const Egress *port, FrameQueue *queue) {
    const Credit *shaper = &queue->shaper;
    update_credit(run, port, queue);
    if (shaper->credit >= 0) {
        return run->now;
    }
    Wide owed = (-shaper->credit + shaper->idle_slope - 1) / shaper->idle_slope;
    Nanos clock = clock_of(run, port);
    return gate_after_open_time(&queue->gate, run->now - clock, owed) + clock;
}

void queue_charge(Run *run, const Egress *port, FrameQueue *queue, Wide nanobits, Nanos until) {
    if (queue->shaper.idle_slope > 0) {
        update_credit(run, port, queue);
        queue->shaper.credit -= nanobits;
        queue->shaper.sending_until = until;
    }
}
