/* Routes for multicast and redundant flows, against every set of trees found by brute force. */
#include "base/out.h"
#include "net/holds.h"
#include "net/route/independent.h"
#include "net/route/router.h"
#include "random_network.h"
#include "unit.h"

#include <string.h>

enum { CASES = 150, MOST_NODES = 48, MOST_TREES = 40 };

/* Nodes from bit 0 on, and cables after them. */
typedef uint64_t Elements;

typedef struct {
    LinkId entries[MOST_NODES];
} Tree;

typedef VEC(Tree) Trees;

static Elements cable_of(const Problem *problem, LinkId link) {
    LinkId first = 0;
    while (strcmp(problem->links[first].name, problem->links[link].name) != 0) {
        first++;
    }
    return UINT64_C(1) << (problem->node_count + first);
}

/* What the tree's path to `node` crosses, but for its ends. */
static Elements crossed(const Problem *problem, const Tree *tree, NodeId node) {
    Elements elements = 0;
    for (NodeId at = node; tree->entries[at] != NONE; at = problem->links[tree->entries[at]].from) {
        elements |= cable_of(problem, tree->entries[at]) | (at == node ? 0 : UINT64_C(1) << at);
    }
    return elements;
}

typedef VEC(Elements) Paths;

static void list_paths(const Problem *problem, NodeId at, NodeId goal, Elements seen,
                       Elements elements, Paths *paths) {
    for (LinkId link = 0; link < problem->link_count; link++) {
        NodeId to = problem->links[link].to;
        Elements node = UINT64_C(1) << to;
        if (problem->links[link].from != at || seen & node) {
            continue;
        }
        if (to == goal) {
            VEC_PUSH(paths, elements | cable_of(problem, link));
        } else if (problem->nodes[to].is_bridge) {
            list_paths(problem, to, goal, seen | node, elements | node | cable_of(problem, link),
                       paths);
        }
    }
}

/* The most of up to three paths that cross one of `avoidable`, and at least 1. */
static uint32_t crowd(const Elements path[3], Elements avoidable) {
    if (path[0] & path[1] & path[2] & avoidable) {
        return 3;
    }
    return ((path[0] & path[1]) | (path[0] & path[2]) | (path[1] & path[2])) & avoidable ? 2 : 1;
}

typedef struct {
    Elements unavoidable;
    uint32_t limit;
} Rule;

static Rule rule_of(const Problem *problem, const Flow *flow, NodeId listener) {
    Paths paths = {0};
    list_paths(problem, flow->source, listener, UINT64_C(1) << flow->source, 0, &paths);
    Rule rule = {paths.count ? ~UINT64_C(0) : 0, 3};
    for (size_t i = 0; i < paths.count; i++) {
        rule.unavoidable &= paths.items[i];
    }
    for (size_t i = 0; i < paths.count * paths.count * paths.count; i++) {
        Elements three[3] = {paths.items[i % paths.count],
                             paths.items[i / paths.count % paths.count],
                             flow->redundancy > 2 ? paths.items[i / paths.count / paths.count] : 0};
        rule.limit = (uint32_t)min64(rule.limit, crowd(three, ~rule.unavoidable));
    }
    VEC_FREE(&paths);
    return rule;
}

typedef struct {
    const Problem *problem;
    const Flow *flow;
    Arena *arena;
    Rule rules[3];
    Trees trees;
} Case;

static bool merge(const Problem *problem, Tree *tree, const Route *path) {
    bool agrees = true;
    for (uint32_t i = 0; i < path->hop_count; i++) {
        LinkId *entry = &tree->entries[problem->links[path->hops[i].link].to];
        agrees &= *entry == NONE || *entry == path->hops[i].link;
        *entry = path->hops[i].link;
    }
    return agrees;
}

static void list_trees(Case *c, Tree tree, uint32_t listener) {
    if (listener == c->flow->listeners.count) {
        VEC_PUSH(&c->trees, tree);
        return;
    }
    Flow branch = flow_branch(c->flow, 0, listener);
    Problem alone = *c->problem;
    alone.flows = &branch;
    Routes paths = every_route(&alone, 0, c->arena);
    for (size_t i = 0; i < paths.count; i++) {
        Tree larger = tree;
        if (merge(c->problem, &larger, &paths.items[i])) {
            list_trees(c, larger, listener + 1);
        }
    }
    VEC_FREE(&paths);
}

