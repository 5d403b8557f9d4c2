#include "calculus/network/arrivals.h"

#include "calculus/curves/algebra.h"
#include "calculus/network/credit.h"

/* A feed, and what is asked of it. */
typedef struct {
    const Network *network;
    const Queue *queue;
    const Feed *feed;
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

/* The bucket that holds the feed's flows together. */
static Curve bundle_limit(Workspace *w, const Input *input) {
    Rat line_rate = rat(queue_line_rate(input->network, input->queue));
    Rat slope = rat_div(w, rat(input->feed->separate.rate), line_rate);
    Rat burst = rat_div(w, rat_mul(w, rat(input->feed->burst), rat(NANOS_PER_SECOND)), line_rate);
    Rat level = rat_add(w, burst, rat_mul(w, slope, rat(input->ahead)));
    return curve_line(w, rat_ceil(w, level), slope);
}

/* A frame that is cut may have begun in an earlier opening. The steps of a gate that has more of
 * them than this queue can follow give way to a line. */
static Curve gate_limit(Workspace *w, const Input *input, const Queue *before, Nanos early) {
    Horizon horizon = input->horizon;
    horizon.is_linear |= before->reach < input->queue->reach;
    Curve open = pattern_most_open(w, &before->sending, early + before->slip, horizon);
    if (before->is_preempted) {
        curve_tilt(w, &open, rat(input->feed->frame), rat(0));
    }
    return open;
}

/* Whether the flows bring more than one opening before them may pass, which is wire time there. */
static bool outlasts_opening(const Input *input, const Queue *before, Rat amount) {
    Rat longest = rat(before->sending.longest);
    return before->sending.count > 0 && rat_less(longest, amount) &&
           input->horizon.until + input->ahead + input->feed->early > before->sending.longest;
}

/* What the link, gate and shaper before the queue let through of `flows`. */
static Curve link_limit(Workspace *w, const Input *input, const Curve *flows) {
    const Network *network = input->network;
    const Link *link = &network->problem->links[network->visits[input->visits.ids[0]].input];
    Rat stretch = rat_div(w, rat(link->rate), rat(queue_line_rate(network, input->queue)));
    Nanos early = input->ahead + input->feed->early;
    Rat until = rat(input->horizon.until);
    Curve limit = curve_line(w, rat(early), rat(1));
    const Queue *before = input->feed->from == NONE ? NULL : &network->queues[input->feed->from];
    if (before && before->is_shaped) {
        Curve shaped = credit_output(w, network, before, early, input->horizon);
        limit = curve_min(w, &limit, &shaped, until);
    }
    if (before && outlasts_opening(input, before, rat_div(w, curve_at(w, flows, until), stretch))) {
        Curve gated = gate_limit(w, input, before, early);
        limit = curve_min(w, &limit, &gated, until);
    }
    curve_scale(w, &limit, stretch);
    return limit;
}

static Curve input_arrivals(Workspace *w, const Input *input) {
    const Feed *feed = input->feed;
    Rat until = rat(input->horizon.until);
    Curve flows = sum_of_flows(w, input);
    if (feed->burst < feed->separate.bits) {
        Curve together = bundle_limit(w, input);
        flows = curve_min(w, &flows, &together, until);
    }
    if (!feed->is_on_wire) {
        return flows;
    }
    Curve limit = link_limit(w, input, &flows);
    return curve_min(w, &flows, &limit, until);
}

Curve queue_arrivals(Workspace *w, const Network *network, const Queue *queue, Nanos ahead,
                     Horizon horizon) {
    Curve sum = {0};
    const Feed *feeds = &network->feeds[queue->first_feed];
    for (const Feed *feed = feeds; feed < feeds + queue->feed_count; feed++) {
        Input input = {network, queue, feed, feed->visits, ahead, horizon};
        Curve part = input_arrivals(w, &input);
        sum = sum.count ? curve_sum(w, &sum, &part, rat(horizon.until)) : part;
    }
    return sum;
}
