#include "unscheduled/slopes.h"

#include "net/device.h"

enum {
    MOST_POWER = 10,
    SLOPE_UNIT = 1000, /* bit/s: devices take whole kbit/s */
};

/* The queues of one port. */
typedef struct {
    const Network *network;
    Queue *top;
    Queue *end;
} Classes;

static Classes classes_at(const Network *network, Queue *top) {
    Classes classes = {network, top, top + 1};
    while (classes.end < network->queues + network->queue_count && classes.end->rank > 0) {
        classes.end++;
    }
    return classes;
}

static Priority priority_of(const Queue *queue) {
    return priority_highest(queue->priorities);
}

bool slope_is_free(const Network *network, const Queue *queue) {
    const int64_t *given = network->problem->links[queue->link].idle_slopes;
    return queue->is_shaped && !(given && given[priority_of(queue)]);
}

bool slopes_favour(const Network *network, const Queue *queue, SlopeWeights *weights) {
    bool matters = false;
    for (const Queue *other = queue - queue->rank; other <= queue; other++) {
        matters |= slope_is_free(network, other);
    }
    uint8_t *power = &weights[queue->link].powers[priority_of(queue)];
    matters &= *power < MOST_POWER;
    *power += matters;
    return matters;
}

/* The rate while the gate is open, as slopes are stated. */
static int64_t need_of(const Network *network, const Queue *queue) {
    if (queue->is_shaped && !slope_is_free(network, queue)) {
        return queue->idle_slope;
    }
    Wide open = max64(queue->gate.open, 1);
    Wide need = ((Wide)queue->rate * queue->gate.cycle + open - 1) / open;
    return need < MAX_RATE ? round_up((int64_t)need, SLOPE_UNIT) : MAX_RATE;
}

/* What guard bands leave of the rate while the gate is open. */
static int64_t capacity_for(const Network *network, const Queue *queue) {
    return (int64_t)((Wide)queue_line_rate(network, queue) * queue->usable.open /
                     max64(queue->gate.open, 1));
}

/* What the spec's slopes leave of the rate, whether or not flows use them. */
static int64_t unreserved(const Link *link) {
    int64_t left = link->rate;
    for (unsigned priority = 0; link->idle_slopes && priority < PRIORITY_COUNT; priority++) {
        left -= link->idle_slopes[priority];
    }
    return left;
}

/* Where needs pass the rate, higher classes come first, and each other one keeps 1 bit/s. */
static void share_out(Classes port, const SlopeWeights *weights) {
    int64_t spare = capacity_for(port.network, port.end - 1);
    int64_t total_weight = 1;
    for (const Queue *queue = port.top; queue < port.end; queue++) {
        spare -= need_of(port.network, queue);
        total_weight += INT64_C(1) << weights->powers[priority_of(queue)];
    }
    int64_t left = unreserved(&port.network->problem->links[port.top->link]);
    for (Queue *queue = port.top; queue < port.end; queue++) {
        if (slope_is_free(port.network, queue)) {
            int64_t share = (max64(spare, 0) / total_weight) << weights->powers[priority_of(queue)];
            int64_t wanted = need_of(port.network, queue) + share - share % SLOPE_UNIT;
            queue->idle_slope = max64(0, min64(wanted, left - (port.end - queue - 1)));
            left -= queue->idle_slope;
        }
    }
}

static bool still_serve(Classes port, const int64_t *slopes) {
    int64_t left = unreserved(&port.network->problem->links[port.top->link]);
    int64_t taken = 0;
    for (const Queue *queue = port.top; queue < port.end; queue++) {
        int64_t slope = need_of(port.network, queue);
        if (slope_is_free(port.network, queue)) {
            if (slopes[priority_of(queue)] < slope || slopes[priority_of(queue)] > left) {
                return false;
            }
            slope = slopes[priority_of(queue)];
            left -= slope;
        }
        taken += slope;
        if (taken > capacity_for(port.network, queue)) {
            return false;
        }
    }
    return true;
}

static PlanShapers choose_on(Classes port, const SlopeWeights *weights, const int64_t *old) {
    bool is_plain = memcmp(weights, &(SlopeWeights){{0}}, sizeof *weights) == 0;
    bool keeps = old && is_plain && still_serve(port, old);
    share_out(port, weights);
    PlanShapers shapers = {.link = port.top->link};
    for (Queue *queue = port.top; queue < port.end; queue++) {
        if (keeps && slope_is_free(port.network, queue)) {
            queue->idle_slope = old[priority_of(queue)];
        }
        /* The plan states what was asked for, and bounds take what the device makes of that. */
        const Link *link = &port.network->problem->links[queue->link];
        bool is_given = queue->is_shaped && !slope_is_free(port.network, queue);
        shapers.idle_slopes[priority_of(queue)] =
            is_given ? link->idle_slopes[priority_of(queue)] : queue->idle_slope;
        queue->idle_slope = device_slope(link, queue->idle_slope);
    }
    return shapers;
}

static bool has_shaper(Classes port) {
    bool has = false;
    for (const Queue *queue = port.top; queue < port.end; queue++) {
        has |= queue->is_shaped;
    }
    return has;
}

void slopes_choose(Network *network, const SlopeWeights *weights, const Plan *old, Plan *plan,
                   Arena *arena) {
    uint32_t link_count = network->problem->link_count;
    const int64_t **before = MEM_ARRAY(const int64_t *, link_count);
    for (uint32_t i = 0; old && i < old->shaper_count; i++) {
        if (old->shapers[i].link < link_count) {
            before[old->shapers[i].link] = old->shapers[i].idle_slopes;
        }
    }
    plan->shapers = ARENA_ARRAY(arena, PlanShapers, network->queue_count);
    plan->shaper_count = 0;
    for (Queue *top = network->queues; top < network->queues + network->queue_count;) {
        Classes port = classes_at(network, top);
        if (has_shaper(port)) {
            plan->shapers[plan->shaper_count++] =
                choose_on(port, &weights[top->link], before[top->link]);
        }
        top = port.end;
    }
    free((void *)before);
}
