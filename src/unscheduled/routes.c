#include "unscheduled/routes.h"

#include "calculus/network/bounds.h"
#include "net/check/check.h"
#include "net/device.h"
#include "net/ties/part.h"
#include "verify/verify.h"

static Link *ungated_links(const Problem *whole, Arena *arena) {
    Link *links = ARENA_COPY(arena, whole->links, whole->link_count);
    for (Link *link = links; link < links + whole->link_count; link++) {
        link->queues = PRIORITY_COUNT;
        link->credit_shaped = link->asynchronous_shaped = 0;
        link->idle_slopes = NULL;
        link->schedule = NONE;
        link->max_gate_entries = link->max_gate_openings = link->max_gate_cycle = UNLIMITED;
        link->metric_limit = UNLIMITED;
        link->gate_step = 1;
        link->free_gap = 0;
        device_lift_limits(link);
    }
    return links;
}

/* One frame, sent so rarely that it is in no other's way. */
static void ease(Flow *flow) {
    flow->scheduling = SCHEDULED_ALWAYS;
    flow->priority = FREE_PRIORITY;
    flow->cycle = MAX_TIME;
    flow->frames = 1;
    flow->traffic = NULL;
    flow->bucket = NULL;
    flow->jitter = UNLIMITED;
    flow->max_wait = 0;
    flow->metric_count = 0;
}

Routes routes_new(const Problem *whole, Arena *arena) {
    FlowId *ids = ARENA_ARRAY(arena, FlowId, whole->flow_count);
    IdList flows = {ids, 0};
    for (FlowId flow = 0; flow < whole->flow_count; flow++) {
        if (!flow_needs_windows(&whole->flows[flow])) {
            ids[flows.count++] = flow;
        }
    }
    Problem *part = problem_with_flows(whole, flows, arena);
    part->tick = 1;
    part->sync_error = 0;
    part->wrap = true;
    part->scheduled_priorities = 1U << (PRIORITY_COUNT - 1);
    part->objective = OBJECTIVE_NONE;
    part->ties = NULL;
    part->links = ungated_links(whole, arena);
    for (FlowId flow = 0; flow < flows.count; flow++) {
        ease(&part->flows[flow]);
    }
    return (Routes){{whole, part, flows}, router_new(part, arena), arena};
}

void routes_free(Routes *routes) {
    router_free(routes->router);
}

bool trees_are_same(Trees a, Trees b) {
    bool same = a.hop_count == b.hop_count;
    for (uint32_t i = 0; same && i < a.hop_count; i++) {
        same = a.hops[i].link == b.hops[i].link;
    }
    return same;
}

Trees trees_of_route(const Route *route, Arena *arena) {
    uint32_t count = route ? route->hop_count : 0;
    PlanHop *hops = ARENA_ARRAY(arena, PlanHop, count);
    for (uint32_t i = 0; i < count; i++) {
        hops[i] = (PlanHop){.link = route->hops[i].link, .copy = route->hops[i].copy};
    }
    return (Trees){hops, count};
}

Trees routes_quickest(Routes *routes, FlowId flow) {
    return trees_of_route(router_candidate(routes->router, split_find(&routes->split, flow), 0),
                          routes->arena);
}

Trees routes_priced(Routes *routes, FlowId flow, const int64_t *link_prices) {
    Arena scratch = {0};
    FlowId id = split_find(&routes->split, flow);
    Trees trees =
        trees_of_route(router_priced(routes->router, id, link_prices, &scratch), routes->arena);
    arena_free(&scratch);
    return trees;
}

/* Asks the verifier about the routes alone, with the constraints on them. */
static bool are_valid(const Routes *routes, const PlanFlow *stated, uint32_t count) {
    Arena arena = {0};
    FlowId *ids = ARENA_ARRAY(&arena, FlowId, count);
    PlanFlow *flows = ARENA_ARRAY(&arena, PlanFlow, count);
    for (uint32_t i = 0; i < count; i++) {
        ids[i] = stated[i].flow;
        flows[i] = (PlanFlow){.name = stated[i].name,
                              .flow = i,
                              .priority = routes->split.whole->flows[ids[i]].priority,
                              .hops = stated[i].hops,
                              .hop_count = stated[i].hop_count};
    }
    const Problem *whole = routes->split.whole;
    TieChoice no_tasks = {.tasks = ARENA_ARRAY(&arena, bool, problem_ties(whole)->task_count)};
    Problem *problem = problem_with_parts(whole, (IdList){ids, count}, no_tasks, &arena);
    problem->links = routes->split.part->links;
    problem->objective = OBJECTIVE_NONE;
    Plan plan = {.version = problem->version,
                 .tick = problem->tick,
                 .sync_error = problem->sync_error,
                 .unscheduled = flows,
                 .unscheduled_count = count};
    Diag unheard = {0};
    bool is_valid = verify_plan(problem, &plan, &unheard);
    diag_free(&unheard);
    arena_free(&arena);
    return is_valid;
}

/* Halving finds the few that a change has broken in few calls. */
static void keep_valid(const Routes *routes, const PlanFlow *stated, uint32_t count, Trees *trees) {
    if (are_valid(routes, stated, count)) {
        for (uint32_t i = 0; i < count; i++) {
            trees[stated[i].flow] = (Trees){stated[i].hops, stated[i].hop_count};
        }
    } else if (count > 1) {
        keep_valid(routes, stated, count / 2, trees);
        keep_valid(routes, stated + count / 2, count - count / 2, trees);
    }
}

static bool has_known_links(const Problem *problem, const PlanFlow *flow) {
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        if (flow->hops[i].link >= problem->link_count) {
            return false;
        }
    }
    return true;
}

void routes_of_plan(const Routes *routes, const Plan *old, Trees *trees) {
    PlanFlow *stated = MEM_ARRAY(PlanFlow, old->unscheduled_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < old->unscheduled_count; i++) {
        const PlanFlow *flow = &old->unscheduled[i];
        if (split_find(&routes->split, flow->flow) != NONE &&
            has_known_links(routes->split.whole, flow)) {
            stated[count++] = *flow;
        }
    }
    keep_valid(routes, stated, count, trees);
    free(stated);
}

bool routes_check(Routes *routes, const Budget *budget, const char **reasons, Diag *diag) {
    const Split *split = &routes->split;
    const char **found = ARENA_ARRAY(routes->arena, const char *, split->flows.count);
    bool is_possible =
        check_problem(split->part, routes->router, budget, diag, found, routes->arena);
    for (FlowId flow = 0; reasons && flow < split->flows.count; flow++) {
        reasons[split->flows.ids[flow]] = found[flow];
    }
    return is_possible;
}