static bool keeps_apart(const Case *c, const Tree *copies[3]) {
    bool apart = true;
    for (uint32_t i = 0; i < c->flow->listeners.count; i++) {
        Elements paths[3] = {0};
        for (uint32_t copy = 0; copy < c->flow->redundancy; copy++) {
            paths[copy] = crossed(c->problem, copies[copy], c->flow->listeners.ids[i]);
        }
        apart &= crowd(paths, ~c->rules[i].unavoidable) <= c->rules[i].limit;
    }
    return apart;
}

static uint32_t add_legs(const Case *c, const Tree *tree, NodeId from, Leg parent, Leg *legs,
                         uint32_t count) {
    for (NodeId node = 0; node < c->problem->node_count; node++) {
        if (tree->entries[node] != NONE && c->problem->links[tree->entries[node]].from == from) {
            legs[count] = (Leg){tree->entries[node], parent.parent, parent.copy, parent.start};
            count = add_legs(c, tree, node, (Leg){0, count, parent.copy, PASSES}, legs, count + 1);
        }
    }
    return count;
}

/* Whether two trees can be sent at some distance. */
static bool can_be_sent(const Case *c, const Tree *copies[3]) {
    const Flow *flow = c->flow;
    for (Nanos shift = -flow->cycle; shift < flow->cycle; shift += c->problem->tick) {
        Leg legs[2 * MOST_NODES];
        uint32_t count =
            add_legs(c, copies[0], flow->source, (Leg){0, NONE, 0, max64(0, -shift)}, legs, 0);
        count =
            add_legs(c, copies[1], flow->source, (Leg){0, NONE, 1, max64(0, shift)}, legs, count);
        Route route = timing_tree(c->problem, flow, legs, count, c->arena);
        Interval phases = timing_phases(c->problem, flow, &route);
        if (phases.start < phases.end && holds_are_sound(c->problem, flow, &route)) {
            return true;
        }
    }
    return false;
}

static size_t count_routes(const Case *c) {
    size_t count = 0;
    for (size_t i = 0; i < c->trees.count && c->flow->redundancy == 2; i++) {
        for (size_t j = i; j < c->trees.count; j++) {
            const Tree *copies[3] = {&c->trees.items[i], &c->trees.items[j]};
            count += keeps_apart(c, copies) && can_be_sent(c, copies);
        }
    }
    return c->flow->redundancy == 1 ? c->trees.count : count;
}

static uint32_t copies_on(const Route *route, LinkId link) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        count += route->hops[i].link == link;
    }
    return count;
}

static void check_route(const Case *c, const Route *route) {
    Tree trees[3];
    memset(trees, 0xff, sizeof trees);
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        const Link *link = &c->problem->links[hop->link];
        CU_ASSERT_EQUAL(trees[hop->copy].entries[link->to], NONE);
        CU_ASSERT_EQUAL(trees[hop->copy].entries[link->from],
                        hop->back ? hop_parent(hop)->link : NONE);
        trees[hop->copy].entries[link->to] = hop->link;
    }
    for (uint32_t copy = 0; copy < c->flow->redundancy; copy++) {
        size_t same = 0;
        for (size_t i = 0; i < c->trees.count; i++) {
            same += memcmp(&c->trees.items[i], &trees[copy], sizeof(Tree)) == 0;
        }
        CU_ASSERT_EQUAL(same, 1);
    }
    CU_ASSERT(keeps_apart(c, (const Tree *[]){&trees[0], &trees[1], &trees[2]}));
    CU_ASSERT(holds_are_sound(c->problem, c->flow, route));
    Interval phases = timing_phases(c->problem, c->flow, route);
    CU_ASSERT(phases.start < phases.end);
}

