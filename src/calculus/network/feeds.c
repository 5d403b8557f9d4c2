#include "calculus/network/feeds.h"

#include "calculus/network/bundle.h"

#include <assert.h>

/* Wire times are rounded up on each link, so the flow is not quite the same on all of them. */
static Bucket *contracts_of(const Network *network, Arena *arena) {
    Bucket *contracts = ARENA_ARRAY(arena, Bucket, network->plan->unscheduled_count);
    for (uint32_t id = 0; id < network->visit_count; id++) {
        const QueueVisit *visit = &network->visits[id];
        int64_t line_rate = queue_line_rate(network, &network->queues[visit->queue]);
        Bucket *contract = &contracts[visit->flow];
        contract->bits = max64(contract->bits, bits_in_time(line_rate, visit->burst));
        contract->rate = max64(contract->rate, visit->rate);
    }
    return contracts;
}

/* Frames enter whole, so a limit on the bits of the link holds for one frame's time more. Beside a
 * frame that was cut, an express one may have been under way too. A bridge whose processing varies
 * keeps the order only within each priority. */
static Feed feed_of(const Network *network, IdList visits) {
    Feed feed = {.visits = visits, .from = NONE};
    const QueueVisit *first = &network->visits[visits.ids[0]];
    if (first->parent == NONE) {
        return feed;
    }
    feed.from = network->visits[first->parent].queue;
    unsigned priorities = 0;
    for (uint32_t i = 0; i < visits.count; i++) {
        const QueueVisit *visit = &network->visits[visits.ids[i]];
        const QueueVisit *parent = &network->visits[visit->parent];
        assert(!visit->shaped_hops ==
               !first->shaped_hops); /* a shaped priority has its own class */
        feed.frame = max64(feed.frame, parent->frame);
        feed.from = parent->queue == feed.from ? feed.from : NONE;
        priorities |= 1U << network->plan->unscheduled[visit->flow].priority;
    }
    const Link *link = &network->problem->links[first->input];
    Nanos jitter = network->problem->nodes[link->to].processing_jitter;
    const Queue *before = &network->queues[network->visits[first->parent].queue];
    bool may_overtake = feed.from == NONE && (before - before->rank)->is_express;
    feed.early = jitter + (may_overtake ? 2 : 1) * feed.frame;
    feed.is_on_wire = first->shaped_hops == 0;
    feed.keeps_order = feed.is_on_wire && feed.from != NONE &&
                       (jitter == 0 || priority_count((PrioritySet)priorities) == 1);
    return feed;
}

void feeds_describe(Network *network, Arena *arena) {
    VEC(Feed) feeds = {0};
    for (Queue *queue = network->queues; queue < network->queues + network->queue_count; queue++) {
        queue->first_feed = (uint32_t)feeds.count;
        const uint32_t *end = queue->visits.ids + queue->visits.count;
        for (const uint32_t *first = queue->visits.ids, *next = first; first < end; first = next) {
            while (next < end && network->visits[*next].input == network->visits[*first].input) {
                network->visits[*next++].feed = (uint32_t)feeds.count;
            }
            VEC_PUSH(&feeds, feed_of(network, (IdList){first, (uint32_t)(next - first)}));
        }
        queue->feed_count = (uint32_t)feeds.count - queue->first_feed;
    }
    network->feeds = ARENA_COPY(arena, feeds.items, feeds.count);
    network->contracts = contracts_of(network, arena);
    VEC_FREE(&feeds);
}

void feeds_add_up(Network *network, const Queue *queue) {
    Feed *feeds = &network->feeds[queue->first_feed];
    for (Feed *feed = feeds; feed < feeds + queue->feed_count; feed++) {
        feed->separate = (Bucket){0};
        for (uint32_t i = 0; i < feed->visits.count; i++) {
            Bucket one = visit_bucket(network, &network->visits[feed->visits.ids[i]]);
            feed->separate = bucket_sum(feed->separate, one);
        }
    }
}

bool feeds_bundle(Network *network, Queue *queue) {
    Feed *feeds = &network->feeds[queue->first_feed];
    bool has_changed = false;
    queue->entering = (Bucket){0};
    for (Feed *feed = feeds; feed < feeds + queue->feed_count; feed++) {
        int64_t burst = bundle_burst(network, feed);
        has_changed |= burst != feed->burst;
        feed->burst = burst;
        queue->entering = bucket_sum(queue->entering, (Bucket){burst, feed->separate.rate});
    }
    return has_changed;
}
