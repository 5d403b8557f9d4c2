#include "calculus/network/arrivals.h"

#include "calculus/curves/algebra.h"
#include "calculus/network/credit.h"

/* The visits of a queue that come over one link, or that start here. */
typedef struct {
    const Network *network;
    const Queue *queue;
    IdList visits;
    Nanos ahead;
    Horizon horizon;
} Input;

typedef struct {
    Nanos time;
    Nanos amount;
} Batch;

static int by_time(const void *a, const void *b) {
    return COMPARE(((const Batch *)a)->time, ((const Batch *)b)->time);
}

/* The bucket's level at `length`, rounded up. */
static Rat bucket_level(Workspace *w, const Network *network, const QueueVisit *visit,
                        Nanos length) {
    int64_t line_rate = queue_line_rate(network, &network->queues[visit->queue]);
    Wide gain =
        ((Wide)visit->rate * (length + visit_jitter(network, visit)) + line_rate - 1) / line_rate;
    workspace_require(w, gain < UNLIMITED - visit->burst);
    return rat(visit->burst + (Nanos)gain);
}

Rat visit_arrivals(Workspace *w, const Network *network, const QueueVisit *visit, Nanos length) {
    if (!visit->cycle) {
        return bucket_level(w, network, visit, length);
    }
    int64_t batches = 1 + (length + visit_jitter(network, visit)) / visit->cycle;
    return rat_mul(w, rat(visit->burst), rat(batches));
}

Rat queue_burst(Workspace *w, const Network *network, const Queue *queue) {
    Rat burst = rat(0);
    for (uint32_t i = 0; i < queue->visits.count; i++) {
        const QueueVisit *visit = &network->visits[queue->visits.ids[i]];
        burst = rat_add(w, burst, bucket_level(w, network, visit, 0));
    }
    return burst;
}

static bool has_steps(const Input *input, const QueueVisit *visit) {
    return visit->cycle && !input->horizon.is_linear;
}

/* The steps after time 0, in order. */
static Batch *list_steps(Workspace *w, const Input *input, size_t *count) {
    const Network *network = input->network;
    size_t most = 0;
    for (uint32_t i = 0; i < input->visits.count; i++) {
        const QueueVisit *visit = &network->visits[input->visits.ids[i]];
        most += has_steps(input, visit) ? (size_t)(input->horizon.until / visit->cycle) + 1 : 0;
    }
    Batch *steps = WORKSPACE_ARRAY(w, Batch, most);
    for (uint32_t i = 0; i < input->visits.count; i++) {
        const QueueVisit *visit = &network->visits[input->visits.ids[i]];
        if (has_steps(input, visit)) {
            Nanos past = (input->ahead + visit_jitter(network, visit)) % visit->cycle;
            for (Nanos t = visit->cycle - past; t < input->horizon.until; t += visit->cycle) {
                steps[(*count)++] = (Batch){t, visit->burst};
            }
        }
    }
    qsort(steps, *count, sizeof *steps, by_time);
    return steps;
}

static Curve sum_of_flows(Workspace *w, const Input *input) {
    const Network *network = input->network;
    Rat level = rat(0);
    Rat rate = rat(0);
    for (uint32_t i = 0; i < input->visits.count; i++) {
        const QueueVisit *visit = &network->visits[input->visits.ids[i]];
        if (has_steps(input, visit)) {
            level = rat_add(w, level, visit_arrivals(w, network, visit, input->ahead));
        } else {
            level = rat_add(w, level, bucket_level(w, network, visit, input->ahead));
            rate = rat_add(w, rate, rat(visit->rate));
        }
    }
    size_t count = 0;
    Batch *steps = list_steps(w, input, &count);
    Curve sum = {0};
    curve_reserve(w, &sum, count + 1);
    curve_push(w, &sum, (Piece){rat(0), level, rat(0)});
    for (size_t i = 0; i < count; i++) {
        level = rat_add(w, level, rat(steps[i].amount));
        curve_push(w, &sum, (Piece){rat(steps[i].time), level, rat(0)});
    }
    if (rat_sign(rate)) {
        curve_tilt(w, &sum, rat(0), rat_div(w, rate, rat(queue_line_rate(network, input->queue))));
    }
    return sum;
}

/* What the link before the queue lets through. */
typedef struct {
    Nanos frame;         /* the largest, on that link */
    const Queue *shaper; /* the shaped queue that all of it comes from, or NULL */
    Rat stretch;         /* the most wire time here for each nanosecond there */
} Feeder;

static Feeder feeder_of(Workspace *w, const Input *input, const Link *link) {
    const Network *network = input->network;
    int64_t line_rate = queue_line_rate(network, input->queue);
    uint32_t before = network->visits[network->visits[input->visits.ids[0]].parent].queue;
    Feeder feeder = {0, network->queues[before].is_shaped ? &network->queues[before] : NULL,
                     rat(1)};
    for (uint32_t i = 0; i < input->visits.count; i++) {
        const QueueVisit *visit = &network->visits[input->visits.ids[i]];
        const QueueVisit *parent = &network->visits[visit->parent];
        feeder.frame = max64(feeder.frame, parent->frame);
        feeder.shaper = parent->queue == before ? feeder.shaper : NULL;
    }
    if (link->rate != line_rate) {
        feeder.stretch = rat_div(w, rat(link->rate), rat(line_rate));
    }
    return feeder;
}

/* Frames enter whole, so a limit on the bits of the link before holds for one frame's time more. */
static Curve input_arrivals(Workspace *w, const Input *input) {
    const Network *network = input->network;
    Curve flows = sum_of_flows(w, input);
    LinkId id = network->visits[input->visits.ids[0]].input;
    if (id == NONE) {
        return flows;
    }
    const Link *link = &network->problem->links[id];
    Feeder feeder = feeder_of(w, input, link);
    Nanos early = input->ahead + network->problem->nodes[link->to].processing_jitter + feeder.frame;
    Rat until = rat(input->horizon.until);
    Curve limit = curve_line(w, rat(early), rat(1));
    if (feeder.shaper) {
        Curve shaped = credit_output(w, network, feeder.shaper, early, input->horizon);
        limit = curve_min(w, &limit, &shaped, until);
    }
    curve_scale(w, &limit, feeder.stretch);
    return curve_min(w, &flows, &limit, until);
}

Curve queue_arrivals(Workspace *w, const Network *network, const Queue *queue, Nanos ahead,
                     Horizon horizon) {
    Curve sum = {0};
    const uint32_t *end = queue->visits.ids + queue->visits.count;
    for (const uint32_t *first = queue->visits.ids, *next = first; first < end; first = next) {
        while (next < end && network->visits[*next].input == network->visits[*first].input) {
            next++;
        }
        Input input = {network, queue, {first, (uint32_t)(next - first)}, ahead, horizon};
        Curve part = input_arrivals(w, &input);
        sum = sum.count ? curve_sum(w, &sum, &part, rat(horizon.until)) : part;
    }
    return sum;
}
