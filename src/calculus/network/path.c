#include "calculus/network/path.h"

#include "calculus/network/regulators.h"
#include "net/traffic.h"

#include <assert.h>

enum { MOST_HOPS = 256, HOPS_IN_STEP = 4 };

Nanos path_entry(const Network *network, const QueueVisit *visit) {
    if (visit->parent == NONE) {
        return visit->lag;
    }
    const QueueVisit *before = &network->visits[visit->parent];
    Nanos entry = before->left == UNLIMITED ? UNLIMITED : before->left + visit->lag;
    if (visit->shaped_hops) {
        Nanos delay = regulator_delay(network, visit, &before);
        entry = capped_add(before->latest, delay);
    }
    return max64(visit->earliest, entry);
}

/* The queues from one visit of a flow to a later one. Amounts are bits times 10^9.
 *
 * Flows that join after the first queue count for as long as our frame may take to get there, less
 * the fixed time before that point. Two bounds on that time give two sums. */
typedef struct {
    const QueueVisit *first;
    int64_t rate;        /* the slowest service */
    Nanos fixed;         /* latencies, lags, and a frame from each queue to the next */
    Wide joining_rate;   /* bit/s */
    Wide joining_bursts; /* their buckets' depths */
    Wide by_delays;      /* what they bring meanwhile, by the delays of the queues before them */
    Wide by_entry_times; /* by the times from release, as if ours entered the stretch at time 0 */
} PathStretch;

/* Takes in the queue before the first. False if the stretch cannot reach back so far. */
static bool lengthen(const Network *network, PathStretch *stretch, Nanos entry) {
    const QueueVisit *visit = stretch->first;
    const Feed *feed = &network->feeds[visit->feed];
    if (!feed->keeps_order || network->queues[feed->from].bound.service.rate == 0) {
        return false;
    }
    const Queue *before = &network->queues[feed->from];
    Bucket all = network->queues[visit->queue].entering;
    int64_t joining = all.rate - feed->separate.rate;
    Nanos passing =
        before->bound.service.latency + queue_sending_time(network, before, feed->frame);
    stretch->first = &network->visits[visit->parent];
    stretch->rate = min64(stretch->rate, before->bound.service.rate);
    stretch->fixed += passing + visit->lag;
    stretch->joining_rate += joining;
    stretch->joining_bursts += (Wide)(all.bits - feed->burst) * NANOS_PER_SECOND;
    stretch->by_delays += stretch->joining_rate * (before->bound.delay - passing);
    stretch->by_entry_times +=
        (Wide)joining * entry - stretch->joining_rate * (passing + visit->lag);
    return before->entering.bits != UNLIMITED &&
           stretch->joining_rate + before->entering.rate <= stretch->rate;
}

/* All that our frame may find ahead of it in the stretch, and itself. */
static Wide stretch_work(const Network *network, const PathStretch *stretch) {
    Wide by_times = stretch->by_entry_times - stretch->joining_rate * stretch->first->earliest;
    return (Wide)network->queues[stretch->first->queue].entering.bits * NANOS_PER_SECOND +
           stretch->joining_bursts +
           (by_times < stretch->by_delays ? by_times : stretch->by_delays);
}

/* Our frame leaves its last queue at the line's rate, unless it is cut. */
static int64_t own_bits(const Network *network, const QueueVisit *visit) {
    const Problem *problem = network->problem;
    const Flow *flow = &problem->flows[network->plan->unscheduled[visit->flow].flow];
    return network->queues[visit->queue].is_preempted
               ? 0
               : flow_least_bits(flow) + problem->preamble_bits + problem->gap_bits;
}

static Nanos best_of_stretches(Network *network, const QueueVisit *last, Nanos entry, Nanos best) {
    const Queue *queue = &network->queues[last->queue];
    int64_t own = own_bits(network, last);
    PathStretch stretch = {.first = last, .rate = queue->bound.service.rate};
    stretch.fixed =
        queue->bound.service.latency + transmission_time(own, queue_line_rate(network, queue));
    int hops = 1;
    for (; hops < MOST_HOPS && lengthen(network, &stretch, entry); hops++) {
        entry = path_entry(network, stretch.first);
        assert(entry != UNLIMITED); /* or the last queue would have no bound */
        Wide work = stretch_work(network, &stretch) - (Wide)own * NANOS_PER_SECOND;
        work = work > 0 ? work : 0;
        if (work < (Wide)(best - entry - stretch.fixed) * stretch.rate) {
            best = entry + stretch.fixed + (Nanos)((work + stretch.rate - 1) / stretch.rate);
        }
    }
    network->work += hops / HOPS_IN_STEP;
    return best;
}

void path_bound(Network *network, QueueVisit *visit) {
    const Queue *queue = &network->queues[visit->queue];
    Nanos entry = path_entry(network, visit);
    Nanos by_hop = capped_add(entry, queue->bound.delay);
    bool may_do_better =
        by_hop != UNLIMITED && queue->bound.service.rate > 0 && queue->entering.bits != UNLIMITED;
    visit->left = may_do_better ? best_of_stretches(network, visit, entry, by_hop) : by_hop;
    bool inherits =
        visit->parent != NONE && !visit->shaped_hops && network->visits[visit->parent].is_by_path;
    visit->is_by_path = visit->left != UNLIMITED && (visit->left < by_hop || inherits);
}
