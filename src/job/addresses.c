#include "job/addresses.h"

#include "base/text.h"
#include "calculus/network/bounds.h"
#include "plan/address_book.h"
#include "plan/codes.h"
#include "plan/identity.h"
#include "plan/tree.h"
#include "unscheduled/routes.h"

#include <assert.h>

enum { MOST_ROUTES_TRIED = 64 };

/* The flows that share, and their routes. */
typedef struct {
    const Problem *problem;
    IdList flows;
    Split scheduled;
    Router *router; /* of that part */
    Routes unscheduled;
    Arena arena;
} Sharers;

/* Returns false, with nothing to release, if there are none. */
static bool sharers_find(const Problem *problem, Sharers *sharers) {
    *sharers = (Sharers){.problem = problem};
    sharers->flows = address_sharers(problem, NULL, &sharers->arena);
    if (sharers->flows.count == 0) {
        arena_free(&sharers->arena);
        return false;
    }
    sharers->scheduled = split_scheduled(problem, &sharers->arena);
    sharers->router = router_new(sharers->scheduled.part, &sharers->arena);
    sharers->unscheduled = routes_new(problem, &sharers->arena);
    return true;
}

static void sharers_free(Sharers *sharers) {
    router_free(sharers->router);
    routes_free(&sharers->unscheduled);
    arena_free(&sharers->arena);
}

/* Turns `flow` into its number in the router that it returns. */
static Router *router_of(const Sharers *sharers, FlowId *flow) {
    bool has_windows = flow_needs_windows(&sharers->problem->flows[*flow]);
    *flow = split_find(has_windows ? &sharers->scheduled : &sharers->unscheduled.split, *flow);
    return has_windows ? sharers->router : sharers->unscheduled.router;
}

static Trees candidate(Sharers *sharers, FlowId flow, uint32_t rank) {
    Router *router = router_of(sharers, &flow);
    return trees_of_route(router_candidate(router, flow, rank), &sharers->arena);
}

/* Whether it is proved that each of the flow's VLANs has only one tree. Copies on free routes may
 * swap their trees, which changes nothing only if they have one VLAN. */
static bool has_one_way(const Sharers *sharers, FlowId id) {
    const Flow *flow = &sharers->problem->flows[id];
    for (uint32_t copy = 1; copy < flow->redundancy && !flow->fixed_paths; copy++) {
        if (!flow->vlans || flow->vlans[copy] != flow->vlans[0]) {
            return false;
        }
    }
    Router *router = router_of(sharers, &id);
    return router_lists_all_trees(router, id, 1);
}

static FlowId first_with_a_choice(const Sharers *sharers) {
    for (uint32_t i = 0; i < sharers->flows.count; i++) {
        FlowId flow = sharers->flows.ids[i];
        if (sharers->problem->flows[flow].route.count == 0 && !has_one_way(sharers, flow)) {
            return flow;
        }
    }
    return NONE;
}

static bool try_trees(const Sharers *sharers, AddressBook *book, FlowId id, Trees trees,
                      AddressClash *clash) {
    PlanFlow routed = {.flow = id, .hops = trees.hops, .hop_count = trees.hop_count};
    routed = identity_given(sharers->problem, &routed);
    return trees.hop_count > 0 && address_book_add(book, &routed, clash);
}

bool addresses_check(const Problem *problem, Diag *diag) {
    Sharers sharers;
    if (!sharers_find(problem, &sharers)) {
        return true;
    }
    AddressBook *book = address_book_new(problem);
    bool is_possible = true;
    for (uint32_t i = 0; i < sharers.flows.count; i++) {
        FlowId flow = sharers.flows.ids[i];
        Trees trees = has_one_way(&sharers, flow) ? candidate(&sharers, flow, 0) : (Trees){0};
        AddressClash clash;
        if (trees.hop_count > 0 && !try_trees(&sharers, book, flow, trees, &clash)) {
            address_report_clash(problem, &clash, diag);
            diag_help(diag, "they have no other routes: change a `mac` or `vlan`, or leave it out "
                            "to have it chosen");
            is_possible = false;
        }
    }
    address_book_free(book);
    sharers_free(&sharers);
    return is_possible;
}

void addresses_warn_of_model(const Problem *problem, Diag *diag) {
    Sharers sharers;
    if (!sharers_find(problem, &sharers)) {
        return;
    }
    FlowId flow = first_with_a_choice(&sharers);
    if (flow != NONE) {
        diag_warning(diag, W_SHARED_ADDRESS, problem->flows[flow].span,
                     "flow `%s` shares an address and VLAN, and the model does not know of that",
                     problem->flows[flow].name);
        diag_help(diag, "`decode` refuses routes on which a bridge cannot tell them apart; give "
                        "the flows a `route`");
    }
    sharers_free(&sharers);
}