static void check_claims(const Case *c, Router *router, FlowId flow, const Route *route) {
    IdVec usable = {0};
    router_usable_links(router, flow, &usable);
    CU_ASSERT(router_least_latency(router, flow) <= route->latency);
    for (LinkId link = 0; link < c->problem->link_count; link++) {
        CU_ASSERT(router_forced_copies(router, flow, link) <= copies_on(route, link));
        CU_ASSERT(!copies_on(route, link) ||
                  bsearch(&link, usable.items, usable.count, sizeof link, compare_ids));
    }
    VEC_FREE(&usable);
}

static void check_exposures(const Case *c, Router *router, FlowId flow) {
    for (uint32_t i = 0; i < c->flow->listeners.count; i++) {
        const Exposure *exposure = router_exposure(router, flow, i);
        Elements elements = 0;
        for (uint32_t k = 0; k < exposure->bridges.count; k++) {
            elements |= UINT64_C(1) << exposure->bridges.ids[k];
        }
        for (uint32_t k = 0; k < exposure->links.count; k++) {
            elements |= cable_of(c->problem, exposure->links.ids[k]);
        }
        CU_ASSERT_EQUAL(elements, c->rules[i].unavoidable);
        CU_ASSERT_EQUAL(exposure->limit, c->rules[i].limit);
    }
}

static void check_priced(const Case *c, Router *router, FlowId flow, Rng *rng) {
    int64_t *prices = ARENA_ARRAY(c->arena, int64_t, c->problem->link_count);
    for (LinkId link = 0; link < c->problem->link_count; link++) {
        prices[link] = (int64_t)rng_below(rng, 100);
    }
    LinkId barred = (LinkId)rng_below(rng, c->problem->link_count);
    prices[barred] = UNLIMITED;
    const Route *routes[] = {router_priced(router, flow, prices, c->arena),
                             router_avoiding(router, flow, (IdList){&barred, 1}, c->arena)};
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (routes[i]) {
            check_route(c, routes[i]);
            CU_ASSERT_EQUAL(copies_on(routes[i], barred), 0);
        }
    }
}

/* Returns the number of candidates. */
static uint32_t check_flow(const Problem *problem, Router *router, FlowId flow, Rng *rng,
                           Arena *arena) {
    Case c = {.problem = problem, .flow = &problem->flows[flow], .arena = arena};
    Tree empty;
    memset(&empty, 0xff, sizeof empty);
    list_trees(&c, empty, 0);
    uint32_t rank = 0;
    if (c.trees.count <= MOST_TREES) {
        for (uint32_t i = 0; i < c.flow->listeners.count; i++) {
            c.rules[i] = rule_of(problem, c.flow, c.flow->listeners.ids[i]);
        }
        for (; router_candidate(router, flow, rank); rank++) {
            check_route(&c, router_candidate(router, flow, rank));
        }
        if (c.flow->redundancy < 3) {
            CU_ASSERT_EQUAL(rank, count_routes(&c));
            CU_ASSERT(router_lists_all_trees(router, flow, rank));
        }
        CU_ASSERT(rank == 0 || !router_lists_all_trees(router, flow, rank - 1));
        if (rank > 0) {
            CU_ASSERT_EQUAL(router_lists_all(router, flow, rank), c.flow->redundancy == 1);
            check_claims(&c, router, flow,
                         router_candidate(router, flow, (uint32_t)rng_below(rng, rank)));
            check_priced(&c, router, flow, rng);
        }
        if (rank > 0 && c.flow->redundancy > 1) {
            check_exposures(&c, router, flow);
        }
    }
    VEC_FREE(&c.trees);
    return rank;
}

static void add_listeners(const Problem *problem, Flow *flow, uint32_t most, Rng *rng,
                          Arena *arena) {
    NodeId *listeners = ARENA_ARRAY(arena, NodeId, most);
    uint32_t count = 0;
    for (NodeId node = 0; node < problem->node_count && count < most; node++) {
        if (node == flow->destination || (node != flow->source && rng_below(rng, 3) == 0)) {
            listeners[count++] = node;
        }
    }
    flow->listeners = (IdList){listeners, count};
    flow->destination = listeners[0];
}

