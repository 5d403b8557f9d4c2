#include "calculus/network/port.h"

/* IEEE 802.3br: the longest frame that cannot be cut, and the checksum that a cut adds. Each has a
 * preamble and a gap too. */
enum { UNCUT_BITS = 123 * 8, CHECKSUM_BITS = 4 * 8, USUAL_OVERHEAD_BITS = 20 * 8 };

/* Limits on the horizon up to which steps are followed. */
enum { MOST_STEPS = 4096, MOST_GATE_WORK = 1 << 24 };
#define LONGEST_REACH (INT64_C(1) << 39)

/* A spec without preamble and gap has them in its sizes, but a piece of a frame still needs them.
 */
static Nanos piece_time(const Problem *problem, const Link *port, int64_t bits) {
    int64_t overhead = max64(USUAL_OVERHEAD_BITS, problem->preamble_bits + problem->gap_bits);
    return transmission_time(bits + overhead, port->rate);
}

/* False if the port has no list. All unscheduled classes share one gate. */
static bool find_gate(const Gates *gates, LinkId link, const GateOptions *options, Arena *arena,
                      Pattern *gate) {
    Arena scratch = {0};
    Diag unheard = {0};
    const GateList *list = gates_list(gates, link, options, &scratch, &unheard);
    Schedule schedule =
        list ? gates_schedule(list, list->others, &scratch) : (Schedule){.cycle = 1};
    *gate = pattern_of(&schedule, arena);
    bool has_list = list != NULL;
    diag_free(&unheard);
    arena_free(&scratch);
    return has_list;
}

/* Whether a lower frame may start before a closing though the queue or one above it has a frame,
 * and go on after the opening. It needs the least piece, so theirs must be one that cannot be cut.
 */
static bool may_be_overtaken(const Problem *problem, const Queue *queue) {
    const Link *port = &problem->links[queue->link];
    int64_t longest_whole = UNCUT_BITS + problem->preamble_bits + problem->gap_bits;
    bool has_whole_frame = false;
    for (const Queue *other = queue - queue->rank; other <= queue; other++) {
        has_whole_frame |=
            other->is_express || other->smallest <= transmission_time(longest_whole, port->rate);
    }
    return has_whole_frame &&
           queue->blocking - port->margin > transmission_time(longest_whole, port->rate);
}

/* A port that may preempt still may hold a whole frame back, so its guard band covers both. What is
 * lost after each opening counts as if it were lost before the closing, which only shifts the gate.
 */
static void add_gate(const Network *network, Queue *queue, Nanos largest, Arena *arena) {
    const Problem *problem = network->problem;
    const Link *port = &problem->links[queue->link];
    bool is_gated = queue->gate.count > 0;
    bool is_below_express = (queue - queue->rank)->is_express;
    queue->is_preempted = port->preemption && !queue->is_express && (is_gated || is_below_express);
    queue->guard = largest + port->margin;
    if (queue->is_preempted) {
        queue->cut_cost = piece_time(problem, port, CHECKSUM_BITS);
        queue->guard += max64(0, piece_time(problem, port, UNCUT_BITS) - largest);
        queue->guard += queue->cut_cost;
        queue->guard += may_be_overtaken(problem, queue) ? queue->blocking - port->margin : 0;
    }
    queue->slip = is_gated ? network->problem->sync_error : 0;
    bool is_as_above = queue->rank > 0 && queue[-1].guard == queue->guard; /* so its curve is too */
    queue->usable =
        is_as_above ? queue[-1].usable : pattern_guarded(&queue->gate, queue->guard, arena);
    if (queue->usable.open == 0) {
        queue->defect = FAILURE_NO_OPENING;
    } else if (queue->is_shaped) {
        queue->guard_bands = pattern_of_guard_bands(&queue->gate, queue->guard, arena);
        queue->closings = pattern_of_closings(&queue->gate, arena);
    }
}

/* An express frame waits only for the part of a preemptable one that cannot be cut. */
static void add_blocking(const Problem *problem, Queue *top, uint32_t count) {
    const Link *port = &problem->links[top->link];
    int64_t unlisted = port->best_effort_bits + problem->preamble_bits + problem->gap_bits;
    Nanos lower = port->best_effort_bits ? transmission_time(unlisted, port->rate) : 0;
    for (uint32_t i = count; i-- > 0;) {
        if (top[i].is_express && (i + 1 == count || !top[i + 1].is_express)) {
            lower = min64(lower, piece_time(problem, port, UNCUT_BITS));
        }
        top[i].blocking = lower + port->margin;
        lower = max64(lower, top[i].largest);
    }
}

