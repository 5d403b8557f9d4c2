/* port.c: transmission selection (IEEE 802.1Q, 8.6.8): which frame a port sends next, and when.
 *
 * Unlisted traffic is not sent frame by frame. It matters only as a frame that started just before
 * a listed one could, so that is when it is made up. */
#include "simulate/run/run.h"

enum { SHORTEST_FRAME_BITS = 64 * 8 };

typedef struct {
    FrameQueue *queue; /* NULL if no frame can ever start */
    Interval opening;
    bool in_pieces;
} Choice;

static void offer(Choice *best, Choice other) {
    if (other.opening.start < best->opening.start) {
        *best = other;
    }
}

/* A frame must end before its gate shuts, but the gap after it need not. */
static Choice first_frame_of(Run *run, Egress *port, unsigned traffic_class) {
    FrameQueue *queue = port->queues[traffic_class];
    const Frame *frame = &run->frames.items[queue->head];
    bool in_pieces = !(port->express >> traffic_class & 1) && frame->bits > 0;
    Nanos needed =
        in_pieces ? preempt_least_piece(run, port, frame->bits) : wire_receive(run, port, frame);
    Nanos from = queue_credit_time(run, port, queue);
    return (Choice){queue, queue_opening(run, port, queue, from, needed), in_pieces};
}

static void offer_classes(Run *run, Egress *port, uint8_t classes, Choice *best) {
    while (classes && best->opening.start > run->now) {
        unsigned traffic_class = priority_highest(classes);
        offer(best, first_frame_of(run, port, traffic_class));
        classes &= (uint8_t) ~(1U << traffic_class);
    }
}

static Choice choose_express(Run *run, Egress *port) {
    Choice best = {.opening = {NEVER, NEVER}};
    offer_classes(run, port, port->waiting & port->express, &best);
    return best;
}

/* The frame that can start first; of those, the one in the highest class. Only express frames pass
 * one that has been cut. */
static Choice choose(Run *run, Egress *port) {
    Choice best = choose_express(run, port);
    FrameQueue *cut = port->piece.queue;
    if (cut) {
        Nanos needed = preempt_least_piece(run, port, port->piece.left);
        offer(&best, (Choice){cut, queue_opening(run, port, cut, run->now, needed), true});
    } else {
        offer_classes(run, port, port->waiting & (uint8_t)~port->express, &best);
    }
    return best;
}

/* The gap after an unlisted frame. A version 1 plan takes it to end before the gate shuts. */
static Nanos overrun_of(const Run *run, const Egress *port) {
    return run->trial->plan->version > 1 ? wire_time(port, run->problem->gap_bits) : 0;
}

/* Ends an unlisted frame just as its gate shut, if that was less than a gap ago and the port idle.
 */
static bool run_over(Run *run, Egress *port, FrameQueue *queue) {
    Nanos gap = overrun_of(run, port);
    int64_t bits = min64(port->link->best_effort_bits, SHORTEST_FRAME_BITS);
    Nanos frame = wire_receive(run, port, &(Frame){.bits = bits});
    Nanos from = max64(port->free_at, run->now - gap - frame + 1);
    if (from + frame > run->now) {
        return false;
    }
    Nanos closing = queue_opening(run, port, queue, from, frame).end;
    if (closing <= run->now) {
        port->free_at = closing + gap;
    }
    return closing <= run->now;
}

/* May start an unlisted frame a nanosecond ago, if the port was idle and such traffic's gate open.
 */
