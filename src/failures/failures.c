/* failures.c: the plan's routes tell which flows stop, and the topology which of them have no way
 * left. Only where some flow has one is an update tried. */
#include "failures/failures.h"

#include "base/heap.h"
#include "failures/replan.h"
#include "net/route/exposure.h"
#include "plan/tree.h"

/* What an update costs for each hop of the plan and each link, in links searched. */
enum { WORK_OF_A_HOP = 40 };

typedef VEC(AffectedFlow) AffectedFlows;

typedef struct {
    const Job *job;
    int64_t work; /* that is left */
    PlanTrees trees;
    AffectedFlows *affected; /* by component */
    VEC(Leg) legs;
    IdVec vital;
    VEC(int64_t) cuts; /* of the flow in hand: the component above a listener that it cuts off */
} Survey;

static bool may_spend(Survey *survey, int64_t work) {
    if (work > survey->work || budget_spent(&survey->job->budget)) {
        return false;
    }
    survey->work -= work;
    return true;
}

/* The flow in hand is the last on each list that has it. */
static AffectedFlow *mark_affected(Survey *survey, ComponentId component, FlowId flow) {
    AffectedFlows *list = &survey->affected[component];
    if (list->count == 0 || list->items[list->count - 1].flow != flow) {
        VEC_PUSH(list, (AffectedFlow){.flow = flow, .fate = FATE_ARRIVES});
    }
    return &list->items[list->count - 1];
}

static void lose(AffectedFlow *affected, const char *reason) {
    affected->fate = FATE_LOST;
    affected->reason = reason;
}

static void follow_routes(Survey *survey, const PlanFlow *planned) {
    const Problem *problem = survey->job->problem;
    const uint32_t *parents = plan_parents(&survey->trees, planned);
    survey->legs.count = 0;
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        LinkId link = planned->hops[i].link;
        VEC_PUSH(&survey->legs, (Leg){.link = link, .parent = parents[i]});
        mark_affected(survey, component_of_link(problem, link), planned->flow);
        if (parents[i] != NONE) {
            mark_affected(survey, problem->links[link].from, planned->flow);
        }
    }
    components_vital(problem, &problem->flows[planned->flow], survey->legs.items,
                     planned->hop_count, &survey->vital);
    for (size_t i = 0; i < survey->vital.count; i++) {
        mark_affected(survey, survey->vital.items[i], planned->flow)->fate = FATE_UNDECIDED;
    }
}

static bool has_parallel(const Problem *problem, LinkId link) {
    IdList out = problem->nodes[problem->links[link].from].out;
    bool found = false;
    for (uint32_t i = 0; i < out.count; i++) {
        found |= out.ids[i] != link && problem->links[out.ids[i]].to == problem->links[link].to;
    }
    return found;
}

/* A fixed route can change only to a parallel link. */
static void hold_to_route(Survey *survey, const PlanFlow *planned) {
    const Problem *problem = survey->job->problem;
    for (const Leg *leg = survey->legs.items; leg < survey->legs.items + planned->hop_count;
         leg++) {
        ComponentId crossed[] = {
            has_parallel(problem, leg->link) ? NONE : component_of_link(problem, leg->link),
            leg->parent == NONE ? NONE : problem->links[leg->link].from};
        for (size_t i = 0; i < COUNT_OF(crossed); i++) {
            AffectedFlow *affected =
                crossed[i] == NONE ? NULL : mark_affected(survey, crossed[i], planned->flow);
            if (affected && affected->fate == FATE_UNDECIDED) {
                lose(affected, "its route is fixed");
            }
        }
    }
}

static void add_cut(Survey *survey, ComponentId component, NodeId listener) {
    VEC_PUSH(&survey->cuts, (int64_t)component << 32 | listener);
}

static void find_cuts(Survey *survey, const Flow *flow) {
    const Problem *problem = survey->job->problem;
    Arena scratch = {0};
    survey->cuts.count = 0;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        NodeId listener = flow->listeners.ids[i];
        if (problem->nodes[listener].is_bridge) {
            add_cut(survey, listener, listener);
        }
        if (!may_spend(survey, problem->link_count)) {
            continue;
        }
        Exposure exposure = exposure_find(problem, flow->source, listener, &scratch);
        for (uint32_t k = 0; k < exposure.bridges.count; k++) {
            add_cut(survey, exposure.bridges.ids[k], listener);
        }
        for (uint32_t k = 0; k < exposure.links.count; k++) {
            add_cut(survey, component_of_link(problem, exposure.links.ids[k]), listener);
        }
    }
    arena_free(&scratch);
    VEC_SORT(&survey->cuts, compare_int64);
}

