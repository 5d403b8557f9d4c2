/* roles.c: what an update finds: each flow's role, and its old place in today's network. */
#include "transition/transition.h"

#include "base/text.h"
#include "net/holds.h"
#include "net/instances.h"
#include "net/ties/avoided.h"
#include "transition/join.h"
#include "transition/listeners.h"
#include "transition/old.h"
#include "verify/earlier.h"

typedef struct {
    const Problem *problem;
    const Plan *old;
    Arena *arena;
    PlanTrees trees;
    Earlier *earlier;
    Joiner joiner;
} Judge;

/* Whether the old path has the flow's fixed nodes, if it has any. */
static bool keeps_fixed_route(const Judge *judge, const Flow *flow, const PlanFlow *old) {
    bool keeps = flow->route.count == 0 || flow->route.count == old->hop_count + 1;
    for (uint32_t i = 1; keeps && i < flow->route.count; i++) {
        keeps = plan_link_ends(judge->problem, judge->old, old->hops[i - 1].link).to ==
                flow->route.ids[i];
    }
    return keeps;
}

/* Whether the old trees and phase are a start for what the spec now asks. */
static bool has_the_same_shape(const Judge *judge, const Flow *flow, const PlanFlow *old) {
    unsigned copies = 0;
    for (uint32_t i = 0; i < old->hop_count; i++) {
        copies |= 1U << old->hops[i].copy;
    }
    return plan_link_ends(judge->problem, judge->old, old->hops[0].link).from == flow->source &&
           copies == (1U << flow->redundancy) - 1 && flow->scheduling != SCHEDULED_NEVER &&
           old_has_the_same_instances(flow, old) &&
           (flow->phase == FREE_PHASE || flow->phase == plan_phase(old)) &&
           (!flow_is_path(flow) || keeps_fixed_route(judge, flow, old));
}

/* Why the flow cannot travel its old links any more, or NULL. */
static const char *link_fault(Judge *judge, const Flow *flow, const Leg *legs, uint32_t count) {
    const Problem *problem = judge->problem;
    for (const Leg *leg = legs; leg < legs + count; leg++) {
        if (leg->link >= problem->link_count) {
            LinkNames gone = plan_link_names(problem, judge->old, leg->link);
            return arena_printf(judge->arena, "the link %s%s%s -> %s is gone",
                                gone.name ? gone.name : "", gone.name ? ": " : "", gone.from,
                                gone.to);
        }
        const Constraint *barring = constraint_barring(flow, &problem->links[leg->link]);
        if (barring) {
            return arena_printf(judge->arena, "constraint `%s` keeps it off the link %s",
                                barring->name, link_label(problem, leg->link, judge->arena));
        }
        bool may_use = flow_is_path(flow) ? timing_may_use(problem, flow, leg->link)
                                          : link_scheduled_classes(&problem->links[leg->link]) > 0;
        if (!may_use || (leg->parent != NONE &&
                         !timing_may_step(problem, flow, legs[leg->parent].link, leg->link))) {
            return arena_printf(judge->arena, "the link %s can no longer carry it",
                                link_label(problem, leg->link, judge->arena));
        }
    }
    return NULL;
}

/* Where today's windows differ from the old ones, or NULL. The trees hold the order of `today`. */
static const char *timing_fault(Judge *judge, const Flow *flow, const PlanFlow *old,
                                const Placement *today) {
    for (uint32_t i = 0; i < plan_window_count(old); i++) {
        const Hop *hop = &today->route.hops[i];
        uint32_t own = i % old->hop_count;
        const PlanHop *before = &old->hops[i - own + judge->trees.order.items[own]];
        if (today->phase + hop->offset != before->start ||
            holds_length(judge->problem, flow, hop) != before->length) {
            return arena_printf(judge->arena, "its timing on the link %s has changed",
                                link_label(judge->problem, hop->link, judge->arena));
        }
    }
    return NULL;
}

/* Why the flow cannot take this placement even if it is alone, or NULL. */
static const char *placement_fault(Judge *judge, const Flow *flow, const Placement *today) {
    const Problem *problem = judge->problem;
    const Route *route = &today->route;
    if (route->latency > flow->deadline || today->phase + route->latency > flow->due) {
        return arena_printf(judge->arena, "its latency has grown to %s, past its %s",
                            show_time(route->latency).text,
                            route->latency > flow->deadline ? "deadline" : "`due`");
    }
    if (route->jitter > flow->jitter) {
        return arena_printf(judge->arena, "its jitter has grown to %s, past its bound",
                            show_time(route->jitter).text);
    }
    bool is_on_tick = true;
    for (uint32_t i = 0; problem->tick != judge->old->tick && i < route->hop_count; i++) {
        is_on_tick &= route->hops[i].offset % problem->tick == 0;
    }
    if (!is_on_tick && today->phase % problem->tick == 0) {
        return "a wait or a copy is now off the tick";
    }
    if (!timing_allows_phase(problem, flow, route, today->phase)) {
        return "its phase is now off the tick, or takes a window across the cycle's end";
    }
    return holds_are_sound(problem, flow, route) ? NULL
                                                 : "its waits or copies no longer keep the rules";
}

