/* critical_path.c: a longest path, with one addition for unequal cycles. The runs of a last step
 * with cycle L fall on every multiple of gcd(C, L) within the cycle C of an earlier step. So one of
 * them reads a result of that step which has waited at least C - gcd(C, L). */
#include "net/ties/critical_path.h"

#define NO_WAY INT64_C(-1)

static bool is_on_tick(const Problem *problem, Cycle cycle) {
    return cycle.count == 1 && cycle.span % problem->tick == 0;
}

Nanos critical_lead(const Problem *problem, const Chain *chain, const CriticalPath *path,
                    uint32_t precedence) {
    const Precedence *link = &chain->precedences[precedence];
    Nanos lead = path->lengths[precedence] + precedence_delay(link);
    bool is_rounded = link->after != NONE && is_on_tick(problem, chain->steps[link->after].cycle) &&
                      is_on_tick(problem, chain->steps[link->before].cycle);
    return is_rounded ? round_up(lead, problem->tick) : lead;
}

/* Towards the last steps that have `cycle`, or all if it is NULL. */
static void find_tails(const Problem *problem, const Chain *chain, const CriticalPath *path,
                       const Cycle *cycle, Nanos *tails) {
    for (uint32_t step = 0; step < chain->step_count; step++) {
        tails[step] = NO_WAY;
    }
    for (uint32_t i = chain->precedence_count; i-- > 0;) {
        const Precedence *link = &chain->precedences[i];
        bool may_end = !cycle || cycle_equal(*cycle, chain->steps[link->before].cycle);
        Nanos rest = link->after != NONE ? tails[link->after] : may_end ? 0 : NO_WAY;
        if (rest != NO_WAY) {
            Nanos way = rest + critical_lead(problem, chain, path, i);
            tails[link->before] = max64(tails[link->before], way);
        }
    }
}

static Nanos least_staleness(Cycle cycle, Cycle reader) {
    return max64(0, cycles_floor(cycle, 1) - cycles_ceil(cycle_gcd(cycle, reader), 1));
}

static void raise_floor(const Problem *problem, const Chain *chain, Cycle last, Nanos *tails,
                        CriticalPath *path) {
    find_tails(problem, chain, path, &last, tails);
    for (uint32_t step = 0; step < chain->step_count; step++) {
        Nanos stale = least_staleness(chain->steps[step].cycle, last);
        if (tails[step] != NO_WAY && path->heads[step] + stale + tails[step] > path->floor) {
            path->floor = path->heads[step] + stale + tails[step];
            path->slow_step = step;
            path->stale = stale;
            path->last_cycle = last;
        }
    }
}

static void find_floor(const Problem *problem, const Chain *chain, CriticalPath *path,
                       Arena *arena) {
    Nanos *heads = ARENA_ARRAY(arena, Nanos, 2 * (size_t)chain->step_count);
    Nanos *tails = heads + chain->step_count;
    path->heads = heads;
    path->tails = tails;
    Cycle last = {0};
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *link = &chain->precedences[i];
        if (link->after != NONE) {
            Nanos way = heads[link->before] + critical_lead(problem, chain, path, i);
            heads[link->after] = max64(heads[link->after], way);
        } else if (!cycle_equal(last, chain->steps[link->before].cycle)) {
            enum { MOST_WORK = 10000000 };
            bool is_affordable = (int64_t)(chain->precedence_count - i) * i < MOST_WORK;
            if (is_affordable || path->floor == 0) {
                last = chain->steps[link->before].cycle;
                raise_floor(problem, chain, last, tails, path);
            }
        }
    }
    find_tails(problem, chain, path, NULL, tails);
}

/* The way of a multicast flow to the one listener that a precedence is about, or NONE. */
static uint32_t listener_of(const Problem *problem, const Chain *chain, const Precedence *link) {
    const ChainStep *step = &chain->steps[link->before];
    if (step->is_task || link->node == NONE || problem->flows[step->id].listeners.count == 1) {
        return NONE;
    }
    IdList listeners = problem->flows[step->id].listeners;
    const NodeId *found =
        bsearch(&link->node, listeners.ids, listeners.count, sizeof(NodeId), compare_ids);
    return (uint32_t)(found - listeners.ids);
}