static bool block(Run *run, Egress *port) {
    FrameQueue *queue = port->queues[BEST_EFFORT];
    Nanos start = run->now - 1;
    if (!queue || port->free_at > start || port->piece.queue || start > run->blocks_until) {
        return false;
    }
    int64_t bits = draw_up_to(run, port->link->best_effort_bits);
    if (bits == 0) {
        return false;
    }
    bool in_pieces = port->link->preemption;
    Nanos needed = in_pieces ? preempt_least_piece(run, port, bits) : 2;
    Interval opening = queue_opening(run, port, queue, start, needed);
    if (opening.start > start) {
        return run_over(run, port, queue);
    }
    if (in_pieces) {
        queue_push(run, port, queue, frame_new(run, (Frame){.bits = bits}));
        preempt_send_piece(run, port, queue, opening);
    } else {
        port->free_at = min64(opening.end + overrun_of(run, port),
                              start + wire_slot(run, port, &(Frame){.bits = bits}));
    }
    return true;
}

/* May keep the port from sending anything for up to its margin, once for each scheduled train. */
static bool stall(Run *run, Egress *port, Frame *frame) {
    if (!frame->bears_margin || frame->has_stalled) {
        return false;
    }
    frame->has_stalled = true;
    Nanos delay = draw_up_to(run, tolerance(run->trial->tolerances.margin, port->link->margin));
    port->free_at = run->now + delay;
    return delay > 0;
}

static void note_stay(const Run *run, const Egress *port, Frame *frame) {
    if (run->now - frame->queued > frame->longest_stay) {
        frame->longest_stay = run->now - frame->queued;
        frame->stayed_at = port->id;
    }
}

static void transmit(Run *run, Egress *port, FrameQueue *queue) {
    const Frame *frame = &run->frames.items[queue->head];
    Nanos slot = wire_slot(run, port, frame);
    int64_t bits = run->problem->preamble_bits + frame->bits + run->problem->gap_bits;
    Wide cost = frame->bits ? (Wide)bits * NANOS_PER_SECOND : (Wide)slot * port->link->rate;
    port->free_at = run->now + slot;
    queue_charge(run, port, queue, cost, port->free_at);
    Nanos end = run->now + wire_receive(run, port, frame);
    wire_carry(run, queue_pop(run, port, queue), run->now, end);
}

/* Returns when to look again: at once if it has done something. */
static Nanos start_next(Run *run, Egress *port) {
    Choice choice = choose(run, port);
    if (!choice.queue || choice.opening.start > run->now) {
        return choice.opening.start;
    }
    if (block(run, port) || stall(run, port, &run->frames.items[choice.queue->head])) {
        return run->now;
    }
    note_stay(run, port, &run->frames.items[choice.queue->head]);
    if (choice.in_pieces) {
        preempt_send_piece(run, port, choice.queue, choice.opening);
    } else {
        transmit(run, port, choice.queue);
    }
    return run->now;
}

/* The same while a piece is on the wire, which an express frame cuts short. */
static Nanos watch_piece(Run *run, Egress *port) {
    if (run->now >= preempt_piece_end(run, port)) {
        preempt_end_piece(run, port);
        return run->now;
    }
    Nanos express = choose_express(run, port).opening.start;
    if (express > run->now) {
        return min64(express, preempt_piece_end(run, port));
    }
    preempt_cut(run, port);
    return preempt_piece_end(run, port);
}

void port_serve(Run *run, Egress *port) {
    Nanos next = run->now;
    while (next <= run->now) {
        if (port->piece.bits > 0) {
            next = watch_piece(run, port);
        } else if (!port->waiting && !port->piece.queue) {
            next = NEVER;
        } else if (run->now < port->free_at) {
            next = port->free_at;
        } else {
            next = start_next(run, port);
        }
    }
    event_wake(run, port, next);
}

void port_enqueue(Run *run, FrameId id) {
    Frame *frame = &run->frames.items[id];
    Egress *port = frame->branch->port;
    __builtin_prefetch(frame->branch->first_child);
    frame->queued = run->now;
    frame->has_stalled = false;
    queue_push(run, port, frame->branch->queue, id);
    bool is_last_event = run->events.count == 0 || run->events.items[0].key > run->now;
    if (is_last_event) {
        port_serve(run, port);
    } else {
        event_wake(run, port, run->now);
    }
}
