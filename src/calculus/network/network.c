#include "calculus/network/network.h"

#include "calculus/network/feeds.h"
#include "calculus/network/port.h"
#include "calculus/network/regulators.h"
#include "net/traffic.h"

#include <assert.h>

int64_t queue_bits(const Network *network, const Queue *queue, Nanos amount) {
    return amount == UNLIMITED
               ? UNLIMITED
               : scale_up(amount, queue_line_rate(network, queue), NANOS_PER_SECOND);
}

/* Rounded down, for times that come off a bound. */
static Nanos least_time(const Link *link, int64_t bits) {
    Wide time = (Wide)bits * NANOS_PER_SECOND / link->rate;
    return time < MAX_TIME ? (Nanos)time : MAX_TIME;
}

/* From the end of a frame's gap to its last bit's arrival. */
static Nanos crossing_lag(const Problem *problem, const Link *link) {
    return link->propagation - least_time(link, problem->gap_bits);
}

Delivered visit_delivery(const Network *network, const Flow *flow, const QueueVisit *visit) {
    const Problem *problem = network->problem;
    const Link *link = &problem->links[network->queues[visit->queue].link];
    Nanos ends = problem->nodes[flow->source].send_delay + problem->nodes[link->to].receive_delay;
    Nanos frame = least_time(link, flow_least_bits(flow) + problem->preamble_bits);
    return (Delivered){ends + crossing_lag(problem, link),
                       ends + visit->earliest + frame + link->propagation};
}

static int by_link(const void *link, const void *queue) {
    return COMPARE(*(const LinkId *)link, ((const Queue *)queue)->link);
}

const Queue *network_queue(const Network *network, LinkId link, Priority priority) {
    const Queue *end = network->queues + network->queue_count;
    const Queue *queue =
        bsearch(&link, network->queues, network->queue_count, sizeof *end, by_link);
    for (queue = queue ? queue - queue->rank : end; queue < end && queue->link == link; queue++) {
        if (priority_in(queue->priorities, priority)) {
            return queue;
        }
    }
    return NULL;
}

static QueueVisit visit_on(const Problem *problem, const Flow *flow, LinkId link) {
    int64_t line_rate = problem->links[link].rate;
    QueueVisit visit = {.parent = NONE, .input = NONE, .frame = timing_slot(problem, flow, link)};
    if (flow->bucket) {
        visit.burst = max64(visit.frame, transmission_time(flow->bucket->bits, line_rate));
        visit.rate = flow->bucket->rate;
    } else {
        visit.burst = timing_burst(problem, flow, link);
        visit.cycle = flow->cycle;
        visit.rate = scale_up(visit.burst, line_rate, flow->cycle);
    }
    visit.lag = problem->nodes[flow->source].send_jitter;
    return visit;
}

/* `untimed` is the problem with a tick of 1 ns: unscheduled frames keep to no tick. */
static void follow(const Problem *untimed, const Flow *flow, LinkId in, LinkId out,
                   const QueueVisit *parent, QueueVisit *visit) {
    const Node *bridge = &untimed->nodes[untimed->links[in].to];
    Flow room;
    const Flow *shortest = flow_as_rest(flow, flow_last_bits(flow) < flow->min_size_bits, &room);
    visit->input = in;
    visit->earliest = parent->earliest + timing_least_hop(untimed, shortest, in, out);
    visit->lag =
        crossing_lag(untimed, &untimed->links[in]) + bridge->processing + bridge->processing_jitter;
}

static uint32_t *add_visits(Network *network, Arena *arena) {
    const Plan *plan = network->plan;
    Problem untimed = *network->problem;
    untimed.tick = 1;
    uint32_t *first = ARENA_ARRAY(arena, uint32_t, plan->unscheduled_count + 1);
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        first[i + 1] = first[i] + plan->unscheduled[i].hop_count;
    }
    network->visit_count = first[plan->unscheduled_count];
    network->visits = ARENA_ARRAY(arena, QueueVisit, network->visit_count);
    /* By node and copy, the hop that enters it. A flow reads only what it wrote itself. */
    uint32_t *entering = MEM_ARRAY(uint32_t, (size_t)untimed.node_count * MAX_COPIES);
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        const PlanFlow *planned = &plan->unscheduled[i];
        const Flow *flow = &untimed.flows[planned->flow];
        QueueVisit *visits = network->visits + first[i];
        for (uint32_t h = 0; h < planned->hop_count; h++) {
            const PlanHop *hop = &planned->hops[h];
            const Link *link = &untimed.links[hop->link];
            visits[h] = visit_on(&untimed, flow, hop->link);
            visits[h].flow = i;
            if (link->from != flow->source) {
                uint32_t parent = entering[(size_t)link->from * MAX_COPIES + hop->copy];
                assert(parent < h && untimed.links[planned->hops[parent].link].to == link->from);
                visits[h].parent = first[i] + parent;
                follow(&untimed, flow, planned->hops[parent].link, hop->link, &visits[parent],
                       &visits[h]);
            }
            entering[(size_t)link->to * MAX_COPIES + hop->copy] = h;
        }
    }
    free(entering);
    return first;
}

