/* roles.c: what an update finds: each flow's role, and the frames in flight. */
#include "plan/transition/transition.h"

#include "base/text.h"
#include "plan/transition/old.h"

static bool sends_the_same(const Flow *flow, const PlanFlow *old) {
    bool is_stated = old->size_bits || old->duration;
    return flow->cycle == old->cycle && (!old->frames || flow->frames == old->frames) &&
           (!is_stated || (flow->size_bits == old->size_bits && flow->duration == old->duration));
}

static bool has_node_name(const Problem *problem, NodeId node, const char *name) {
    return strcmp(problem->nodes[node].name, name) == 0;
}

/* Whether the old route has the flow's ends, and its fixed nodes if it has any. */
static bool passes_the_same_nodes(const Transition *transition, const Flow *flow,
                                  const PlanFlow *old) {
    const Problem *problem = transition->problem;
    if (flow->route.count > 0 && flow->route.count != old->hop_count + 1) {
        return false;
    }
    LinkNames link = plan_link_names(problem, transition->old, old->hops[0].link);
    bool same = has_node_name(problem, flow->source, link.from);
    for (uint32_t i = 0; i < old->hop_count && same; i++) {
        link = plan_link_names(problem, transition->old, old->hops[i].link);
        same = flow->route.count == 0 || has_node_name(problem, flow->route.ids[i + 1], link.to);
    }
    return same && has_node_name(problem, flow->destination, link.to);
}

typedef struct {
    const Transition *transition;
    Arena *arena;
    IdVec links;
} Judge;

/* Why the flow cannot travel its old links any more, or NULL. Leaves them in judge->links. */
static const char *route_fault(Judge *judge, const Flow *flow, const PlanFlow *old) {
    const Problem *problem = judge->transition->problem;
    judge->links.count = 0;
    for (uint32_t i = 0; i < old->hop_count; i++) {
        LinkId link = old->hops[i].link;
        if (link >= problem->link_count) {
            LinkNames gone = plan_link_names(problem, judge->transition->old, link);
            return arena_printf(judge->arena, "the link %s%s%s -> %s is gone",
                                gone.name ? gone.name : "", gone.name ? ": " : "", gone.from,
                                gone.to);
        }
        if (!timing_may_use(problem, flow, link) ||
            (i > 0 && !timing_may_step(problem, flow, old->hops[i - 1].link, link))) {
            return arena_printf(judge->arena, "the link %s can no longer carry it",
                                link_label(problem, link, judge->arena));
        }
        VEC_PUSH(&judge->links, link);
    }
    return NULL;
}

/* Where today's windows differ from the old ones, or NULL. */
static const char *timing_fault(Judge *judge, const Flow *flow, const PlanFlow *old,
                                const Placement *today) {
    const Problem *problem = judge->transition->problem;
    for (uint32_t i = 0; i < old->hop_count; i++) {
        const Hop *hop = &today->route.hops[i];
        if (today->phase + hop->offset != old->hops[i].start ||
            timing_length(problem, flow, hop->link) != old->hops[i].length) {
            return arena_printf(judge->arena, "its timing on the link %s has changed",
                                link_label(problem, hop->link, judge->arena));
        }
    }
    return NULL;
}

static Standing judge_flow(Judge *judge, const PlanFlow *old) {
    const Problem *problem = judge->transition->problem;
    const Flow *flow = &problem->flows[old->flow];
    Standing standing = {.role = ROLE_CHANGED, .old = old};
    Nanos phase = old->hops[0].start;
    if (!passes_the_same_nodes(judge->transition, flow, old) ||
        (flow->phase != FREE_PHASE && flow->phase != phase)) {
        return standing;
    }
    bool is_changed = !sends_the_same(flow, old);
    const char *why = route_fault(judge, flow, old);
    if (!why) {
        IdList links = {judge->links.items, old->hop_count};
        Placement today = {timing_route(problem, flow, links, judge->arena), phase};
        why = timing_fault(judge, flow, old, &today);
        if (today.route.latency > flow->deadline) {
            is_changed |= old->latency > flow->deadline;
            why = arena_printf(judge->arena, "its latency has grown to %s, past its deadline",
                               show_time(today.route.latency).text);
        } else if (!timing_allows_phase(problem, flow, &today.route, phase)) {
            why = "its phase is now off the tick, or takes a window across the cycle's end";
        } else {
            standing.home = today;
        }
    }
    if (!is_changed) {
        standing.role = why ? ROLE_DISPLACED : ROLE_ACTIVE;
        standing.why = why;
    }
    return standing;
}

/* Counts each link's frames into ends[link + 1]; or, given `frames`, stores them at ends[link]++.
 */
static void list_in_flight(const Transition *transition, uint32_t *ends, Interval *frames) {
    const Plan *old = transition->old;
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
            if (hop->link >= transition->problem->link_count) {
                continue;
            }
            Nanos window = old_window(old, hop);
            for (Nanos at = hop->start - flow->cycle; at + window > 0; at -= flow->cycle) {
                if (frames) {
                    frames[ends[hop->link]++] = (Interval){at, at + window};
                } else {
                    ends[hop->link + 1]++;
                }
            }
        }
    }
}

static void index_in_flight(Transition *transition, Arena *arena) {
    uint32_t link_count = transition->problem->link_count;
    uint32_t *first = ARENA_ARRAY(arena, uint32_t, link_count + 2);
    list_in_flight(transition, first + 1, NULL);
    for (LinkId link = 0; link < link_count; link++) {
        first[link + 2] += first[link + 1];
    }
    Interval *frames = ARENA_ARRAY(arena, Interval, first[link_count + 1]);
    list_in_flight(transition, first + 1, frames);
    transition->in_flight = frames;
    transition->first_in_flight = first;
}

/* When the flow's last frame has arrived and its windows are over. With the gap and the tick, a
 * window can outlast the arrival. */
static Nanos last_trace(const Plan *old, const PlanFlow *flow) {
    Nanos end = flow->hops[0].start + flow->latency;
    for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
        end = max64(end, hop->start + old_window(old, hop));
    }
    return end - flow->cycle;
}

Transition *transition_new(const Problem *problem, const Plan *old, Arena *arena) {
    Transition *transition = ARENA_NEW(arena, Transition);
    *transition = (Transition){.problem = problem, .old = old};
    transition->flows = ARENA_ARRAY(arena, Standing, problem->flow_count);
    Judge judge = {transition, arena, {0}};
    for (const PlanFlow *flow = old->flows; flow < old->flows + old->flow_count; flow++) {
        transition->drained = max64(transition->drained, last_trace(old, flow));
        if (flow->flow != NONE) {
            transition->flows[flow->flow] = judge_flow(&judge, flow);
        }
    }
    VEC_FREE(&judge.links);
    index_in_flight(transition, arena);
    return transition;
}