static void describe_port(const Network *network, const Gates *gates, const GateOptions *options,
                          Queue *top, uint32_t count, Arena *arena) {
    const Link *port = &network->problem->links[top->link];
    ClassMap classes = gates_classes(gates, top->link);
    uint8_t unlisted = classes.of_priority[problem_unlisted_priority(network->problem)];
    Pattern gate;
    bool has_list = find_gate(gates, top->link, options, arena, &gate);
    Nanos overrun = transmission_time(network->problem->gap_bits, port->rate) + port->margin;
    Pattern sending = pattern_widened(&gate, overrun, arena);
    add_blocking(network->problem, top, count);
    Nanos largest = 0;
    for (Queue *queue = top; queue < top + count; queue++) {
        queue->gate = gate;
        queue->sending = sending;
        queue->is_shaped = (queue->priorities & port->credit_shaped & classes.leaders) != 0;
        largest = max64(largest, queue->largest);
        add_gate(network, queue, largest, arena);
        if (!has_list) {
            queue->defect = FAILURE_NO_LIST;
        } else if (port->best_effort_bits > 0 && !queue->defect &&
                   classes.of_priority[priority_highest(queue->priorities)] <= unlisted) {
            queue->defect = FAILURE_UNLISTED_TRAFFIC;
        }
    }
}

/* How often something happens in LONGEST_REACH. */
static Wide frequency(size_t count, Nanos cycle) {
    return cycle ? (Wide)count * LONGEST_REACH / cycle : 0;
}

static Wide gate_load(const Pattern *gate) {
    Wide closings = frequency(gate->count, gate->cycle);
    Wide by_work = closings * (Wide)gate->count / (MOST_GATE_WORK / MOST_STEPS);
    return closings > by_work ? closings : by_work;
}

/* The steps in LONGEST_REACH of the queue's arrivals, those of the shapers before it included. */
static Wide arrival_load(const Network *network, const Queue *queue) {
    Wide load = 0;
    LinkId input = NONE;
    for (uint32_t i = 0; i < queue->visits.count; i++) {
        const QueueVisit *visit = &network->visits[queue->visits.ids[i]];
        load += frequency(1, visit->cycle);
        if (visit->input != input && visit->input != NONE) {
            const Queue *before = &network->queues[network->visits[visit->parent].queue];
            load += before->is_shaped ? gate_load(&before->gate) : 0;
        }
        input = visit->input;
    }
    return load;
}

static void add_reaches(Network *network) {
    Wide load = 0;
    int64_t most = 0;
    for (Queue *queue = network->queues; queue < network->queues + network->queue_count; queue++) {
        if (queue->rank == 0) {
            load = gate_load(&queue->gate);
            most = MOST_STEPS;
        }
        load += arrival_load(network, queue);
        most += queue->visits.count;
        queue->reach = LONGEST_REACH;
        for (Wide steps = load; steps > most && queue->reach > 1; steps /= 2) {
            queue->reach /= 2;
        }
    }
}

static void add_slopes(Network *network) {
    const Plan *plan = network->plan;
    const int64_t **slopes = MEM_ARRAY(const int64_t *, network->problem->link_count);
    for (uint32_t i = 0; i < plan->shaper_count; i++) {
        slopes[plan->shapers[i].link] = plan->shapers[i].idle_slopes;
    }
    for (Queue *queue = network->queues; queue < network->queues + network->queue_count; queue++) {
        Priority priority = priority_highest(queue->priorities);
        const int64_t *given = network->problem->links[queue->link].idle_slopes;
        const int64_t *stated = given && given[priority] ? given : slopes[queue->link];
        queue->idle_slope =
            queue->is_shaped && stated
                ? device_slope(&network->problem->links[queue->link], stated[priority])
                : 0;
    }
    free(slopes);
}

void ports_describe(Network *network, const Gates *gates, const GateOptions *options,
                    Arena *arena) {
    for (uint32_t first = 0, count = 1; first < network->queue_count; first += count) {
        Queue *top = &network->queues[first];
        count = 1;
        while (first + count < network->queue_count && top[count].rank > 0) {
            count++;
        }
        describe_port(network, gates, options, top, count, arena);
    }
    add_slopes(network);
    add_reaches(network);
}
