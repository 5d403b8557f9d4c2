#include "net/route/treefinder.h"

#include "net/route/broadcast.h"
#include "net/route/growth.h"
#include "net/route/independent.h"

#include <string.h>

enum { FEW_ATTEMPTS = 2, MANY_ATTEMPTS = 6 };

TreeFinder *treefinder_new(const Problem *problem, DistanceTable *distances) {
    TreeFinder *finder = MEM_ARRAY(TreeFinder, 1);
    finder->grafter = grafter_new(problem, distances);
    finder->disjoint = disjoint_new(problem);
    finder->costs = MEM_ARRAY(int64_t, problem->link_count);
    finder->is_chosen = MEM_ARRAY(bool, problem->link_count);
    return finder;
}

void treefinder_free(TreeFinder *finder) {
    grafter_free(&finder->grafter);
    disjoint_free(finder->disjoint);
    free(finder->costs);
    free(finder->is_chosen);
    VEC_FREE(&finder->path);
    free(finder);
}

static DisjointQuery disjoint_query(TreeQuery query, uint32_t listener, const int64_t *costs) {
    const Flow *flow = query.flow;
    return (DisjointQuery){flow->source, flow->listeners.ids[listener], flow->redundancy,
                           query.exposures[listener], costs};
}

/* Links that are chosen already cost half. */
static bool find_disjoint(TreeFinder *finder, uint32_t listener, Aim aim) {
    const Problem *problem = finder->grafter.forest.problem;
    TreeQuery query = finder->grafter.query;
    Flow branch = flow_branch(query.flow, 0, listener);
    for (LinkId link = 0; link < problem->link_count; link++) {
        int64_t price = query_price(&query, link);
        if (price == UNLIMITED || !timing_may_use(problem, &branch, link)) {
            finder->costs[link] = UNLIMITED;
            continue;
        }
        int64_t cost = aim == AIM_CHEAP ? 1 + price : timing_quickest_hop(problem, &branch, link);
        finder->costs[link] = ceil_div(min64(cost, MOST_LINK_COST), 1 + finder->is_chosen[link]);
    }
    return disjoint_find(finder->disjoint, disjoint_query(query, listener, finder->costs)) ==
           query.flow->redundancy;
}

static bool serves_all(const Forest *forest) {
    const Flow *flow = forest->flow;
    bool serves = true;
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        for (uint32_t i = 0; i < flow->listeners.count && serves; i++) {
            Flow branch = flow_branch(flow, copy, i);
            serves =
                forest_serves(forest, copy, &branch, timing_latency_limit(forest->problem, flow));
        }
    }
    return serves;
}

/* The copies' paths to each listener are found together. With several listeners, two independent
 * trees are then taken from all these paths. */
static bool find_together(TreeFinder *finder, Aim aim) {
    Forest *forest = &finder->grafter.forest;
    const Flow *flow = finder->grafter.query.flow;
    bool is_unicast = flow->listeners.count == 1;
    if (flow->redundancy == 1 || flow->fixed_paths || (!is_unicast && flow->redundancy > 2)) {
        return false;
    }
    forest_begin(forest, flow);
    memset(finder->is_chosen, 0, forest->problem->link_count * sizeof(bool));
    for (uint32_t listener = 0; listener < flow->listeners.count; listener++) {
        if (!find_disjoint(finder, listener, aim)) {
            return false;
        }
        for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
            disjoint_take(finder->disjoint, &finder->path);
            for (size_t i = 0; i < finder->path.count; i++) {
                finder->is_chosen[finder->path.items[i]] = true;
                if (is_unicast) {
                    forest_add(forest, copy, finder->path.items[i]);
                }
            }
        }
    }
    if (!is_unicast) {
        independent_trees(forest, finder->is_chosen);
    }
    return serves_all(forest);
}

static const Route *grown(TreeFinder *finder, Aim aim, uint32_t attempts, Arena *arena) {
    Grafter *grafter = &finder->grafter;
    bool is_found = flow_is_broadcast(grafter->forest.problem, grafter->query.flow)
                        ? broadcast_grow(grafter, aim)
                        : growth_grow(grafter, aim, attempts);
    return is_found ? forest_route(&finder->grafter.forest, arena) : NULL;
}

