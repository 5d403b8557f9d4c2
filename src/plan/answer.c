/* answer.c: from an engine's answer to a plan, and back. */
#include "plan/plan.h"

#include "net/holds.h"
#include "net/instances.h"
#include "net/metric.h"
#include "plan/ties.h"
#include "plan/tree.h"

static bool time_frames_alike(const Problem *problem, LinkId a, LinkId b) {
    return problem->links[a].rate == problem->links[b].rate &&
           problem->links[a].margin == problem->links[b].margin &&
           timing_clearance(problem, a) == timing_clearance(problem, b);
}

/* `hops` may be the room of the route's own. */
static void lay_out_hops(const Problem *problem, const Flow *flow, const Placement *placement,
                         PlanHop *hops) {
    const Route *route = &placement->route;
    Nanos idle = 0; /* the end of the window that the length leaves out */
    for (uint32_t i = 0; i < route->hop_count; i++) {
        Hop hop = route->hops[i];
        if (i == 0 || route->messages || !time_frames_alike(problem, hops[i - 1].link, hop.link)) {
            idle = hop.window - holds_length(problem, flow, &hop);
        }
        PlanHop planned = {hop.link, hop.copy, hop.waits, placement->phase + hop.offset,
                           hop.window - idle};
        memcpy(&hops[i], &planned, sizeof planned);
    }
}

static Nanos *ready_times(const Problem *problem, const Flow *flow, const Route *route,
                          Arena *arena) {
    if (!route_has_waits(route)) {
        return NULL;
    }
    Nanos *ready_after = ARENA_ARRAY(arena, Nanos, route->hop_count);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        if (hop->waits && hop->back) {
            Flow room;
            ready_after[i] = timing_least_hop(problem, flow_as_rest(flow, hop->is_rest, &room),
                                              hop_parent(hop)->link, hop->link);
        }
    }
    return ready_after;
}

PlanListener *plan_listeners(const Problem *problem, const Flow *flow, const Route *route,
                             Arena *arena) {
    IdList nodes = flow->listeners;
    PlanListener *listeners = ARENA_ARRAY(arena, PlanListener, nodes.count);
    for (uint32_t i = 0; i < nodes.count; i++) {
        listeners[i].name = problem->nodes[nodes.ids[i]].name;
        listeners[i].node = nodes.ids[i];
    }
    if (nodes.count == 1) {
        listeners->latency = route->latency;
        listeners->jitter = route->jitter;
        return listeners;
    }
    for (uint32_t i = 0; i < route_tree_size(flow, route); i++) {
        uint32_t at = id_list_find(nodes, problem->links[route->hops[i].link].to);
        if (at != NONE) {
            Delivery delivery = instances_delivery(problem, flow, route, i);
            PlanListener *listener = &listeners[at];
            listener->latency = max64(listener->latency, delivery.latest);
            listener->jitter = max64(listener->jitter, delivery.jitter);
        }
    }
    return listeners;
}

static PlanFlow lay_out(const Problem *problem, FlowId id, const Placement *placement,
                        PlanHop *hops, Arena *arena) {
    const Flow *flow = &problem->flows[id];
    const Route *route = &placement->route;
    PlanFlow planned = {.name = flow->name,
                        .flow = id,
                        .priority = VERSION_1_PRIORITY,
                        .cycle = flow->cycle,
                        .latency = route->latency,
                        .hops = hops,
                        .hop_count = route_tree_size(flow, route),
                        .size_bits = flow->size_bits,
                        .duration = flow->duration,
                        .frames = flow->frames};
    if (problem->version > 1) {
        planned.priority = route->priority;
        planned.jitter = route->jitter;
        planned.listeners = plan_listeners(problem, flow, route, arena);
        planned.listener_count = flow->listeners.count;
        planned.ready_after = ready_times(problem, flow, route, arena);
        planned.min_size_bits = flow->min_size_bits < flow->size_bits ? flow->min_size_bits : 0;
    }
    if (flow_last_bits(flow) < flow->size_bits) {
        planned.last_size_bits = flow_last_bits(flow);
    }
    if (route->messages) {
        PlanPeriod period = {route_period(flow, route), placement->phase, route->messages,
                             route_instance_count(flow, route)};
        planned.period = ARENA_COPY(arena, &period, 1);
    }
    lay_out_hops(problem, flow, placement, hops);
    return planned;
}

static const char *reason_for(const Answer *answer, FlowId flow) {
    if (answer->reasons && answer->reasons[flow]) {
        return answer->reasons[flow];
    }
    switch (answer->proof) {
    case PROOF_INFEASIBLE:
        return "no plan holds every flow";
    case PROOF_INFEASIBLE_ON_PATHS:
        return "no plan on the candidate paths holds every flow";
    default:
        return "no free route and phase was found for it";
    }
}

