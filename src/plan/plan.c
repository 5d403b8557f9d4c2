#include "plan/plan.h"

#include "net/metric.h"

const char *plan_status_name(PlanStatus status) {
    static const char *const names[] = {"complete", "optimal", "partial", "infeasible"};
    return names[status];
}

LinkNames plan_link_names(const Problem *problem, const Plan *plan, LinkId link) {
    if (link >= problem->link_count) {
        return plan->unknown_links[link - problem->link_count];
    }
    const Link *wire = &problem->links[link];
    return (LinkNames){problem->nodes[wire->from].name, problem->nodes[wire->to].name, wire->name};
}

static PlanFlow lay_out(const Problem *problem, FlowId id, const Placement *placement,
                        Arena *arena) {
    const Flow *flow = &problem->flows[id];
    const Route *route = &placement->route;
    PlanHop *hops = ARENA_ARRAY(arena, PlanHop, route->hop_count);
    int64_t rate = -1; /* the length depends on nothing else of a link */
    Nanos length = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        LinkId link = route->hops[i].link;
        if (problem->links[link].rate != rate) {
            rate = problem->links[link].rate;
            length = timing_length(problem, flow, link);
        }
        hops[i] = (PlanHop){
            .link = link, .start = placement->phase + route->hops[i].offset, .length = length};
    }
    return (PlanFlow){.name = flow->name,
                      .flow = id,
                      .cycle = flow->cycle,
                      .latency = route->latency,
                      .jitter = route->jitter,
                      .priority = route->priority,
                      .hops = hops,
                      .hop_count = route->hop_count,
                      .size_bits = flow->size_bits,
                      .duration = flow->duration,
                      .frames = flow->frames};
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
    if (plan->rejected_count > 0) {
        return PLAN_PARTIAL;
    }
    bool is_best = proof == PROOF_OPTIMAL || plan->objective_value == plan->lower_bound;
    /* A sum that has stuck at the end of 64 bits compares with nothing. */
    bool has_value = plan->objective != OBJECTIVE_NONE && plan->objective_value < UNLIMITED;
    return has_value && is_best ? PLAN_OPTIMAL : PLAN_COMPLETE;
}

Plan *plan_from_answer(const Problem *problem, const Answer *answer, Arena *arena) {
    uint32_t placed = answer_placed_count(problem, answer);
    Plan *plan = ARENA_NEW(arena, Plan);
    plan->version = problem->version;
    plan->tick = problem->tick;
    plan->flows = ARENA_ARRAY(arena, PlanFlow, placed);
    plan->rejected = ARENA_ARRAY(arena, Rejection, problem->flow_count - placed);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        if (is_placed(&answer->placements[id])) {
            plan->flows[plan->flow_count++] = lay_out(problem, id, &answer->placements[id], arena);
        } else {
            plan->rejected[plan->rejected_count++] = (Rejection){
                .name = problem->flows[id].name, .flow = id, .reason = reason_for(answer, id)};
        }
    }
    plan->objective = problem->objective;
    if (plan->objective != OBJECTIVE_NONE) {
        plan->objective_value = answer_objective(problem, answer);
        plan->lower_bound = answer->lower_bound;
    }
    plan->status = status_of(plan, answer->proof);
    if (plan->status == PLAN_OPTIMAL) {
        plan->lower_bound = max64(plan->lower_bound, plan->objective_value);
    }
    return plan;
}

Answer plan_to_answer(const Problem *problem, const Plan *plan, Arena *arena) {
    Answer answer = answer_empty(problem, arena);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const PlanFlow *planned = &plan->flows[i];
        Nanos phase = planned->hops[0].start;
        Hop *hops = ARENA_ARRAY(arena, Hop, planned->hop_count);
        for (uint32_t h = 0; h < planned->hop_count; h++) {
            const PlanHop *hop = &planned->hops[h];
            hops[h] = (Hop){.link = hop->link,
                            .back = h > 0,
                            .offset = hop->start - phase,
                            .window = round_up(hop->length, problem->tick)};
        }
        answer.placements[planned->flow] = (Placement){
            {hops, planned->hop_count, planned->priority, planned->latency, planned->jitter},
            phase};
    }
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        answer.reasons[plan->rejected[i].flow] = plan->rejected[i].reason;
    }
    return answer;
}
