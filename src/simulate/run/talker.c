/* talker.c: when frames enter the network, and how large they are.
 *
 * A scheduled talker sends at its phase, by its own clock. Any other picks a bad moment: together
 * with the others, or just too late for a gate on its way, or else at random. */
#include "simulate/run/run.h"

static void post(Run *run, Stream *stream, Nanos time) {
    if (time < run->sends_until) {
        event_post(run, time, EVENT_SEND, (uint32_t)(stream - run->streams));
    }
}

static int64_t draw_size(Run *run, const Flow *flow) {
    int64_t least = tolerance(run->trial->tolerances.min_size_bits, flow->min_size_bits);
    least = min64(least, flow->size_bits);
    return least + draw_up_to(run, flow->size_bits - least);
}

/* When to send, from `earliest` on, so that a full frame that meets no other comes to one of its
 * ports as that port's gate becomes too short for it, or at the last instant before. */
static Nanos aim_at_gate(Run *run, Stream *stream, Nanos earliest) {
    Branch *target = &stream->branches[rng_below(&run->rng, stream->outcome->planned->hop_count)];
    Frame frame = {.branch = target, .bits = stream->flow->size_bits};
    Nanos travel = 0;
    for (const Branch *before = target->parent; before; before = before->parent) {
        const Link *link = before->port->link;
        travel += min64(wire_receive(run, before->port, &frame), MAX_TIME) + link->propagation +
                  run->problem->nodes[link->to].processing;
    }
    const Egress *port = target->port;
    Nanos needed = wire_receive(run, port, &frame);
    Nanos shuts = queue_opening(run, port, target->queue, earliest + travel, needed).end;
    Nanos moment = shuts - needed - travel + (rng_below(&run->rng, 3) > 0);
    return moment < run->sends_until ? moment : earliest;
}

static Nanos pick_moment(Run *run, Stream *stream, Nanos earliest) {
    Nanos span = run->outcome->duration / 2 + 1;
    span = stream->flow->cycle ? min64(span, stream->flow->cycle) : span;
    Nanos moment = earliest + (Nanos)rng_below(&run->rng, (uint64_t)span);
    return rng_below(&run->rng, 2) ? moment : aim_at_gate(run, stream, moment);
}

/* Takes the next frame out of the bucket, and has it sent as soon as that is paid for. Now and then
 * an empty bucket rests until it is full again. */
static void take_tokens(Run *run, Stream *stream, Nanos time) {
    const Arrival *bucket = stream->flow->bucket;
    Wide depth = (Wide)bucket->bits * NANOS_PER_SECOND;
    stream->next_bits = draw_size(run, stream->flow);
    int64_t overhead = run->problem->preamble_bits + run->problem->gap_bits;
    Wide cost = (Wide)(stream->next_bits + overhead) * NANOS_PER_SECOND;
    if (cost > stream->tokens) {
        bool rests = run->draw_mode >= AT_EXTREMES && rng_below(&run->rng, 4) == 0;
        Wide lacking = (rests ? depth : cost) - stream->tokens;
        Wide wait = bucket->rate ? (lacking + bucket->rate - 1) / bucket->rate : NEVER;
        if (cost > depth || wait >= run->sends_until - time) {
            return;
        }
        time = rests ? pick_moment(run, stream, time + (Nanos)wait) : time + (Nanos)wait;
        stream->tokens += wait * bucket->rate;
        stream->tokens = stream->tokens < depth ? stream->tokens : depth;
    }
    stream->tokens -= cost;
    post(run, stream, time);
}

/* When the next message of a flow with a period is ready, rounded down. */
static Nanos ready_time(const Run *run, const Stream *stream) {
    const PlanPeriod *period = stream->outcome->planned->period;
    return run->clocks[stream->flow->source] + stream->phase +
           (Nanos)((Wide)stream->message * period->length / period->messages);
}

static void start_period(Run *run, Stream *stream) {
    const PlanPeriod *period = stream->outcome->planned->period;
    stream->message = max64(0, run->now / period->length - 2) * period->messages;
    while (ready_time(run, stream) < run->now) {
        stream->message++;
    }
    post(run, stream, ready_time(run, stream));
}

