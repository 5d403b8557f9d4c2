/* rounds.c: a trial is a series of rounds. Each sets the clocks anew, starts with empty queues at
 * some point of the hyper-cycle, and ends when the last frame that can move has arrived. */
#include "simulate/run/run.h"

#include <string.h>

enum {
    LEAST_ROUNDS = 8,
    MOST_ROUNDS = 128,
    ENOUGH_FRAME_HOPS = 1000000,
    MOST_CYCLES = 12,          /* of the slowest flow, where the hyper-cycle is longer */
    EVENTS_PER_LOOK = 1 << 14, /* at the budget */
};

/* For a token bucket, the time in which it fills. */
static Nanos period_of(const Stream *stream) {
    const Flow *flow = stream->flow;
    if (!flow->bucket) {
        return stream->outcome->is_scheduled ? plan_period(stream->outcome->planned) : flow->cycle;
    }
    Wide time = (Wide)flow->bucket->bits * NANOS_PER_SECOND / max64(flow->bucket->rate, 1) + 1;
    return time < MAX_TIME ? (Nanos)time : MAX_TIME;
}

typedef struct {
    Nanos hyper_cycle;
    Nanos duration;
} Horizon;

/* Twice the hyper-cycle, once the slowest frame has had time to cross the network. */
static Horizon horizon_of(const Run *run) {
    Nanos hyper_cycle = 1;
    Nanos longest = 1;
    Nanos latency = 0;
    for (uint32_t i = 0; i < run->outcome->flow_count; i++) {
        const Stream *stream = &run->streams[i];
        hyper_cycle = capped_lcm(hyper_cycle, period_of(stream));
        longest = max64(longest, period_of(stream));
        latency = max64(latency, stream->outcome->planned->latency);
    }
    for (uint32_t i = 0; i < run->port_count; i++) {
        const Egress *port = &run->ports[i];
        Nanos cycle = run->trial->lists[port->id].cycle;
        hyper_cycle = capped_lcm(hyper_cycle, cycle);
        longest = port->link->schedule == NONE ? longest : max64(longest, cycle);
    }
    hyper_cycle = min64(hyper_cycle, 1000 * MAX_TIME);
    return (Horizon){hyper_cycle, min64(2 * hyper_cycle, MOST_CYCLES * longest) + latency};
}

static void empty_network(Run *run) {
    run->events.count = 0;
    run->sequence = 0;
    run->frames.count = 0;
    run->first_free = NONE;
    memset(run->last_ready, 0, run->last_ready_count * sizeof *run->last_ready);
    for (Egress *port = run->ports; port < run->ports + run->port_count; port++) {
        port->waiting = 0;
        port->free_at = -1;
        port->wake_at = NEVER;
        port->piece = (CutFrame){0};
        memset(port->last_eligible, 0, sizeof port->last_eligible);
        for (size_t i = 0; i < COUNT_OF(port->queues); i++) {
            FrameQueue *queue = port->queues[i];
            if (queue) {
                queue->head = NONE;
                queue->shaper = (Credit){.idle_slope = queue->shaper.idle_slope};
            }
        }
    }
}

static void start_talkers(Run *run) {
    const Plan *plan = run->trial->plan;
    Nanos together = run->now;
    if (plan->unscheduled_count > 0) {
        uint64_t leader = plan->flow_count + rng_below(&run->rng, plan->unscheduled_count);
        together = talker_bad_moment(run, &run->streams[leader]);
    }
    for (Stream *stream = run->streams; stream < run->streams + run->outcome->flow_count;
         stream++) {
        for (uint32_t i = 0; i < stream->outcome->planned->hop_count; i++) {
            stream->branches[i].torn = NEVER;
            stream->branches[i].bucket = (ShaperBucket){0};
        }
        talker_start(run, stream, together);
    }
}

static Nanos sync_error_of(const Run *run) {
    return tolerance(run->trial->tolerances.sync_error, run->problem->sync_error);
}

