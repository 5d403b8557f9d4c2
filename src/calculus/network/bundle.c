#include "calculus/network/bundle.h"

#include "calculus/curves/algebra.h"
#include "calculus/network/feeds.h"

#include <assert.h>

enum {
    MOST_HOPS = 16,  /* back from the feed */
    LEAST_SHARE = 8, /* a bundle has at least this part of the rate of its port or shaper */
};

/* A visit of the bundle. Those of one feed stand together. */
typedef struct {
    uint32_t feed;
    uint32_t visit;
} BundledVisit;

/* The part of a bundle that is in one queue, or in one feed of it. */
typedef struct {
    BundledVisit *members;
    size_t count;
} Bundle;

static int by_feed(const void *a, const void *b) {
    return COMPARE(((const BundledVisit *)a)->feed, ((const BundledVisit *)b)->feed);
}

/* Takes the members of the first feed off the bundle. */
static Bundle take_part(Bundle *rest) {
    Bundle part = {rest->members, 0};
    while (part.count < rest->count && part.members[part.count].feed == part.members->feed) {
        part.count++;
    }
    *rest = (Bundle){rest->members + part.count, rest->count - part.count};
    return part;
}

static Bucket separate_sum(const Network *network, Bundle bundle) {
    Bucket sum = {0};
    for (size_t i = 0; i < bundle.count; i++) {
        sum = bucket_sum(sum, visit_bucket(network, &network->visits[bundle.members[i].visit]));
    }
    return sum;
}

bool bundle_is_worth_following(const Network *network, const Queue *queue, int64_t rate) {
    int64_t capacity = queue->is_shaped ? queue->idle_slope : queue_line_rate(network, queue);
    return rate >= ceil_div(capacity, LEAST_SHARE);
}

static Rat per_nanosecond(Workspace *w, int64_t rate) {
    return rat_div(w, rat(rate), rat(NANOS_PER_SECOND));
}

/* In bits: what the feed brings apart from the bundle. */
static Curve other_traffic(Workspace *w, const Network *network, const Feed *feed, Bucket own) {
    assert(own.bits <= feed->separate.bits && own.rate <= feed->separate.rate);
    Curve others = curve_line(w, rat(feed->separate.bits - own.bits),
                              per_nanosecond(w, feed->separate.rate - own.rate));
    if (!feed->is_on_wire) {
        return others;
    }
    int64_t rate = network->problem->links[network->visits[feed->visits.ids[0]].input].rate;
    Curve link = curve_line(w, rat(bits_in_time(rate, feed->early)), per_nanosecond(w, rate));
    return curve_min(w, &others, &link, rat(MAX_TIME));
}

/* The longest that the queue takes for the other traffic that comes in some time z, and for z of
 * the bundle's rate, less z. UNLIMITED if that grows without end. */
static Nanos wait_for_others(Workspace *w, const Network *network, const Queue *queue,
                             Bundle bundle, int64_t rate) {
    int64_t served = queue->bound.service.rate;
    Curve excess = curve_line(w, rat(0), per_nanosecond(w, rate - served));
    for (uint32_t id = queue->first_feed; id < queue->first_feed + queue->feed_count; id++) {
        bool has_part = bundle.count > 0 && bundle.members->feed == id;
        Bucket own = has_part ? separate_sum(network, take_part(&bundle)) : (Bucket){0};
        if (network->feeds[id].separate.bits == UNLIMITED) {
            return UNLIMITED;
        }
        Curve others = other_traffic(w, network, &network->feeds[id], own);
        excess = curve_sum(w, &excess, &others, rat(MAX_TIME));
    }
    if (rat_sign(curve_rate(w, &excess)) > 0) {
        return UNLIMITED;
    }
    Rat most = curve_peak(w, &excess, rat(MAX_TIME), false).y;
    return rat_capped(rat_ceil(w, rat_div(w, most, per_nanosecond(w, served))));
}

/* What stands in for the queue's delay in the growth of the bundle, which is in that queue. */
static Nanos bundle_delay(Workspace *w, const Network *network, const Queue *queue, Bundle bundle,
                          int64_t rate) {
    RateLatency service = queue->bound.service;
    if (service.rate == 0) {
        return queue->bound.delay;
    }
    Nanos frame = 0;
    for (size_t i = 0; i < bundle.count; i++) {
        frame = max64(frame, network->visits[bundle.members[i].visit].frame);
    }
    Nanos fixed = service.latency + queue_sending_time(network, queue, frame);
    return min64(queue->bound.delay,
                 capped_add(fixed, wait_for_others(w, network, queue, bundle, rate)));
}

/* Moves each member to its parent. Returns what the way between adds to the delay, less the
 * quickest hop; it may be negative. */
static Nanos step_back(const Network *network, Bundle bundle) {
    Nanos most = -MAX_TIME;
    for (BundledVisit *member = bundle.members; member < bundle.members + bundle.count; member++) {
        const QueueVisit *visit = &network->visits[member->visit];
        const QueueVisit *parent = &network->visits[visit->parent];
        most = max64(most, visit->lag - (visit->earliest - parent->earliest));
        *member = (BundledVisit){parent->feed, visit->parent};
    }
    qsort(bundle.members, bundle.count, sizeof *bundle.members, by_feed);
    return most;
}

static bool is_followed(const Network *network, const Feed *feed, Bucket separate) {
    return feed->is_on_wire && feed->from != NONE && separate.bits != UNLIMITED &&
           bundle_is_worth_following(network, &network->queues[feed->from], separate.rate);
}

/* For a bundle within one feed. Its members are used up. */
static int64_t burst_on_entering(Workspace *w, const Network *network, Bundle bundle, int hops) {
    const Feed *feed = &network->feeds[bundle.members->feed];
    Bucket separate = separate_sum(network, bundle);
    workspace_charge(w, bundle.count);
    if (hops == 0 || !is_followed(network, feed, separate)) {
        return separate.bits;
    }
    Nanos way = step_back(network, bundle);
    Nanos delay = bundle_delay(w, network, &network->queues[feed->from], bundle, separate.rate);
    int64_t burst = bits_in_time(separate.rate, max64(0, delay + way));
    while (bundle.count > 0) {
        burst = capped_add(burst, burst_on_entering(w, network, take_part(&bundle), hops - 1));
    }
    return min64(burst, separate.bits);
}

typedef struct {
    Network *network;
    const Feed *feed;
    int64_t burst;
} BundleTask;

static void follow_feed(Workspace *w, void *context) {
    BundleTask *task = context;
    IdList visits = task->feed->visits;
    Bundle bundle = {WORKSPACE_ARRAY(w, BundledVisit, visits.count), visits.count};
    for (uint32_t i = 0; i < visits.count; i++) {
        bundle.members[i] =
            (BundledVisit){task->network->visits[visits.ids[i]].feed, visits.ids[i]};
    }
    task->burst = burst_on_entering(w, task->network, bundle, MOST_HOPS);
    task->network->work += w->steps;
}

int64_t bundle_burst(Network *network, const Feed *feed) {
    BundleTask task = {network, feed, feed->separate.bits};
    if (is_followed(network, feed, feed->separate)) {
        workspace_run(follow_feed, &task);
    }
    return task.burst;
}
