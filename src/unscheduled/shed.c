/* shed.c: a plan holds only flows that are proved. Those furthest from a proof go first, a few at a
 * time, since that may cure the others. Then each gets a second chance. */
#include "base/heap.h"
#include "calculus/network/reasons.h"
#include "unscheduled/steps.h"

enum {
    PARTS = 4, /* a round leaves out this part of those that are not proved */
    MOST_EVICTIONS = 8,
};

static const char *own_fault(const Planner *planner, const Bounds *bounds, const FlowBound *bound) {
    Arena *arena = planner->job->arena;
    return arena_printf(arena, "%s: %s", flow_fault_text(bound, arena),
                        flow_cause_text(bounds, bound, arena));
}

static const char *harm_to(const Planner *planner, const FlowBound *bound) {
    Arena *arena = planner->job->arena;
    return arena_printf(arena, "it would cost `%s` its proof: %s", bound->flow->name,
                        flow_fault_text(bound, arena));
}

static void leave_out(Proposal *proposal, FlowId flow, const char *reason) {
    proposal->is_queued[flow] = false;
    proposal->answer.placements[flow] = (Placement){0};
    proposal->answer.reasons[flow] = reason;
}

static bool is_running(const Planner *planner, FlowId flow) {
    return planner->is_running && planner->is_running[flow];
}

/* By link, a running flow that crosses it and is not proved; and after the links, any such flow. */
static const FlowBound **find_victims(const Planner *planner) {
    const Proposal *best = planner->best;
    uint32_t link_count = planner->job->problem->link_count;
    const FlowBound **victims = MEM_ARRAY(const FlowBound *, link_count + 1);
    for (uint32_t i = 0; i < best->bounds.count; i++) {
        const PlanFlow *flow = &best->plan->unscheduled[i];
        if (best->bounds.flows[i].verdict != VERDICT_PROVED && is_running(planner, flow->flow)) {
            victims[link_count] = &best->bounds.flows[i];
            for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
                victims[flow->hops[hop].link] = victims[link_count];
            }
        }
    }
    return victims;
}

/* Leaves out the requests that meet a victim, or else all. Returns whether there were any. */
static bool shed_requests(const Planner *planner, Proposal *next) {
    const Plan *plan = planner->best->plan;
    const FlowBound **victims = find_victims(planner);
    const FlowBound *any = victims[planner->job->problem->link_count];
    bool has_shed = false;
    for (int takes_all = 0; any && takes_all <= 1 && !has_shed; takes_all++) {
        for (uint32_t i = 0; i < plan_held_count(plan); i++) {
            const PlanFlow *flow = plan_held_flow(plan, i);
            const FlowBound *victim = takes_all ? any : NULL;
            for (uint32_t hop = 0; hop < flow->hop_count && !victim; hop++) {
                victim = victims[flow->hops[hop].link];
            }
            if (victim && !is_running(planner, flow->flow)) {
                leave_out(next, flow->flow, harm_to(planner, victim));
                has_shed = true;
            }
        }
    }
    free((void *)victims);
    return has_shed;
}

static void shed_unproved(const Planner *planner, Proposal *next, bool takes_all) {
    const Proposal *best = planner->best;
    IdVec unproved = proposal_unproved(best);
    size_t count = takes_all ? unproved.count : (unproved.count + PARTS - 1) / PARTS;
    for (size_t i = 0; i < count; i++) {
        const FlowBound *bound = &best->bounds.flows[unproved.items[i]];
        leave_out(next, proposal_flow(best, bound), own_fault(planner, &best->bounds, bound));
    }
    VEC_FREE(&unproved);
}

/* The flow itself if it is not proved, else the first that is not; NULL if all are. */
static const FlowBound *first_fault(const Proposal *proposal, FlowId flow) {
    const FlowBound *first = NULL;
    for (uint32_t i = 0; i < proposal->bounds.count; i++) {
        const FlowBound *bound = &proposal->bounds.flows[i];
        if (bound->verdict != VERDICT_PROVED &&
            (!first || proposal_flow(proposal, bound) == flow)) {
            first = bound;
        }
    }
    return first;
}

/* The largest flow worth less than `worth` among those that cause the fault, or suffer it. */
static FlowId find_lesser(const Planner *planner, const Proposal *proposal, const FlowBound *fault,
                          int64_t worth) {
    const Network *network = proposal->bounds.network;
    const Queue *culprit = bounds_culprit(&proposal->bounds, fault);
    FlowId lesser = proposal_flow(proposal, fault);
    if (fault->flow->utility < worth && !is_running(planner, lesser)) {
        return lesser;
    }
    Nanos largest = 0;
    for (const Queue *queue = culprit - culprit->rank; queue <= culprit; queue++) {
        for (uint32_t i = 0; i < queue->visits.count; i++) {
            const QueueVisit *visit = &network->visits[queue->visits.ids[i]];
            FlowId flow = proposal->plan->unscheduled[visit->flow].flow;
            if (visit->burst > largest && network->problem->flows[flow].utility < worth &&
                !is_running(planner, flow)) {
                largest = visit->burst;
                lesser = flow;
            }
        }
    }
    return largest > 0 ? lesser : NONE;
}