static const Route *together(TreeFinder *finder, Aim aim, Arena *arena) {
    return find_together(finder, aim) ? forest_route(&finder->grafter.forest, arena) : NULL;
}

/* Either may be NULL. */
static const Route *quicker(const Route *a, const Route *b) {
    if (!a || !b) {
        return a ? a : b;
    }
    bool b_wins = b->latency == a->latency ? b->hop_count < a->hop_count : b->latency < a->latency;
    return b_wins ? b : a;
}

static const Route *quick_tree(TreeFinder *finder, Arena *arena) {
    const Route *route = NULL;
    if (growth_grow_quick_and_short(&finder->grafter)) {
        route = forest_route(&finder->grafter.forest, arena);
    }
    if (route && route->latency == growth_latency_floor(&finder->grafter)) {
        return route;
    }
    return quicker(route, grown(finder, AIM_QUICK, MANY_ATTEMPTS, arena));
}

static const Route *quick_copies(TreeFinder *finder, Arena *arena) {
    bool is_unicast = finder->grafter.query.flow->listeners.count == 1;
    const Route *route = grown(finder, AIM_BALANCED, is_unicast ? 1 : FEW_ATTEMPTS, arena);
    if (is_unicast && (!route || route->latency > growth_latency_floor(&finder->grafter))) {
        route = quicker(route, together(finder, AIM_QUICK, arena));
    }
    route = route ? route : grown(finder, AIM_QUICK, MANY_ATTEMPTS, arena);
    return route || is_unicast ? route : together(finder, AIM_QUICK, arena);
}

static const Route *quick_route(TreeFinder *finder, Arena *arena) {
    const Flow *flow = finder->grafter.query.flow;
    if (flow_is_broadcast(finder->grafter.forest.problem, flow)) {
        return grown(finder, AIM_QUICK, 1, arena);
    }
    return flow->redundancy == 1 ? quick_tree(finder, arena) : quick_copies(finder, arena);
}

const Route *treefinder_quick(TreeFinder *finder, TreeQuery query, Arena *arena) {
    grafter_begin(&finder->grafter, query);
    return quick_route(finder, arena);
}

const Route *treefinder_cheap(TreeFinder *finder, TreeQuery query, Arena *arena) {
    grafter_begin(&finder->grafter, query);
    const Route *route = grown(finder, AIM_CHEAP, FEW_ATTEMPTS, arena);
    route = route ? route : together(finder, AIM_CHEAP, arena);
    return route ? route : quick_route(finder, arena);
}

bool treefinder_all(TreeFinder *finder, TreeQuery query, size_t most, RouteList *routes,
                    Arena *arena) {
    grafter_begin(&finder->grafter, query);
    return enumerate_trees(&finder->grafter, most, routes, arena);
}

const Exposure *treefinder_exposures(TreeFinder *finder, const Flow *flow, Arena *arena) {
    Exposure *exposures = ARENA_ARRAY(arena, Exposure, flow->listeners.count);
    TreeQuery query = {flow, exposures, NULL};
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        exposures[i] = exposure_find(finder->grafter.forest.problem, flow->source,
                                     flow->listeners.ids[i], arena);
        exposures[i].limit =
            flow->fixed_paths
                ? flow->redundancy
                : disjoint_least_limit(finder->disjoint, disjoint_query(query, i, NULL));
    }
    return exposures;
}

uint32_t treefinder_most_copies(TreeFinder *finder, TreeQuery query, uint32_t listener,
                                IdList links) {
    for (LinkId link = 0; link < finder->grafter.forest.problem->link_count; link++) {
        finder->costs[link] = UNLIMITED;
    }
    for (uint32_t i = 0; i < links.count; i++) {
        finder->costs[links.ids[i]] = 1;
    }
    return disjoint_find(finder->disjoint, disjoint_query(query, listener, finder->costs));
}