/* Such ways as the flows of a problem, in the order of the chains and their precedences. */
static Problem problem_of_branches(const Problem *problem, Arena *arena) {
    VEC(Flow) flows = {0};
    for (ChainId id = 0; id < problem->ties->chain_count; id++) {
        const Chain *chain = &problem->ties->chains[id];
        for (uint32_t i = 0; i < chain->precedence_count; i++) {
            const Precedence *link = &chain->precedences[i];
            uint32_t listener = listener_of(problem, chain, link);
            if (listener != NONE) {
                const Flow *flow = &problem->flows[chain->steps[link->before].id];
                VEC_PUSH(&flows, flow_branch(flow, 0, listener));
            }
        }
    }
    Problem branches = *problem;
    branches.flows = ARENA_COPY(arena, flows.items, flows.count);
    branches.flow_count = (uint32_t)flows.count;
    branches.ties = NULL;
    VEC_FREE(&flows);
    return branches;
}

const CriticalPath *critical_paths(const Problem *problem, Router *router, Arena *arena) {
    const Ties *ties = problem->ties;
    CriticalPath *paths = ARENA_ARRAY(arena, CriticalPath, ties->chain_count);
    Arena scratch = {0};
    Problem branches = problem_of_branches(problem, &scratch);
    Router *branch_router = branches.flow_count ? router_new(&branches, &scratch) : NULL;
    FlowId branch = 0;
    for (ChainId id = 0; id < ties->chain_count; id++) {
        const Chain *chain = &ties->chains[id];
        Nanos *lengths = ARENA_ARRAY(arena, Nanos, chain->precedence_count);
        bool has_routes = true;
        for (uint32_t i = 0; i < chain->precedence_count; i++) {
            const ChainStep *step = &chain->steps[chain->precedences[i].before];
            bool is_branch = listener_of(problem, chain, &chain->precedences[i]) != NONE;
            Nanos length = step->is_task ? ties->tasks[step->id].duration
                           : is_branch   ? router_least_latency(branch_router, branch++)
                                         : router_least_latency(router, step->id);
            has_routes &= length != UNLIMITED;
            lengths[i] = has_routes ? length + (step->is_task ? 0 : problem->sync_error) : 0;
        }
        paths[id].lengths = lengths;
        find_floor(problem, chain, &paths[id], arena);
        paths[id].floor = has_routes ? paths[id].floor : UNLIMITED;
    }
    if (branch_router) {
        router_free(branch_router);
    }
    arena_free(&scratch);
    return paths;
}

IdVec critical_precedences(const Problem *problem, const Chain *chain, const CriticalPath *path) {
    IdVec way = {0};
    uint32_t step = path->slow_step;
    for (uint32_t i = chain->precedence_count; i-- > 0;) {
        const Precedence *link = &chain->precedences[i];
        if (link->after == step &&
            path->heads[step] ==
                path->heads[link->before] + critical_lead(problem, chain, path, i)) {
            VEC_PUSH(&way, i);
            step = link->before;
        }
    }
    VEC_SORT(&way, compare_ids);
    Nanos *tails = MEM_ARRAY(Nanos, chain->step_count);
    find_tails(problem, chain, path, &path->last_cycle, tails);
    step = path->slow_step;
    for (uint32_t i = 0; i < chain->precedence_count && step != NONE; i++) {
        const Precedence *link = &chain->precedences[i];
        Nanos rest = link->after == NONE ? 0 : tails[link->after];
        if (link->before == step && rest != NO_WAY &&
            tails[step] == rest + critical_lead(problem, chain, path, i)) {
            VEC_PUSH(&way, i);
            step = link->after;
        }
    }
    free(tails);
    return way;
}

static int64_t least_value(const Problem *problem, Router *router, const CriticalPath *paths,
                           const LinearTerm *term) {
    switch (term->kind) {
    case UNKNOWN_FLOW_PHASE:
        return timing_earliest_phase(problem, &problem->flows[term->id]);
    case UNKNOWN_TASK_PHASE:
        return task_starts(problem, &problem->ties->tasks[term->id]).start;
    case UNKNOWN_FLOW_LATENCY:
        return router_least_latency(router, term->id);
    case UNKNOWN_CHAIN_LATENCY:
        return paths[term->id].floor;
    default:
        return 0;
    }
}

/* The sum's constant makes up for exactly the least that the negative terms can come to. */
int64_t linear_objective_floor(const Problem *problem, Router *router, const CriticalPath *paths) {
    const LinearSum *sum = &problem->ties->objective.sum;
    int64_t floor = 0;
    for (uint32_t i = 0; i < sum->term_count; i++) {
        const LinearTerm *term = &sum->terms[i];
        if (term->weight > 0) {
            floor = capped_add(floor,
                               capped_mul(term->weight, least_value(problem, router, paths, term)));
        }
    }
    return floor;
}