/* --- Fixing routes --- */

static bool have_same_ends(const Flow *a, const Flow *b) {
    return a->source == b->source && a->redundancy == b->redundancy &&
           a->listeners.count == b->listeners.count &&
           memcmp(a->listeners.ids, b->listeners.ids, a->listeners.count * sizeof(NodeId)) == 0;
}

/* Looks for trees that the book takes: those of the flow that the last try clashed with, which may
 * be far down the candidates of a large mesh, or else a candidate. `chosen` is by flow. */
static bool choose_trees(Sharers *sharers, AddressBook *book, FlowId flow, Trees *chosen) {
    const Flow *flows = sharers->problem->flows;
    for (uint32_t rank = 0; rank < MOST_ROUTES_TRIED; rank++) {
        AddressClash clash;
        chosen[flow] = candidate(sharers, flow, rank);
        if (chosen[flow].hop_count == 0) {
            return rank == 0; /* it will be left out */
        }
        if (try_trees(sharers, book, flow, chosen[flow], &clash)) {
            return true;
        }
        FlowId other = clash.flows[0];
        if (flows[flow].route.count == 0 && other != flow &&
            (flows[flow].redundancy == 1 || !flows[other].fixed_paths) &&
            have_same_ends(&flows[flow], &flows[other]) &&
            try_trees(sharers, book, flow, chosen[other], &clash)) {
            chosen[flow] = chosen[other];
            return true;
        }
    }
    return false;
}

/* Who takes a route first. */
typedef enum { RANK_NO_CHOICE, RANK_RUNNING, RANK_OTHER, RANK_COUNT } Precedence;

/* By flow; NULL if some flow finds none. With `keeps_routes`, flows stay on those of `plan` where
 * they can. */
static const Trees *choose_all(Sharers *sharers, const Plan *plan, bool keeps_routes) {
    const Problem *problem = sharers->problem;
    const PlanFlow **held = ARENA_ARRAY(&sharers->arena, const PlanFlow *, problem->flow_count);
    for (uint32_t i = 0; i < plan_held_count(plan) && keeps_routes; i++) {
        held[plan_held_flow(plan, i)->flow] = plan_held_flow(plan, i);
    }
    Trees *chosen = ARENA_ARRAY(&sharers->arena, Trees, problem->flow_count);
    AddressBook *book = address_book_new(problem);
    bool is_found = true;
    for (Precedence turn = 0; turn < RANK_COUNT; turn++) {
        for (uint32_t i = 0; i < sharers->flows.count && is_found; i++) {
            FlowId flow = sharers->flows.ids[i];
            bool has_choice = problem->flows[flow].route.count == 0 && !has_one_way(sharers, flow);
            bool is_running = held[flow] && !held[flow]->is_new;
            if (turn != (!has_choice ? RANK_NO_CHOICE : is_running ? RANK_RUNNING : RANK_OTHER)) {
                continue;
            }
            AddressClash clash;
            chosen[flow] =
                held[flow] ? (Trees){held[flow]->hops, held[flow]->hop_count} : (Trees){0};
            is_found = try_trees(sharers, book, flow, chosen[flow], &clash) ||
                       choose_trees(sharers, book, flow, chosen);
        }
    }
    address_book_free(book);
    return is_found ? chosen : NULL;
}

/* The nodes from the talker to the end of hop `last`. */
static IdList path_up_to(const Problem *problem, Trees trees, const uint32_t *parents,
                         uint32_t last, Arena *arena) {
    uint32_t count = 1;
    for (uint32_t hop = last; hop != NONE; hop = parents[hop]) {
        count++;
    }
    NodeId *nodes = ARENA_ARRAY(arena, NodeId, count);
    for (uint32_t hop = last, at = count - 1; hop != NONE; hop = parents[hop], at--) {
        nodes[at] = problem->links[trees.hops[hop].link].to;
        nodes[at - 1] = problem->links[trees.hops[hop].link].from;
    }
    return (IdList){nodes, count};
}