/* The same among the flows with windows on the port that costs most: the one that takes most time.
 */
static FlowId find_lesser_window(const Planner *planner, const Proposal *proposal,
                                 const FlowBound *fault, int64_t worth) {
    LinkId link = bounds_culprit(&proposal->bounds, fault)->link;
    const Problem *problem = planner->job->problem;
    FlowId lesser = NONE;
    Nanos window = 0;
    Nanos cycle = 1;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        const Route *route = &proposal->answer.placements[id].route;
        bool may_go = flow->utility < worth && !planner->is_fixed[id] && !is_running(planner, id);
        for (uint32_t i = 0; may_go && i < route->hop_count; i++) {
            const Hop *hop = &route->hops[i];
            if (hop->link == link && (Wide)hop->window * cycle > (Wide)window * flow->cycle) {
                lesser = id;
                window = hop->window;
                cycle = flow->cycle;
            }
        }
    }
    return lesser;
}

/* Leaves out flows that are worth less than `flow` together, while some flow is not proved. Takes
 * over the judged proposal, and returns another. */
static Proposal *evict_for(Planner *planner, Proposal *proposal, FlowId flow) {
    const Flow *flows = planner->job->problem->flows;
    int64_t worth = flows[flow].utility;
    for (int round = 0; round < MOST_EVICTIONS && proposal->bounds.unproved > 0; round++) {
        const FlowBound *fault = first_fault(proposal, flow);
        FlowId lesser = find_lesser(planner, proposal, fault, worth);
        lesser = lesser == NONE ? find_lesser_window(planner, proposal, fault, worth) : lesser;
        if (lesser == NONE) {
            break;
        }
        worth -= flows[lesser].utility;
        Proposal *next = proposal_copy(planner, proposal);
        if (is_placed(&next->answer.placements[lesser])) {
            proposal_changes_windows(next);
        }
        leave_out(next, lesser,
                  arena_printf(planner->job->arena, "it gives way to `%s`, whose utility is higher",
                               flows[flow].name));
        proposal_free(proposal);
        proposal = next;
        if (!proposal_try(planner, proposal)) {
            break;
        }
    }
    return proposal;
}

/* Takes the flow back as it was in `full`, if all can then be proved. */
static void readmit(Planner *planner, const Proposal *full, FlowId flow) {
    Proposal *next = proposal_copy(planner, planner->best);
    next->is_queued[flow] = full->is_queued[flow];
    next->answer.placements[flow] = full->answer.placements[flow];
    if (!proposal_try(planner, next)) {
        proposal_free(next);
        return;
    }
    const FlowBound *fault = first_fault(next, flow);
    if (fault) {
        bool is_own = proposal_flow(next, fault) == flow;
        planner->best->answer.reasons[flow] =
            is_own ? own_fault(planner, &next->bounds, fault) : harm_to(planner, fault);
    }
    next = evict_for(planner, next, flow);
    if (next->bounds.unproved == 0) {
        planner_adopt(planner, next);
    } else {
        proposal_free(next);
    }
}

static bool holds(const Proposal *proposal, FlowId flow) {
    return proposal->is_queued[flow] || is_placed(&proposal->answer.placements[flow]);
}

static void readmit_all(Planner *planner, const Proposal *full) {
    const Problem *problem = planner->job->problem;
    Heap waiting = {0};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (holds(full, flow) && !holds(planner->best, flow)) {
            int64_t claim = is_running(planner, flow) ? UNLIMITED : problem->flows[flow].utility;
            heap_push(&waiting, (HeapItem){-claim, flow, flow});
        }
    }
    for (int64_t start = planner->work; waiting.count > 0 && planner_may_go_on(planner, start);) {
        readmit(planner, full, heap_pop(&waiting).id);
    }
    VEC_FREE(&waiting);
    Plan *plan = planner->best->plan;
    for (Rejection *out = plan->rejected; out < plan->rejected + plan->rejected_count; out++) {
        out->reason =
            holds(full, out->flow) ? planner->best->answer.reasons[out->flow] : out->reason;
    }
}

void step_shed(Planner *planner) {
    if (planner->best->bounds.unproved == 0) {
        return;
    }
    Proposal *full = proposal_copy(planner, planner->best);
    for (int64_t start = planner->work; planner->best->bounds.unproved > 0;) {
        Proposal *next = proposal_copy(planner, planner->best);
        if (!shed_requests(planner, next)) {
            shed_unproved(planner, next, !planner_may_go_on(planner, start));
        }
        proposal_judge(planner, next);
        planner_adopt(planner, next);
    }
    readmit_all(planner, full);
    proposal_free(full);
}