typedef struct {
    LinkId link;
    uint32_t depth; /* of its class, from the top; up to PRIORITY_COUNT if it is express */
    LinkId input;
    uint32_t visit;
} QueuePlace;

static int by_place(const void *a, const void *b) {
    const QueuePlace *one = a;
    const QueuePlace *other = b;
    if (one->link != other->link) {
        return COMPARE(one->link, other->link);
    }
    if (one->depth != other->depth) {
        return COMPARE(one->depth, other->depth);
    }
    return one->input != other->input ? COMPARE(one->input, other->input)
                                      : COMPARE(one->visit, other->visit);
}

static bool is_express(const Problem *problem, LinkId link, const ClassMap *map,
                       Priority priority) {
    return problem->links[link].preemption &&
           priority_in(gates_express(problem, link, map), priority);
}

static QueuePlace *sorted_places(const Network *network, const Gates *gates) {
    QueuePlace *places = MEM_ARRAY(QueuePlace, network->visit_count);
    ClassMap *maps = MEM_ARRAY(ClassMap, network->problem->link_count);
    for (uint32_t id = 0; id < network->visit_count; id++) {
        const QueueVisit *visit = &network->visits[id];
        const PlanFlow *planned = &network->plan->unscheduled[visit->flow];
        LinkId link = planned->hops[id - network->first_visit[visit->flow]].link;
        if (maps[link].count == 0) {
            maps[link] = gates_classes(gates, link);
        }
        uint32_t depth = PRIORITY_COUNT - (uint32_t)maps[link].of_priority[planned->priority];
        depth +=
            is_express(network->problem, link, &maps[link], planned->priority) ? 0 : PRIORITY_COUNT;
        places[id] = (QueuePlace){link, depth, visit->input, id};
    }
    free(maps);
    qsort(places, network->visit_count, sizeof *places, by_place);
    return places;
}

static bool starts_queue(const QueuePlace *places, uint32_t index) {
    return index == 0 || places[index].link != places[index - 1].link ||
           places[index].depth != places[index - 1].depth;
}

static void admit(const Network *network, Queue *queue, const QueueVisit *visit) {
    const PlanFlow *planned = &network->plan->unscheduled[visit->flow];
    const Problem *problem = network->problem;
    const Flow *flow = &problem->flows[planned->flow];
    queue->visits.count++;
    queue->priorities |= (PrioritySet)(1U << planned->priority);
    queue->rate = capped_add(queue->rate, visit->rate);
    queue->largest = max64(queue->largest, visit->frame);
    int64_t bits = flow_least_bits(flow) + problem->preamble_bits + problem->gap_bits;
    queue->smallest = min64(queue->smallest, least_time(&problem->links[queue->link], bits));
}

static void add_queues(Network *network, const Gates *gates, Arena *arena) {
    QueuePlace *places = sorted_places(network, gates);
    size_t count = 0;
    for (uint32_t i = 0; i < network->visit_count; i++) {
        count += starts_queue(places, i);
    }
    network->queues = ARENA_ARRAY(arena, Queue, count);
    uint32_t *members = ARENA_ARRAY(arena, uint32_t, network->visit_count);
    for (uint32_t i = 0; i < network->visit_count; i++) {
        if (starts_queue(places, i)) {
            Queue *queue = &network->queues[network->queue_count++];
            bool is_below = i > 0 && places[i - 1].link == places[i].link;
            *queue = (Queue){.link = places[i].link,
                             .rank = is_below ? queue[-1].rank + 1 : 0,
                             .is_express = places[i].depth <= PRIORITY_COUNT,
                             .visits = {members + i, 0},
                             .smallest = UNLIMITED};
        }
        QueueVisit *visit = &network->visits[places[i].visit];
        members[i] = places[i].visit;
        visit->queue = network->queue_count - 1;
        admit(network, &network->queues[visit->queue], visit);
    }
    free(places);
}

Network *network_new(const Problem *problem, const Plan *plan, const GateOptions *options,
                     Arena *arena) {
    Network *network = ARENA_NEW(arena, Network);
    *network = (Network){.problem = problem, .plan = plan, .queues = ARENA_NEW(arena, Queue)};
    if (plan->unscheduled_count > 0) {
        network->first_visit = add_visits(network, arena);
        Gates gates = gates_index(problem, plan, arena);
        add_queues(network, &gates, arena);
        regulators_describe(network);
        ports_describe(network, &gates, options, arena);
        feeds_describe(network, arena);
    }
    return network;
}