static PlanStatus status_of(const Plan *plan, Proof proof) {
    if (proof == PROOF_INFEASIBLE) {
        return PLAN_INFEASIBLE;
    }
    if (plan_rejects_any(plan)) {
        return PLAN_PARTIAL;
    }
    bool is_best = proof == PROOF_OPTIMAL || plan->objective_value == plan->lower_bound;
    /* A sum that has stuck at the end of 64 bits compares with nothing. */
    bool has_value = plan->objective != OBJECTIVE_NONE && plan->objective_value < UNLIMITED;
    return has_value && is_best ? PLAN_OPTIMAL : PLAN_COMPLETE;
}

void plan_conclude(Plan *plan, const Answer *answer) {
    plan->utility_bound = plan->rejected_count > 0 ? answer->utility_bound : 0;
    plan->status = status_of(plan, answer->proof);
    if (plan->status == PLAN_OPTIMAL) {
        plan->lower_bound = max64(plan->lower_bound, plan->objective_value);
    }
}

static Plan *make_plan(const Problem *problem, const Answer *answer, bool reuses_hops,
                       Arena *arena) {
    _Static_assert(sizeof(PlanHop) <= sizeof(Hop), "a plan's hops fit the room of a route's");
    uint32_t placed = answer_placed_count(problem, answer);
    Plan *plan = ARENA_NEW(arena, Plan);
    plan->version = problem->version;
    plan->tick = problem->tick;
    plan->sync_error = problem->sync_error;
    plan->flows = ARENA_ARRAY(arena, PlanFlow, placed);
    plan->rejected = ARENA_ARRAY(arena, Rejection, problem->flow_count - placed);
    plan->objective = problem->objective;
    if (plan->objective != OBJECTIVE_NONE) {
        plan->objective_value = answer_objective(problem, answer);
        plan->lower_bound = answer->lower_bound;
    }
    plan_lay_out_ties(problem, answer, NULL, plan, arena);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Placement *placement = &answer->placements[id];
        if (is_placed(placement)) {
            PlanHop *hops = reuses_hops ? (PlanHop *)placement->route.hops
                                        : ARENA_ARRAY(arena, PlanHop, placement->route.hop_count);
            plan->flows[plan->flow_count++] = lay_out(problem, id, placement, hops, arena);
        } else {
            plan->rejected[plan->rejected_count++] = (Rejection){
                .name = problem->flows[id].name, .flow = id, .reason = reason_for(answer, id)};
        }
    }
    plan_conclude(plan, answer);
    return plan;
}

Plan *plan_from_answer(const Problem *problem, const Answer *answer, Arena *arena) {
    return make_plan(problem, answer, false, arena);
}

Plan *plan_take_answer(const Problem *problem, Answer *answer, Arena *arena) {
    Plan *plan = make_plan(problem, answer, true, arena);
    *answer = (Answer){0};
    return plan;
}

static Placement placement_of(PlanTrees *trees, const PlanFlow *planned, Arena *arena) {
    enum { BACK_MASK = (1 << 24) - 1, COPY_MASK = (1 << 6) - 1 };
    const Problem *problem = trees->problem;
    const Leg *legs = plan_legs(trees, planned);
    Hop *hops = ARENA_ARRAY(arena, Hop, plan_window_count(planned));
    Nanos phase = plan_phase(planned);
    if (planned->period) {
        Route route = instances_timed(problem, &problem->flows[planned->flow], legs,
                                      planned->hop_count, planned->period->messages, hops);
        route.priority = planned->priority;
        return (Placement){route, phase};
    }
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        const PlanHop *hop = &planned->hops[trees->order.items[i]];
        Nanos held = hop->length + timing_clearance(problem, hop->link);
        hops[i] = (Hop){.link = hop->link,
                        .back = (legs[i].parent == NONE ? 0 : i - legs[i].parent) & BACK_MASK,
                        .copy = legs[i].copy & COPY_MASK,
                        .waits = hop->waits,
                        .offset = hop->start - phase,
                        .window = round_up(held, problem->tick)};
    }
    Route route = {hops, planned->hop_count, planned->priority,
                   0,    planned->latency,   planned->jitter};
    if (trees->plan->version < problem->version) { /* the plan states no jitter */
        const Flow *flow = &problem->flows[planned->flow];
        route.jitter = timing_tree_into(problem, flow, legs, route.hop_count, hops).jitter;
    }
    return (Placement){route, phase};
}

Answer plan_to_answer(const Problem *problem, const Plan *plan, Arena *arena) {
    Answer answer = answer_empty(problem, arena);
    PlanTrees trees = plan_trees_new(problem, plan);
    for (const PlanFlow *planned = plan->flows; planned < plan->flows + plan->flow_count;
         planned++) {
        answer.placements[planned->flow] = placement_of(&trees, planned, arena);
    }
    plan_trees_free(&trees);
    plan_recall_tasks(problem, plan, &answer);
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        answer.reasons[plan->rejected[i].flow] = plan->rejected[i].reason;
    }
    return answer;
}
