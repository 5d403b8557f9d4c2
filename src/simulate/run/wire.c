/* wire.c: a frame's way over a link and through the node at its end. */
#include "simulate/run/run.h"

Nanos wire_time(const Egress *port, int64_t bits) {
    int64_t rate = port->link->rate;
    int64_t nanobits = 0;
    if (checked_mul(bits, NANOS_PER_SECOND, &nanobits)) {
        return min64(ceil_div(nanobits, rate), NEVER / 8);
    }
    Wide time = ((Wide)bits * NANOS_PER_SECOND + rate - 1) / rate;
    return time < NEVER / 8 ? (Nanos)time : NEVER / 8;
}

Nanos wire_receive(const Run *run, const Egress *port, const Frame *frame) {
    return frame->bits ? wire_time(port, run->problem->preamble_bits + frame->bits)
                       : frame->branch->stream->flow->duration;
}

Nanos wire_slot(const Run *run, const Egress *port, const Frame *frame) {
    int64_t overhead = run->problem->preamble_bits + run->problem->gap_bits;
    return frame->bits ? wire_time(port, overhead + frame->bits)
                       : frame->branch->stream->flow->duration;
}

static bool is_lost(Run *run, const Egress *port) {
    const Trial *trial = run->trial;
    if (trial->is_broken && trial->is_broken[port->id]) {
        return true;
    }
    return trial->loss > 0 && (int64_t)rng_below(&run->rng, CERTAIN) < trial->loss;
}

static void deliver(const Run *run, const Frame *frame, Nanos end) {
    Branch *branch = frame->branch;
    const Node *nodes = run->problem->nodes;
    const Link *link = branch->port->link;
    Nanos latency = nodes[branch->stream->flow->source].send_delay + end - frame->origin +
                    link->propagation + nodes[link->to].receive_delay;
    arrivals_merge(
        &branch->seen,
        &(Arrivals){1, latency, latency, 0, frame->longest_stay, frame->stayed_at,
                    latency + run->clocks[branch->stream->flow->source] - run->clocks[link->to]});
}

/* A bridge cuts through only to a link that is no faster, and keeps the order of frames that come
 * and go the same way with the same priority. */
static Nanos ready_time(Run *run, const Branch *next, Nanos start, Nanos end) {
    const Egress *in = next->parent->port;
    const Node *bridge = &run->problem->nodes[in->link->to];
    int64_t next_rate = next->port->link->rate;
    Nanos ready = end;
    if (bridge->cut_through_bits && next_rate > 0 && next_rate <= in->link->rate) {
        ready = min64(end, start + wire_time(in, bridge->cut_through_bits));
    }
    ready += in->link->propagation + bridge->processing;
    if (next->last_ready) {
        Nanos most = tolerance(run->trial->tolerances.processing_jitter, bridge->processing_jitter);
        ready = max64(ready + draw_up_to(run, most), *next->last_ready);
        *next->last_ready = ready;
    }
    return ready;
}

/* The shaper counts from a frame's arrival, and adds the longest processing to all alike. NEVER if
 * no port that the frame goes on to is shaped. */
static Nanos shaped_ready_time(const Run *run, const Frame *frame, Nanos end) {
    const Branch *next = frame->branch->first_child;
    while (next && !regulator_holds(next)) {
        next = next->sibling;
    }
    if (!next) {
        return NEVER;
    }
    const Link *in = frame->branch->port->link;
    const Node *bridge = &run->problem->nodes[in->to];
    return regulator_eligible_time(run, frame, end + in->propagation) + bridge->processing +
           tolerance(run->trial->tolerances.processing_jitter, bridge->processing_jitter);
}

void wire_carry(Run *run, FrameId id, Nanos start, Nanos end) {
    Frame frame = run->frames.items[id];
    Branch *branch = frame.branch;
    frame_free(run, id);
    run->outcome->frame_hops++;
    if (is_lost(run, branch->port)) {
        run->outcome->lost++;
        branch->torn = frame.is_last ? NEVER : frame.origin;
        return;
    }
    frame.is_torn |= branch->torn == frame.origin;
    if (branch->listener && frame.is_last && !frame.is_torn) {
        deliver(run, &frame, end);
    }
    Nanos shaped = shaped_ready_time(run, &frame, end);
    for (Branch *next = branch->first_child; next; next = next->sibling) {
        __builtin_prefetch(next->queue);
        __builtin_prefetch(next->port);
        frame.branch = next;
        Nanos ready = regulator_holds(next) ? shaped : ready_time(run, next, start, end);
        event_post(run, ready, EVENT_ARRIVE, frame_new(run, frame));
    }
}
