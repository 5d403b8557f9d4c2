#include "plan/transition/old.h"

#include "plan/transition/codes.h"

#define LATEST_TIME (INT64_C(1) << 61)

static bool leads_to(const Problem *problem, const Plan *old, LinkId in, LinkId out) {
    if (in < problem->link_count && out < problem->link_count) {
        return problem->links[in].to == problem->links[out].from;
    }
    const char *arrival = plan_link_names(problem, old, in).to;
    return strcmp(arrival, plan_link_names(problem, old, out).from) == 0;
}

static const char *hop_fault(const Problem *problem, const Plan *old, const PlanFlow *flow,
                             uint32_t index) {
    const PlanHop *hop = &flow->hops[index];
    if (hop->length < 1 || hop->length > flow->cycle) {
        return "a window is empty or longer than the cycle";
    }
    if (hop->start < 0 || hop->start > LATEST_TIME || hop->start % old->tick != 0) {
        return "a start is out of range or off the tick";
    }
    if (index == 0) {
        return hop->start + hop->length > flow->cycle ? "it is sent past the end of its cycle"
                                                      : NULL;
    }
    if (!leads_to(problem, old, hop[-1].link, hop->link)) {
        return "its hops do not join up";
    }
    return hop->start <= hop[-1].start ? "a hop starts no later than the one before it" : NULL;
}

/* `visitors` holds the last flow that left each node. */
static bool has_loop(const Problem *problem, const PlanFlow *flow, const PlanFlow **visitors) {
    for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
        if (hop->link < problem->link_count) {
            const Link *link = &problem->links[hop->link];
            visitors[link->from] = flow;
            if (visitors[link->to] == flow) {
                return true;
            }
        }
    }
    return false;
}

static const char *flow_fault(const Problem *problem, const Plan *old, const PlanFlow *flow,
                              const PlanFlow **visitors) {
    if (flow->cycle < 1 || flow->cycle > MAX_TIME || flow->cycle % old->tick != 0) {
        return "its cycle is out of range or off the tick";
    }
    if (flow->hop_count == 0) {
        return "it has no hops";
    }
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const char *fault = hop_fault(problem, old, flow, i);
        if (fault) {
            return fault;
        }
    }
    if (has_loop(problem, flow, visitors)) {
        return "its route has a loop";
    }
    Nanos travel = flow->hops[flow->hop_count - 1].start - flow->hops[0].start;
    return flow->latency <= travel || flow->latency > LATEST_TIME
               ? "its latency does not fit its hops"
               : NULL;
}

static int64_t count_in_flight(const Plan *old) {
    int64_t count = 0;
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
            count = capped_add(count, (hop->start + old_window(old, hop) - 1) / flow->cycle);
        }
    }
    return count;
}

static bool flows_are_sound(const Problem *problem, const Plan *old, Span file, Diag *diag) {
    Arena arena = {0};
    StrMap seen = {0};
    const PlanFlow **visitors = ARENA_ARRAY(&arena, const PlanFlow *, problem->node_count);
    const char *fault = NULL;
    for (uint32_t i = 0; i < old->flow_count && !fault; i++) {
        const PlanFlow *flow = &old->flows[i];
        fault = strmap_add(&seen, &arena, flow->name, strlen(flow->name), i) != NONE
                    ? "it is listed twice"
                    : flow_fault(problem, old, flow, visitors);
        if (fault) {
            diag_error(diag, E_OLD_PLAN_UNSOUND, file, "no network can run the old plan's `%s`: %s",
                       flow->name, fault);
            diag_help(diag, "give --from the plan file as `solve` or `update` wrote it");
        }
    }
    arena_free(&arena);
    return !fault;
}

bool old_plan_is_sound(const Problem *problem, const Plan *old, Diag *diag) {
    Span file = old->source ? span_of_file(old->source) : NO_SPAN;
    if (old->tick < 1 || old->tick > MAX_TIME) {
        diag_error(diag, E_OLD_PLAN_UNSOUND, file, "the old plan's tick is out of range");
        return false;
    }
    if (!flows_are_sound(problem, old, file, diag)) {
        return false;
    }
    if (count_in_flight(old) > MAX_FRAMES_IN_FLIGHT) {
        diag_error(diag, E_TOO_MANY_IN_FLIGHT, file,
                   "the old plan has more than %d frames in flight", MAX_FRAMES_IN_FLIGHT);
        diag_help(diag, "stop the flows whose latency spans the most cycles, and plan anew");
        return false;
    }
    return true;
}