void talker_start(Run *run, Stream *stream, Nanos together) {
    const Flow *flow = stream->flow;
    if (stream->outcome->planned->period) {
        start_period(run, stream);
        return;
    }
    if (stream->outcome->is_scheduled) {
        Nanos phase = stream->phase + run->clocks[flow->source];
        post(run, stream, run->now + floor_mod(phase - run->now, flow->cycle));
        return;
    }
    bool is_together = run->draw_mode == ALL_SLOW || draw_up_to(run, 1);
    Nanos start = is_together ? together : pick_moment(run, stream, run->now);
    if (flow->bucket) {
        stream->tokens = (Wide)flow->bucket->bits * NANOS_PER_SECOND;
        take_tokens(run, stream, start);
    } else {
        post(run, stream, start);
    }
}

Nanos talker_bad_moment(Run *run, Stream *stream) {
    return aim_at_gate(run, stream, pick_moment(run, stream, run->now));
}

/* Frames that share a window, or that an unscheduled talker sends at once. */
typedef struct {
    int64_t count;
    int64_t bits;
    bool ends_message;
    const PlanHop *hops; /* whose starts count from `origin`; NULL without a period */
    Nanos origin;
} Train;

/* Each link out of the talker has a jitter of its own. In some rounds a scheduled train is queued
 * frame by frame, each just in time, so that other frames can get in between. */
static void send_train(Run *run, Stream *stream, Train train) {
    const Flow *flow = stream->flow;
    Nanos most = tolerance(run->trial->tolerances.send_jitter,
                           run->problem->nodes[flow->source].send_jitter);
    bool is_mixed = train.count > 1 && run->draw_mode == ANYWHERE;
    bool is_paced = stream->outcome->is_scheduled && run->draw_mode == AT_EXTREMES;
    int64_t late_one = stream->outcome->is_scheduled ? draw_up_to(run, train.count - 1) : -1;
    stream->outcome->sent += train.ends_message;
    for (Branch *root = stream->first_root; root; root = root->sibling) {
        Nanos time = train.hops ? train.origin + train.hops[root - stream->branches].start
                                : run->now + root->send_time;
        time += draw_up_to(run, most);
        for (int64_t i = 0; i < train.count && !run_is_overflowing(run); i++) {
            Frame frame = {.branch = root,
                           .origin = run->now,
                           .bits = is_mixed ? draw_size(run, flow) : train.bits,
                           .is_last = train.ends_message && i + 1 == train.count,
                           .bears_margin = i == late_one};
            frame.bits = frame.is_last ? min64(frame.bits, flow_last_bits(flow)) : frame.bits;
            event_post(run, time, EVENT_ARRIVE, frame_new(run, frame));
            time += is_paced ? wire_slot(run, root->port, &frame) : 0;
        }
    }
}

/* A talker that skips messages also leaves out some frames of those that go apart. */
static void send_instances(Run *run, Stream *stream) {
    const PlanFlow *planned = stream->outcome->planned;
    const PlanPeriod *period = planned->period;
    uint32_t parts = period->instances / period->messages;
    size_t first = (size_t)(stream->message % period->messages) * parts;
    Train train = {.count = stream->flow->frames / parts,
                   .origin = run->clocks[stream->flow->source] +
                             stream->message / period->messages * period->length};
    for (uint32_t part = 0; part < parts; part++) {
        train.bits = draw_size(run, stream->flow);
        train.ends_message = part + 1 == parts;
        train.hops = planned->hops + (first + part) * planned->hop_count;
        if (train.ends_message || !run->talkers_skip || rng_below(&run->rng, 8) > 0) {
            send_train(run, stream, train);
        }
    }
}

void talker_send(Run *run, Stream *stream) {
    const Flow *flow = stream->flow;
    if (flow->bucket) {
        send_train(run, stream, (Train){1, stream->next_bits, .ends_message = true});
        take_tokens(run, stream, run->now);
        return;
    }
    bool sends = !run->talkers_skip || rng_below(&run->rng, 3) > 0;
    bool has_period = stream->outcome->planned->period != NULL;
    if (sends && has_period) {
        send_instances(run, stream);
    } else if (sends) {
        send_train(run, stream, (Train){flow->frames, draw_size(run, flow), .ends_message = true});
    }
    stream->message++;
    post(run, stream, has_period ? ready_time(run, stream) : run->now + flow->cycle);
}