static void start_round(Run *run, uint32_t round, Horizon horizon) {
    const Trial *trial = run->trial;
    run->rng = (Rng){mix64(mix64(trial->seed) + round)};
    run->draw_mode = (DrawMode)(round % DRAW_MODE_COUNT);
    /* A version 1 plan promises nothing if a frame is missing. */
    run->talkers_skip = round / DRAW_MODE_COUNT % 2 == 1 && trial->plan->version > 1;
    for (NodeId node = 0; node < run->problem->node_count; node++) {
        run->clocks[node] = (Nanos)rng_below(&run->rng, 2) * sync_error_of(run);
        if (run->draw_mode == ANYWHERE) {
            run->clocks[node] = draw_up_to(run, sync_error_of(run));
        }
    }
    run->now = (Nanos)rng_below(&run->rng, (uint64_t)horizon.hyper_cycle);
    run->sends_until = run->now + run->outcome->duration;
    run->blocks_until = run->sends_until + horizon.duration;
    empty_network(run);
    start_talkers(run);
}

static void take_event(Run *run) {
    HeapItem event = heap_pop(&run->events);
    uint32_t index = event.id & ((1U << EVENT_INDEX_BITS) - 1);
    run->now = event.key;
    switch ((EventKind)(event.id >> EVENT_INDEX_BITS)) {
    case EVENT_SEND:
        talker_send(run, &run->streams[index]);
        break;
    case EVENT_ARRIVE:
        port_enqueue(run, index);
        break;
    case EVENT_SERVE:
        if (run->ports[index].wake_at == run->now) {
            run->ports[index].wake_at = NEVER;
            port_serve(run, &run->ports[index]);
        }
        break;
    }
}

static TrialEnd play_round(Run *run) {
    const Trial *trial = run->trial;
    for (uint64_t count = 1; run->events.count > 0; count++) {
        take_event(run);
        if (run_is_overflowing(run)) {
            return TRIAL_OVERFLOWED;
        }
        bool looks = count % EVENTS_PER_LOOK == 0 || run->events.count == 0;
        if (looks && trial->on_progress) {
            trial->on_progress(trial->listener,
                               (TrialProgress){sync_error_of(run), run->outcome->rounds,
                                               run->outcome->frame_hops});
        }
        if (looks && budget_spent(&trial->budget)) {
            return TRIAL_OUT_OF_TIME;
        }
    }
    return TRIAL_DONE;
}

static void count_stuck_frames(const Run *run, const Egress *port) {
    for (unsigned traffic_class = 0; traffic_class < PRIORITY_COUNT; traffic_class++) {
        FrameId id = port->queues[traffic_class] ? port->queues[traffic_class]->head : NONE;
        for (; id != NONE; id = run->frames.items[id].next) {
            FlowOutcome *outcome = run->frames.items[id].branch->stream->outcome;
            outcome->stuck++;
            outcome->stuck_at = port->id;
        }
    }
}

static void gather_arrivals(const Stream *stream) {
    for (uint32_t i = 0; i < stream->outcome->planned->hop_count; i++) {
        Branch *branch = &stream->branches[i];
        if (branch->listener) {
            branch->seen.jitter = branch->seen.greatest - branch->seen.least;
            arrivals_merge(&branch->listener->seen, &branch->seen);
        }
    }
}

static bool has_enough(const Trial *trial, const Outcome *outcome) {
    if (trial->rounds > 0) {
        return outcome->rounds == trial->rounds;
    }
    return outcome->rounds == MOST_ROUNDS ||
           (outcome->rounds >= LEAST_ROUNDS && outcome->frame_hops >= ENOUGH_FRAME_HOPS);
}

Outcome trial_run(const Trial *trial, Arena *arena) {
    Outcome outcome = {0};
    Run run = {.trial = trial, .problem = trial->problem, .outcome = &outcome};
    network_build(&run, arena);
    Horizon horizon = horizon_of(&run);
    outcome.duration = trial->duration ? trial->duration : horizon.duration;
    for (; !has_enough(trial, &outcome); outcome.rounds++) {
        start_round(&run, outcome.rounds, horizon);
        outcome.end = play_round(&run);
        if (outcome.end != TRIAL_DONE) {
            break;
        }
        for (uint32_t i = 0; i < run.port_count; i++) {
            count_stuck_frames(&run, &run.ports[i]);
        }
    }
    for (uint32_t i = 0; i < outcome.flow_count; i++) {
        gather_arrivals(&run.streams[i]);
    }
    VEC_FREE(&run.events);
    VEC_FREE(&run.frames);
    return outcome;
}
