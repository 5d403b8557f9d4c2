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

static PathHop hop_of(const Network *network, const QueueVisit *visit) {
    const Queue *queue = &network->queues[visit->queue];
    const Feed *feed = &network->feeds[visit->feed];
    PathHop hop = {.parent = NONE,
                   .entry = path_entry(network, visit),
                   .earliest = visit->earliest,
                   .rate = queue->bound.service.rate,
                   .entering = queue->entering};
    const Queue *before = feed->keeps_order ? &network->queues[feed->from] : NULL;
    if (hop.rate == 0 || hop.entering.bits == UNLIMITED || !before ||
        before->bound.service.rate == 0 || before->entering.bits == UNLIMITED) {
        return hop;
    }
    assert(hop.entry != UNLIMITED); /* or the queue would have no service */
    Nanos passing =
        before->bound.service.latency + queue_sending_time(network, before, feed->frame);
    hop.parent = visit->parent;
    hop.joining =
        (Bucket){hop.entering.bits - feed->burst, hop.entering.rate - feed->separate.rate};
    hop.passing = passing + visit->lag;
    hop.beyond = before->bound.delay - passing;
    return hop;
}

/* The queues from one visit of a flow to a later one. Amounts are bits times 10^9.
 *
 * Flows that join after the first queue count for as long as our frame may take to get there, less
 * the fixed time before that point. Two bounds on that time give two sums. */
typedef struct {
    const PathHop *first;
    int64_t rate;         /* the slowest service */
    Nanos fixed;          /* latencies, lags, and a frame from each queue to the next */
    int64_t joining_rate; /* bit/s */
    Wide joining_bursts;  /* their buckets' depths */
    Wide by_delays;       /* what they bring meanwhile, by the delays of the queues before them */
    Wide by_entry_times;  /* by the times from release, as if ours entered the stretch at time 0 */
} PathStretch;

/* Takes in the queue before the first. False if the stretch cannot reach back so far. */
static bool lengthen(const PathHop *hops, PathStretch *stretch) {
    const PathHop *hop = stretch->first;
    if (hop->parent == NONE) {
        return false;
    }
    stretch->first = &hops[hop->parent];
    stretch->rate = min64(stretch->rate, stretch->first->rate);
    stretch->joining_rate = capped_add(stretch->joining_rate, hop->joining.rate);
    stretch->fixed += hop->passing;
    stretch->joining_bursts += (Wide)hop->joining.bits * NANOS_PER_SECOND;
    stretch->by_delays += (Wide)stretch->joining_rate * hop->beyond;
    stretch->by_entry_times +=
        (Wide)hop->joining.rate * hop->entry - (Wide)stretch->joining_rate * hop->passing;
    return capped_add(stretch->joining_rate, stretch->first->entering.rate) <= stretch->rate;
}

/* All that our frame may find ahead of it in the stretch, and itself. */
static Wide stretch_work(const PathStretch *stretch) {
    Wide by_times =
        stretch->by_entry_times - (Wide)stretch->joining_rate * stretch->first->earliest;
    return (Wide)stretch->first->entering.bits * NANOS_PER_SECOND + stretch->joining_bursts +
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

static Nanos best_of_stretches(Network *network, uint32_t id, const PathHop *hops, Nanos best) {
    const Queue *queue = &network->queues[network->visits[id].queue];
    int64_t own = own_bits(network, &network->visits[id]);
    PathStretch stretch = {.first = &hops[id], .rate = hops[id].rate};
    stretch.fixed =
        queue->bound.service.latency + transmission_time(own, queue_line_rate(network, queue));
    int length = 1;
    for (; length < MOST_HOPS && lengthen(hops, &stretch); length++) {
        Nanos start = stretch.first->entry + stretch.fixed;
        Wide work = stretch_work(&stretch) - (Wide)own * NANOS_PER_SECOND;
        work = work > 0 ? work : 0;
        if (work < (Wide)(best - start) * stretch.rate) {
            best = start + (Nanos)((work + stretch.rate - 1) / stretch.rate);
        }
    }
    network->work += length / HOPS_IN_STEP;
    return best;
}

void path_bound(Network *network, uint32_t id, PathHop *hops) {
    QueueVisit *visit = &network->visits[id];
    hops[id] = hop_of(network, visit);
    Nanos by_hop = capped_add(hops[id].entry, network->queues[visit->queue].bound.delay);
    visit->left = hops[id].parent == NONE ? by_hop : best_of_stretches(network, id, hops, by_hop);
    bool inherits =
        visit->parent != NONE && !visit->shaped_hops && network->visits[visit->parent].is_by_path;
    visit->is_by_path = visit->left != UNLIMITED && (visit->left < by_hop || inherits);
}
