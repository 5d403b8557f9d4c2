#include "transition/old.h"

#include "plan/tree.h"
#include "transition/codes.h"
#include "transition/in_flight.h"

#define LATEST_TIME (INT64_C(1) << 61)

typedef struct {
    PlanTrees trees;
    const PlanFlow **visitors; /* by node: the last flow that came to it */
    uint8_t *copies;           /* by node: those of that flow that did, a bit for each */
} Inspector;

static LinkEnds ends_of(const Inspector *inspector, const PlanHop *hop) {
    return plan_link_ends(inspector->trees.problem, inspector->trees.plan, hop->link);
}

static const char *hop_fault(const Inspector *inspector, const PlanFlow *flow, uint32_t index,
                             uint32_t parent) {
    const Plan *old = inspector->trees.plan;
    const PlanHop *hop = &flow->hops[index];
    if (hop->length < 1 || hop->length > flow->cycle) {
        return "a window is empty or longer than the cycle";
    }
    if (hop->start < 0 || hop->start > LATEST_TIME || floor_mod(hop->start, old->tick) != 0) {
        return "a start is out of range or off the tick";
    }
    bool is_sent = parent == NONE;
    if ((old->version == 1 && index > 0 && parent != index - 1) ||
        (is_sent && ends_of(inspector, hop).from != ends_of(inspector, flow->hops).from)) {
        return "its hops do not join up";
    }
    if (is_sent && hop->waits) {
        return "it waits at its talker";
    }
    if (is_sent) {
        return hop->start + hop->length > flow->cycle ? "it is sent past the end of its cycle"
                                                      : NULL;
    }
    /* In version 2 a start is the earliest one, rounded down. */
    return hop->start < flow->hops[parent].start + (old->version == 1)
               ? "a hop starts no later than the one before it"
               : NULL;
}

static bool has_loop(Inspector *inspector, const PlanFlow *flow) {
    NodeId talker = ends_of(inspector, flow->hops).from;
    for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
        NodeId node = ends_of(inspector, hop).to;
        unsigned seen = inspector->visitors[node] == flow ? inspector->copies[node] : 0;
        if (node == talker || seen >> hop->copy & 1) {
            return true;
        }
        inspector->visitors[node] = flow;
        inspector->copies[node] = (uint8_t)(seen | 1U << hop->copy);
    }
    return false;
}

static bool latencies_fit(const PlanFlow *flow) {
    Nanos last_start = 0;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        last_start = max64(last_start, flow->hops[i].start);
    }
    bool fit = last_start - plan_phase(flow) < flow->latency && flow->latency <= LATEST_TIME;
    for (uint32_t i = 0; i < flow->listener_count; i++) {
        fit &= 0 < flow->listeners[i].latency && flow->listeners[i].latency <= flow->latency;
    }
    return fit;
}

/* Whether each is at the end of a hop. It needs the marks of has_loop. */
static bool reaches_listeners(const Inspector *inspector, const PlanFlow *flow) {
    bool reaches = true;
    for (uint32_t i = 0; i < flow->listener_count; i++) {
        NodeId node = flow->listeners[i].node;
        reaches &= node == NONE || inspector->visitors[node] == flow;
    }
    return reaches;
}

static const char *flow_fault(Inspector *inspector, const PlanFlow *flow) {
    Nanos tick = inspector->trees.plan->tick;
    if (flow->cycle < 1 || flow->cycle > MAX_TIME || plan_period(flow) % tick != 0) {
        return "its cycle is out of range or off the tick";
    }
    if (flow->hop_count == 0) {
        return "it has no hops";
    }
    const uint32_t *parents = plan_parents(&inspector->trees, flow);
    for (uint32_t instance = 0; instance < plan_instance_count(flow); instance++) {
        PlanFlow alone = plan_instance(flow, instance);
        for (uint32_t i = 0; i < flow->hop_count; i++) {
            const char *fault = hop_fault(inspector, &alone, i, parents[i]);
            if (fault) {
                return fault;
            }
        }
    }
    if (flow->period && (flow->period->phase < 0 || flow->period->phase >= flow->cycle ||
                         flow->period->length / flow->period->messages != flow->cycle)) {
        return "its period or phase does not fit its cycle";
    }
    if (has_loop(inspector, flow)) {
        return "its route has a loop";
    }
    if (!reaches_listeners(inspector, flow)) {
        return "its hops do not reach its listeners";
    }
    return latencies_fit(flow) ? NULL : "its latency does not fit its hops";
}