static void candidates_are_all_sets_of_trees(void) {
    Rng rng = {2};
    size_t with_choice[4] = {0};
    for (int round = 0; round < CASES; round++) {
        Arena arena = {0};
        const Problem *problem = random_network(&rng, &arena);
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            add_listeners(problem, &problem->flows[flow], 3, &rng, &arena);
            problem->flows[flow].redundancy = 1 + flow % 3;
        }
        Router *router = router_new(problem, &arena);
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            with_choice[1 + flow % 3] += check_flow(problem, router, flow, &rng, &arena) > 1;
        }
        router_free(router);
        arena_free(&arena);
    }
    CU_ASSERT(with_choice[1] > 100 && with_choice[2] > 50 && with_choice[3] > 50);
}

/* Sparse, and with one-way links. */
static const Problem *random_mesh(Rng *rng, Arena *arena) {
    Out out = out_to_memory();
    int nodes = 6 + (int)rng_below(rng, 10);
    out_printf(&out, "bridge n[0..%d];\n", nodes);
    for (int link = 1; link < 2 * nodes - 6; link++) {
        int to = link < nodes ? link : (int)rng_below(rng, (uint64_t)nodes);
        int from = (int)rng_below(rng, (uint64_t)(link < nodes ? link : nodes - 1));
        out_printf(&out, "link l%d: n[%d] %s n[%d];\n", link, from + (from >= to),
                   rng_below(rng, 3) ? "<->" : "->", to);
    }
    out_str(&out, "flow f: n[0] -> n[1] { cycle = 1ms; duration = 1us; }\n");
    const Problem *problem = unit_problem(arena, out_text(&out));
    out_discard(&out);
    return problem;
}

static void independent_trees_share_only_the_unavoidable(void) {
    Rng rng = {3};
    for (int round = 0; round < 2 * CASES; round++) {
        Arena arena = {0};
        const Problem *problem = random_mesh(&rng, &arena);
        Flow *flow = &problem->flows[0];
        add_listeners(problem, flow, MOST_NODES, &rng, &arena);
        flow->redundancy = 2;
        Forest forest = {.problem = problem};
        forest_begin(&forest, flow);
        bool *everything =
            memset(ARENA_ARRAY(&arena, bool, problem->link_count), 1, problem->link_count);
        independent_trees(&forest, everything);
        Tree trees[2];
        for (NodeId node = 0; node < problem->node_count; node++) {
            trees[0].entries[node] = forest.entries[0][node].link;
            trees[1].entries[node] = forest.entries[1][node].link;
        }
        for (uint32_t i = 0; i < flow->listeners.count; i++) {
            NodeId node = flow->listeners.ids[i];
            CU_ASSERT_EQUAL(crossed(problem, &trees[0], node) & crossed(problem, &trees[1], node),
                            rule_of(problem, flow, node).unavoidable);
        }
        Router *router = router_new(problem, &arena);
        int64_t *prices = ARENA_ARRAY(&arena, int64_t, problem->link_count);
        CU_ASSERT_PTR_NOT_NULL(router_priced(router, 0, prices, &arena));
        router_free(router);
        forest_free(&forest);
        arena_free(&arena);
    }
}

/* The quickest path, s a b t, leaves no second one. */
static void copies_avoid_the_trap(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(
        &arena,
        "host s, t; bridge a, b, c, d; link s <-> a; link a <-> b; link b <-> t;"
        "link s <-> c { propagation = 1us; } link c <-> b; link a <-> d;"
        "link d <-> t { propagation = 1us; } flow f: s -> t { cycle = 1ms; duration = 1us; }");
    problem->flows[0].redundancy = 2;
    Router *router = router_new(problem, &arena);
    const Route *route = router_candidate(router, 0, 0);
    REQUIRE(route);
    CU_ASSERT_EQUAL(route->hop_count, 6);
    CU_ASSERT_EQUAL(route->latency, 4000);
    CU_ASSERT(router_lists_all_trees(router, 0, 1));
    router_free(router);
    arena_free(&arena);
}

UNIT_MAIN(TEST(candidates_are_all_sets_of_trees),
          TEST(independent_trees_share_only_the_unavoidable), TEST(copies_avoid_the_trap))