static void lose_listeners(Survey *survey, FlowId id) {
    const int64_t *cuts = survey->cuts.items;
    for (size_t first = 0, end = 0; first < survey->cuts.count; first = end) {
        while (end < survey->cuts.count && cuts[end] >> 32 == cuts[first] >> 32) {
            end++;
        }
        NodeId *listeners = ARENA_ARRAY(survey->job->arena, NodeId, end - first);
        for (size_t i = first; i < end; i++) {
            listeners[i - first] = (NodeId)cuts[i];
        }
        AffectedFlow *affected = mark_affected(survey, (ComponentId)(cuts[first] >> 32), id);
        affected->cut_off = (IdList){listeners, (uint32_t)(end - first)};
        lose(affected, affected->cut_off.count == survey->job->problem->flows[id].listeners.count
                           ? "no path is left"
                           : "no path is left to some listeners");
    }
}

static void survey_flow(Survey *survey, const PlanFlow *planned) {
    const Problem *problem = survey->job->problem;
    const Flow *flow = &problem->flows[planned->flow];
    follow_routes(survey, planned);
    if (flow->route.count > 0) {
        hold_to_route(survey, planned);
    }
    find_cuts(survey, flow);
    lose_listeners(survey, planned->flow);
    if (problem->nodes[flow->source].is_bridge) {
        AffectedFlow *affected = mark_affected(survey, flow->source, planned->flow);
        affected->cut_off = flow->listeners;
        lose(affected, "it is the talker that fails");
    }
}

static void survey_flows(Survey *survey, const Plan *plan) {
    const Problem *problem = survey->job->problem;
    const PlanFlow **by_id = MEM_ARRAY(const PlanFlow *, problem->flow_count);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        by_id[plan_held_flow(plan, i)->flow] = plan_held_flow(plan, i);
    }
    survey->trees = plan_trees_new(problem, plan);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (by_id[flow]) {
            survey_flow(survey, by_id[flow]);
        }
    }
    plan_trees_free(&survey->trees);
    VEC_FREE(&survey->legs);
    VEC_FREE(&survey->vital);
    VEC_FREE(&survey->cuts);
    free((void *)by_id);
}

static void count_fates(Failure *failure) {
    memset(failure->counts, 0, sizeof failure->counts);
    for (uint32_t i = 0; i < failure->count; i++) {
        failure->counts[failure->affected[i].fate]++;
    }
}

static void list_failures(Survey *survey, Failures *all) {
    const Problem *problem = all->problem;
    Arena *arena = survey->job->arena;
    all->failures = ARENA_ARRAY(arena, Failure, component_id_count(problem));
    for (ComponentId id = 0; id < component_id_count(problem); id++) {
        AffectedFlows *list = &survey->affected[id];
        if (component_is_cable(problem, id)
                ? component_of_link(problem, id - problem->node_count) == id
                : problem->nodes[id].is_bridge) {
            Failure *failure = &all->failures[all->count++];
            failure->component = id;
            failure->affected = list->count ? ARENA_COPY(arena, list->items, list->count) : NULL;
            failure->count = (uint32_t)list->count;
            count_fates(failure);
        }
        VEC_FREE(list);
    }
}

/* The failures that stop most flows go first. */
static void try_updates(Survey *survey, Failures *all) {
    Heap order = {0};
    for (uint32_t i = 0; i < all->count; i++) {
        if (all->failures[i].counts[FATE_UNDECIDED] > 0) {
            heap_push(&order, (HeapItem){-(int64_t)all->failures[i].counts[FATE_UNDECIDED], i, i});
        }
    }
    int64_t work = WORK_OF_A_HOP * (plan_hop_count(all->plan) + all->problem->link_count);
    while (order.count > 0 && may_spend(survey, work)) {
        Failure *failure = &all->failures[heap_pop(&order).id];
        failure_replan(survey->job, all->plan, failure);
        count_fates(failure);
    }
    VEC_FREE(&order);
}

int64_t plan_hop_count(const Plan *plan) {
    int64_t count = 0;
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        count += plan_held_flow(plan, i)->hop_count;
    }
    return count;
}

Failures failures_find(const Job *job, const Plan *plan, int64_t work) {
    Failures all = {.problem = job->problem, .plan = plan};
    Survey survey = {.job = job,
                     .work = work,
                     .affected = MEM_ARRAY(AffectedFlows, component_id_count(job->problem))};
    survey_flows(&survey, plan);
    list_failures(&survey, &all);
    free(survey.affected);
    try_updates(&survey, &all);
    return all;
}

uint32_t failures_with(const Failures *failures, Fate fate) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < failures->count; i++) {
        count += failures->failures[i].counts[fate] > 0;
    }
    return count;
}
