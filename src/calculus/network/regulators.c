#include "calculus/network/regulators.h"

#include "net/contract.h"

#include <assert.h>

/* A shaped visit, and the one of its flow that the search for a contract has come back to. */
typedef struct {
    LinkId input;
    Priority priority;
    uint32_t visit;
    uint32_t earlier;
} Regulated;

static int by_regulator(const void *a, const void *b) {
    const Regulated *one = a;
    const Regulated *other = b;
    return one->input != other->input ? COMPARE(one->input, other->input)
                                      : COMPARE(one->priority, other->priority);
}

static bool is_regulated(const Network *network, const QueueVisit *visit) {
    const Link *port = &network->problem->links[network->queues[visit->queue].link];
    return visit->parent != NONE &&
           priority_in(port->asynchronous_shaped, network->plan->unscheduled[visit->flow].priority);
}

/* How many queues all members passed together since all kept their contracts. 0 if they met only
 * after one had lost it. */
static uint32_t common_hops(const Network *network, Regulated *members, size_t count) {
    for (uint32_t hops = 1;; hops++) {
        uint32_t queue = NONE;
        size_t keeping = 0;
        for (Regulated *member = members; member < members + count; member++) {
            member->earlier = network->visits[member->earlier].parent;
            const QueueVisit *visit = &network->visits[member->earlier];
            if (queue != NONE && visit->queue != queue) {
                return 0;
            }
            queue = visit->queue;
            keeping += visit->parent == NONE || is_regulated(network, visit);
        }
        if (keeping > 0) {
            return keeping == count ? hops : 0;
        }
    }
}

/* The shaper lets through whatever its bucket does, be it in the talker's rhythm or not. */
static void make_bucket(const Network *network, QueueVisit *visit) {
    const Problem *problem = network->problem;
    const Flow *flow = &problem->flows[network->plan->unscheduled[visit->flow].flow];
    int64_t line_rate = queue_line_rate(network, &network->queues[visit->queue]);
    visit->burst += transmission_time(contract_of(problem, flow).allowance_bits, line_rate);
    visit->cycle = 0;
}

static void describe_regulator(Network *network, Regulated *members, size_t count) {
    uint32_t hops = common_hops(network, members, count);
    for (const Regulated *member = members; member < members + count; member++) {
        QueueVisit *visit = &network->visits[member->visit];
        make_bucket(network, visit);
        visit->shaped_hops = hops ? hops : 1;
        if (hops == 0) {
            network->queues[visit->queue].defect = FAILURE_UNSHAPED_FEED;
        }
    }
}

void regulators_describe(Network *network) {
    VEC(Regulated) all = {0};
    for (uint32_t id = 0; id < network->visit_count; id++) {
        const QueueVisit *visit = &network->visits[id];
        if (is_regulated(network, visit)) {
            Priority priority = network->plan->unscheduled[visit->flow].priority;
            VEC_PUSH(&all, (Regulated){visit->input, priority, id, id});
        }
    }
    VEC_SORT(&all, by_regulator);
    for (size_t first = 0, next = 0; first < all.count; first = next) {
        while (next < all.count && by_regulator(&all.items[first], &all.items[next]) == 0) {
            next++;
        }
        describe_regulator(network, all.items + first, next - first);
    }
    VEC_FREE(&all);
}

Nanos regulator_delay(const Network *network, const QueueVisit *visit, const QueueVisit **origin) {
    assert(visit->shaped_hops > 0);
    Nanos delay = 0;
    for (uint32_t hops = visit->shaped_hops; hops > 0; hops--) {
        const QueueVisit *parent = &network->visits[visit->parent];
        delay = capped_add(delay, network->queues[parent->queue].bound.delay);
        delay = delay == UNLIMITED ? UNLIMITED : max64(0, delay + visit->lag);
        visit = parent;
    }
    *origin = visit;
    return delay;
}