static bool flows_are_sound(const Problem *problem, const Plan *old, Span file, Diag *diag) {
    Arena arena = {0};
    StrMap seen = {0};
    size_t nodes = (size_t)problem->node_count + old->unknown_node_count;
    Inspector inspector = {plan_trees_new(problem, old),
                           ARENA_ARRAY(&arena, const PlanFlow *, nodes),
                           ARENA_ARRAY(&arena, uint8_t, nodes)};
    strmap_reserve(&seen, &arena, old->flow_count);
    const char *fault = NULL;
    for (uint32_t i = 0; i < old->flow_count && !fault; i++) {
        const PlanFlow *flow = &old->flows[i];
        fault = strmap_add(&seen, &arena, flow->name, strlen(flow->name), i) != NONE
                    ? "it is listed twice"
                    : flow_fault(&inspector, flow);
        if (fault) {
            diag_error(diag, E_OLD_PLAN_UNSOUND, file, "no network can run the old plan's `%s`: %s",
                       flow->name, fault);
            diag_help(diag, "give --from the plan file as `solve` or `update` wrote it");
        }
    }
    plan_trees_free(&inspector.trees);
    arena_free(&arena);
    return !fault;
}

bool old_plan_is_sound(const Problem *problem, const Plan *old, Diag *diag) {
    Span file = old->source ? span_of_file(old->source) : NO_SPAN;
    if (old->tick < 1 || old->tick > MAX_TIME) {
        diag_error(diag, E_OLD_PLAN_UNSOUND, file, "the old plan's tick is out of range");
        return false;
    }
    if (old->sync_error < 0 || old->sync_error > MAX_TIME) {
        diag_error(diag, E_OLD_PLAN_UNSOUND, file, "the old plan's clock error is out of range");
        return false;
    }
    if (!flows_are_sound(problem, old, file, diag)) {
        return false;
    }
    if (in_flight_count(problem, old) > MAX_FRAMES_IN_FLIGHT) {
        diag_error(diag, E_TOO_MANY_IN_FLIGHT, file,
                   "the old plan has more than %d frames in flight", MAX_FRAMES_IN_FLIGHT);
        diag_help(diag, "stop the flows whose latency spans the most cycles, and plan anew");
        return false;
    }
    return true;
}

bool old_has_the_same_instances(const Flow *flow, const PlanFlow *old) {
    const PlanPeriod *period = old->period;
    if (!period) {
        return !flow_needs_instances(flow);
    }
    Cycle cycle = flow_exact_cycle(flow);
    return flow->traffic &&
           (Wide)period->length * cycle.count == (Wide)cycle.span * period->messages &&
           period->instances == (int64_t)period->messages * flow_parts(flow);
}

bool old_sends_the_same(const Flow *flow, const PlanFlow *old) {
    int64_t smallest = old->min_size_bits ? old->min_size_bits : old->size_bits;
    bool has_same_size =
        flow->size_bits == old->size_bits && flow->min_size_bits == smallest &&
        flow->duration == old->duration &&
        flow_last_bits(flow) == (old->last_size_bits ? old->last_size_bits : old->size_bits);
    return flow->cycle == old->cycle && old_has_the_same_instances(flow, old) &&
           (!old->frames || flow->frames == old->frames) &&
           (has_same_size || (!old->size_bits && !old->duration));
}