/* Whether the old placement, as it was, breaks something that the flow now asks for. */
static bool breaks_request(const Judge *judge, const Standing *standing, const Placement *today) {
    const Flow *flow = &judge->problem->flows[standing->old->flow];
    Nanos last = 0;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        last = max64(last, standing->arrivals[i]);
    }
    Nanos limit = min64(flow->deadline, flow->due - today->phase);
    return (today->route.latency > limit && last - today->phase > limit) ||
           (today->route.jitter > flow->jitter && standing->old->jitter > flow->jitter) ||
           today->phase < flow->release ||
           (flow->priority != FREE_PRIORITY && flow->scheduling == SCHEDULED_ALWAYS &&
            flow->priority != standing->old->priority);
}

static const char *who_joins(Judge *judge, const Flow *flow, const Nanos *arrivals) {
    uint32_t i = 0;
    while (arrivals[i] != NOT_SERVED) {
        i++;
    }
    return arena_printf(judge->arena, "the listener %s joins",
                        judge->problem->nodes[flow->listeners.ids[i]].name);
}

/* Sets `home` and `why`, and returns whether the flow itself has changed. `kept` is pruned. */
static bool find_home(Judge *judge, const PlanFlow *kept, Standing *standing) {
    const Problem *problem = judge->problem;
    const Flow *flow = &problem->flows[kept->flow];
    const Leg *legs = plan_legs(&judge->trees, kept);
    standing->why = link_fault(judge, flow, legs, kept->hop_count);
    if (standing->why) {
        return false;
    }
    bool is_whole = flow_is_path(flow) || earlier_route_holds(judge->earlier, kept);
    if (!is_whole && !standing->gains_listeners) {
        standing->why = "its route passes a host, or its copies can now keep further apart";
        return flow->route.count > 0;
    }
    Placement today = {instances_timed(problem, flow, legs, kept->hop_count,
                                       kept->period ? kept->period->messages : 1,
                                       ARENA_ARRAY(judge->arena, Hop, plan_window_count(kept))),
                       plan_phase(kept)};
    if (!instances_keep_cycle(problem, flow, &today.route)) {
        return true;
    }
    bool is_changed = breaks_request(judge, standing, &today);
    standing->why = timing_fault(judge, flow, kept, &today);
    if (standing->gains_listeners) {
        standing->why = who_joins(judge, flow, standing->arrivals);
    }
    if (!is_whole) {
        today.route = join_listeners(&judge->joiner, kept->flow, &today.route);
    }
    if (priority_in(flow_priorities(problem, flow), kept->priority)) {
        today.route.priority = kept->priority;
    } else {
        standing->why = "its priority is no longer one of `scheduled_priorities`";
    }
    const char *fault = is_placed(&today) ? placement_fault(judge, flow, &today) : NULL;
    if (!fault) {
        standing->home = today;
    } else if (!standing->gains_listeners) {
        standing->why = fault;
    }
    return is_changed;
}

static Standing judge_flow(Judge *judge, const PlanFlow *old, const PlanFlow *kept) {
    const Flow *flow = &judge->problem->flows[old->flow];
    Nanos *arrivals = ARENA_ARRAY(judge->arena, Nanos, flow->listeners.count);
    uint32_t served = plan_arrivals(&judge->trees, old, arrivals);
    Standing standing = {.role = ROLE_CHANGED, .old = old, .arrivals = arrivals};
    if (served == 0 || !has_the_same_shape(judge, flow, kept)) {
        return standing;
    }
    standing.gains_listeners = served < flow->listeners.count;
    bool is_changed = find_home(judge, kept, &standing);
    if (is_changed || !old_sends_the_same(flow, old)) {
        standing.why = NULL;
    } else {
        standing.role = standing.why ? ROLE_DISPLACED : ROLE_ACTIVE;
    }
    return standing;
}

Transition *transition_new(const Problem *problem, const Plan *old, Arena *arena) {
    Transition *transition = ARENA_NEW(arena, Transition);
    *transition = (Transition){problem, old, ARENA_ARRAY(arena, Standing, problem->flow_count),
                               in_flight_of(problem, old, arena)};
    Arena scratch = {0};
    const Plan *kept = plan_pruned(problem, old, &scratch);
    Judge judge = {problem,
                   old,
                   arena,
                   plan_trees_new(problem, old),
                   earlier_new(problem, kept),
                   {.problem = problem, .arena = arena}};
    for (uint32_t i = 0; i < old->flow_count; i++) {
        FlowId flow = old->flows[i].flow;
        if (flow != NONE) {
            transition->flows[flow] = judge_flow(&judge, &old->flows[i], &kept->flows[i]);
        }
    }
    joiner_free(&judge.joiner);
    earlier_free(judge.earlier);
    plan_trees_free(&judge.trees);
    arena_free(&scratch);
    return transition;
}
