/* enumerate.c: listener by listener, and copy by copy, a path leaves the tree at any node and goes
 * on through new nodes. Copies are interchangeable, so only those in forest_compare's order count.
 */
#include "net/route/enumerate.h"

#include "net/route/sends.h"

/* The first two bound the depth of the recursion. */
enum { MOST_BRANCHES = 64, MOST_TREE_NODES = 128, MOST_STEPS = 200000 };

typedef struct {
    Grafter *grafter;
    Forest *forest;
    size_t room; /* for further routes */
    RouteList *routes;
    Arena *arena;
    int64_t steps;
    bool has_gaps; /* something was skipped without proof */
} Enumeration;

/* One copy's way to one listener. */
typedef struct {
    uint32_t listener;
    uint32_t copy;
    Flow flow;
    Heuristic heuristic;
    Nanos limit;
} ListenerPath;

static void open_branch(Enumeration *all, uint32_t listener, uint32_t copy);

static bool must_stop(Enumeration *all) {
    bool is_spent = all->steps > MOST_STEPS || all->room == 0;
    all->has_gaps |= is_spent;
    return is_spent;
}

/* Counts the first `copies` on their way to the branch's listener; false if they clash. */
static bool count_copies(Enumeration *all, const ListenerPath *branch, uint32_t copies) {
    Grafter *grafter = all->grafter;
    bool fits = true;
    if (grafter->query.exposures) {
        sharing_begin(&grafter->sharing, branch->flow.destination,
                      &grafter->query.exposures[branch->listener]);
        for (uint32_t copy = 0; copy < copies; copy++) {
            fits &= sharing_add(&grafter->sharing, all->forest, copy);
        }
    }
    return fits;
}

static void record(Enumeration *all) {
    const Route *route = forest_route(all->forest, all->arena);
    all->steps += (int64_t)all->forest->legs.count;
    if (route) {
        VEC_PUSH(all->routes, route);
        all->room--;
    } else {
        all->has_gaps |= !sends_are_exhaustive(all->forest->flow);
    }
}

static void arrive(Enumeration *all, const ListenerPath *branch) {
    const Flow *flow = all->forest->flow;
    uint32_t copy = branch->copy;
    all->steps += (int64_t)all->forest->nodes[copy].count;
    bool is_in_order = copy == 0 || flow->fixed_paths ||
                       forest_compare(all->forest, copy - 1, copy, branch->listener + 1) <= 0;
    if (is_in_order && count_copies(all, branch, copy + 1)) {
        if (copy + 1 < flow->redundancy) {
            open_branch(all, branch->listener, copy + 1);
        } else if (branch->listener + 1 < flow->listeners.count) {
            open_branch(all, branch->listener + 1, 0);
        } else {
            record(all);
        }
    }
    count_copies(all, branch, copy);
}

static bool is_full(const Enumeration *all, LinkId link) {
    return all->grafter->query.exposures && sharing_on_link(&all->grafter->sharing, link).full > 0;
}

static bool may_take(const Enumeration *all, const ListenerPath *branch, ForestEntry from,
                     LinkId link) {
    const Problem *problem = all->forest->problem;
    if (forest_has(all->forest, branch->copy, problem->links[link].to) || is_full(all, link) ||
        query_price(&all->grafter->query, link) == UNLIMITED ||
        !timing_may_use(problem, &branch->flow, link)) {
        return false;
    }
    Nanos remaining = heuristic_remaining(&branch->heuristic, link);
    if (remaining == UNLIMITED || from.link == NONE) {
        return remaining != UNLIMITED && remaining <= branch->limit;
    }
    Nanos offset = from.offset + timing_hop(problem, &branch->flow, from.link, link);
    return offset + remaining <= branch->limit &&
           timing_may_step(problem, &branch->flow, from.link, link);
}

static void extend(Enumeration *all, const ListenerPath *branch, NodeId node) {
    Forest *forest = all->forest;
    if (node == branch->flow.destination) {
        arrive(all, branch);
        return;
    }
    size_t size = forest->nodes[branch->copy].count;
    if (size > MOST_TREE_NODES) {
        all->has_gaps = true;
        return;
    }
    IdList out = forest->problem->nodes[node].out;
    for (uint32_t i = 0; i < out.count && !must_stop(all); i++) {
        all->steps++;
        if (may_take(all, branch, forest->entries[branch->copy][node], out.ids[i])) {
            forest_add(forest, branch->copy, out.ids[i]);
            extend(all, branch, forest->problem->links[out.ids[i]].to);
            forest_cut(forest, branch->copy, size);
        }
    }
}

static bool path_is_free(const Enumeration *all, uint32_t copy, NodeId node) {
    const ForestEntry *entries = all->forest->entries[copy];
    for (; entries[node].link != NONE;
         node = all->forest->problem->links[entries[node].link].from) {
        if (is_full(all, entries[node].link)) {
            return false;
        }
    }
    return true;
}

static void open_branch(Enumeration *all, uint32_t listener, uint32_t copy) {
    Forest *forest = all->forest;
    ListenerPath branch = {.listener = listener,
                           .copy = copy,
                           .flow = flow_branch(forest->flow, copy, listener),
                           .limit = timing_latency_limit(forest->problem, forest->flow)};
    if (forest_has(forest, copy, branch.flow.destination)) {
        if (forest_serves(forest, copy, &branch.flow, branch.limit)) {
            arrive(all, &branch);
        }
        return;
    }
    branch.heuristic = distances_further_heuristic(all->grafter->distances, &branch.flow);
    count_copies(all, &branch, copy);
    for (size_t i = 0; i < forest->nodes[copy].count && !must_stop(all); i++) {
        NodeId node = forest->nodes[copy].items[i];
        if (path_is_free(all, copy, node)) {
            extend(all, &branch, node);
        }
    }
}

bool enumerate_trees(Grafter *grafter, size_t most, RouteList *routes, Arena *arena) {
    const Flow *flow = grafter->query.flow;
    if ((size_t)flow->listeners.count * flow->redundancy > MOST_BRANCHES) {
        return false;
    }
    Enumeration all = {grafter, &grafter->forest, most, routes, arena, 0, false};
    forest_begin(&grafter->forest, flow);
    open_branch(&all, 0, 0);
    return !all.has_gaps;
}