static void fix_route(Flow *flow, Trees trees, PlanTrees *walker, Arena *arena) {
    const Problem *problem = walker->problem;
    const uint32_t *parents =
        plan_parents(walker, &(PlanFlow){.hops = trees.hops, .hop_count = trees.hop_count});
    uint32_t count = flow->redundancy * flow->listeners.count;
    IdList *paths = ARENA_ARRAY(arena, IdList, count);
    for (uint32_t hop = 0; hop < trees.hop_count; hop++) {
        uint32_t listener = id_list_find(flow->listeners, problem->links[trees.hops[hop].link].to);
        if (listener != NONE) {
            paths[trees.hops[hop].copy * flow->listeners.count + listener] =
                path_up_to(problem, trees, parents, hop, arena);
        }
    }
    assert(count > 0 && paths[0].count >= 2);
    flow->route = paths[0];
    flow->fixed_paths = count > 1 ? paths : NULL;
}

/* The problem with routes on which no flows clash; NULL if none are found. */
static const Problem *with_fixed_routes(Sharers *sharers, const Plan *plan, Arena *arena) {
    const Trees *chosen = choose_all(sharers, plan, true);
    chosen = chosen ? chosen : choose_all(sharers, plan, false);
    if (!chosen) {
        return NULL;
    }
    Problem *fixed = ARENA_COPY(arena, sharers->problem, 1);
    fixed->flows = ARENA_COPY(arena, fixed->flows, fixed->flow_count);
    PlanTrees walker = plan_trees_new(fixed, plan);
    for (FlowId flow = 0; flow < fixed->flow_count; flow++) {
        if (chosen[flow].hop_count > 0) {
            fix_route(&fixed->flows[flow], chosen[flow], &walker, arena);
        }
    }
    plan_trees_free(&walker);
    return fixed;
}

/* What is proved on fixed routes says nothing of the spec; what `first` proves still holds. */
static void take_proofs(const Plan *first, Plan *plan) {
    bool is_whole = plan->rejected_count == 0;
    bool is_best = first->status == PLAN_OPTIMAL && plan->objective_value == first->objective_value;
    plan->status = is_whole                           ? (is_best ? PLAN_OPTIMAL : PLAN_COMPLETE)
                   : first->status == PLAN_INFEASIBLE ? PLAN_INFEASIBLE
                                                      : PLAN_PARTIAL;
    plan->lower_bound = first->lower_bound;
    plan->utility_bound = is_whole ? 0 : first->utility_bound;
}

/* Errors are left behind, since they would be proofs on fixed routes. */
static void pass_warnings_on(const Diag *from, Diag *to) {
    bool is_warning = false;
    for (const DiagPart *part = from->parts.items; part != from->parts.items + from->parts.count;
         part++) {
        is_warning = part->kind == PART_WARNING || (is_warning && part->kind != PART_ERROR);
        if (part->kind == PART_WARNING) {
            diag_warning(to, part->code, part->span, "%s", part->message);
        } else if (is_warning && part->kind == PART_NOTE) {
            diag_note(to, part->span, "%s", part->message);
        } else if (is_warning) {
            diag_help(to, "%s", part->message);
        }
    }
}

static Plan *plan_again(const Job *job, const Problem *fixed, const Plan *first, PlanMaker *make,
                        void *context) {
    Diag own = {0};
    Job again = *job;
    again.problem = fixed;
    again.router = router_new(fixed, job->arena);
    again.diag = &own;
    Plan *plan = make(&again, context);
    if (plan) {
        take_proofs(first, plan);
        pass_warnings_on(&own, job->diag);
    }
    if (plan && plan->rejected_count > first->rejected_count) {
        uint32_t lost = plan->rejected_count - first->rejected_count;
        diag_warning(job->diag, W_SHARED_ADDRESS, NO_SPAN,
                     "the routes of flows that share an address and VLAN were fixed, and that left "
                     "out %u more flow%s",
                     lost, plural(lost));
        diag_help(job->diag, "give them other routes with `route`, or addresses of their own");
    }
    router_free(again.router);
    diag_free(&own);
    return plan;
}

Plan *addresses_plan(const Job *job, PlanMaker *make, void *context) {
    Sharers sharers;
    if (!sharers_find(job->problem, &sharers)) {
        return make(job, context);
    }
    Job first = *job;
    if (first_with_a_choice(&sharers) != NONE) {
        first.budget = budget_slice(&job->budget, budget_left(&job->budget) / 2);
    }
    Plan *plan = make(&first, context);
    AddressClash clash;
    if (plan && address_find_clash(job->problem, plan, &clash)) {
        const Problem *fixed = with_fixed_routes(&sharers, plan, job->arena);
        Plan *second = fixed ? plan_again(job, fixed, plan, make, context) : NULL;
        plan = second ? second : plan;
    }
    sharers_free(&sharers);
    return plan;
}
