/* The router and the congestion bound, against every path found by brute force. */
#include "net/congestion.h"
#include "net/route/router.h"
#include "random_network.h"
#include "unit.h"

enum { CASES = 300 };

static bool uses(const Route *route, LinkId link) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (route->hops[i].link == link) {
            return true;
        }
    }
    return false;
}

static bool holds(const IdVec *links, LinkId link) {
    return links->count > 0 && bsearch(&link, links->items, links->count, sizeof link, compare_ids);
}

/* Most links stay alike, so that quick ways for those are taken too. */
static const Problem *with_tolerances(const Problem *exact, Rng *rng, Arena *arena) {
    Problem *problem = ARENA_COPY(arena, exact, 1);
    problem->version = 2;
    problem->sync_error = (Nanos)rng_below(rng, 3);
    problem->nodes[rng_below(rng, problem->node_count)].processing_jitter = 2;
    problem->nodes[rng_below(rng, problem->node_count)].send_jitter = 1;
    problem->links[rng_below(rng, problem->link_count)].margin = 1;
    problem->links[rng_below(rng, problem->link_count)].queues = 1;
    for (FlowId flow = 0; flow < problem->flow_count; flow += 2) {
        problem->flows[flow].min_size_bits = min64(problem->flows[flow].size_bits, 8);
    }
    return problem;
}

/* Returns how many routes the flow has. */
typedef size_t FlowCheck(const Problem *problem, Router *router, FlowId flow, Routes *routes);

static void for_random_flows(FlowCheck *check) {
    Rng rng = {1};
    size_t flows_by_choice[3] = {0};
    for (int round = 0; round < CASES; round++) {
        Arena arena = {0};
        const Problem *problem = random_network(&rng, &arena);
        problem = round % 2 ? with_tolerances(problem, &rng, &arena) : problem;
        Router *router = router_new(problem, &arena);
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            Routes routes = every_route(problem, flow, &arena);
            size_t count = check(problem, router, flow, &routes);
            flows_by_choice[count < 2 ? count : 2]++;
            VEC_FREE(&routes);
        }
        router_free(router);
        arena_free(&arena);
    }
    CU_ASSERT(flows_by_choice[0] > 50 && flows_by_choice[1] > 50 && flows_by_choice[2] > 500);
}

static void check_same_times(const Route *route, const Route *other) {
    CU_ASSERT_EQUAL(route->latency, other->latency);
    CU_ASSERT_EQUAL(route->jitter, other->jitter);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        CU_ASSERT_EQUAL(route->hops[i].offset, other->hops[i].offset);
        CU_ASSERT_EQUAL(route->hops[i].window, other->hops[i].window);
        CU_ASSERT_EQUAL(route->hops[i].back, other->hops[i].back);
    }
}

static size_t check_candidates(const Problem *problem, Router *router, FlowId flow,
                               Routes *routes) {
    (void)problem;
    uint32_t count = (uint32_t)routes->count;
    for (uint32_t rank = 0; rank < count; rank++) {
        const Route *route = router_candidate(router, flow, rank);
        REQUIRE(route);
        CU_ASSERT(rank == 0 || router_candidate(router, flow, rank - 1)->latency <= route->latency);
        size_t at = 0;
        while (at < routes->count && !same_route(route, &routes->items[at])) {
            at++;
        }
        REQUIRE(at < routes->count);
        check_same_times(route, &routes->items[at]);
        routes->items[at] = routes->items[--routes->count];
    }
    CU_ASSERT_PTR_NULL(router_candidate(router, flow, count));
    return count;
}

static void candidates_are_all_paths_in_order(void) {
    for_random_flows(check_candidates);
}

static size_t check_link_sets(const Problem *problem, Router *router, FlowId flow, Routes *routes) {
    IdVec usable = {0};
    IdVec unavoidable = {0};
    router_usable_links(router, flow, &usable);
    router_unavoidable_links(router, flow, &unavoidable);
    VEC_SORT(&unavoidable, compare_ids);
    for (LinkId link = 0; link < problem->link_count; link++) {
        size_t users = 0;
        for (size_t i = 0; i < routes->count; i++) {
            users += uses(&routes->items[i], link);
        }
        CU_ASSERT(users == 0 || holds(&usable, link));
        CU_ASSERT_EQUAL(holds(&unavoidable, link), users > 0 && users == routes->count);
    }
    CU_ASSERT_EQUAL(usable.count == 0, routes->count == 0);
    VEC_FREE(&usable);
    VEC_FREE(&unavoidable);
    return routes->count;
}

static void usable_and_unavoidable_links_match(void) {
    for_random_flows(check_link_sets);
}

static int64_t window_demand(const Problem *problem, const Flow *flow, LinkId link) {
    return 100 * timing_window(problem, flow, link);
}

/* The least possible load of the busiest link, over every choice of routes from `flow` on. */
static int64_t least_congestion(const Problem *problem, const Routes *routes, FlowId flow,
                                int64_t *loads, int64_t peak, int64_t best) {
    if (flow == problem->flow_count || peak >= best) {
        return min64(peak, best);
    }
    for (size_t i = 0; i < routes[flow].count; i++) {
        const Route *route = &routes[flow].items[i];
        int64_t higher = peak;
        for (uint32_t h = 0; h < route->hop_count; h++) {
            higher = max64(higher, loads[route->hops[h].link] += 100 * route->hops[h].window);
        }
        best = least_congestion(problem, routes, flow + 1, loads, higher, best);
        for (uint32_t h = 0; h < route->hop_count; h++) {
            loads[route->hops[h].link] -= 100 * route->hops[h].window;
        }
    }
    return best;
}

static void congestion_bound_is_safe_and_often_tight(void) {
    Rng rng = {2};
    int tight = 0;
    for (int round = 0; round < CASES; round++) {
        Arena arena = {0};
        const Problem *whole = random_network(&rng, &arena);
        Routes routes[6] = {0};
        FlowId kept[COUNT_OF(routes)];
        uint32_t count = 0;
        for (FlowId flow = 0; flow < whole->flow_count && count < COUNT_OF(routes); flow++) {
            routes[count] = every_route(whole, flow, &arena);
            kept[count] = flow;
            count += routes[count].count > 0;
        }
        const Problem *problem = problem_with_flows(whole, (IdList){kept, count}, &arena);
        Router *router = router_new(problem, &arena);
        int64_t *loads = ARENA_ARRAY(&arena, int64_t, problem->link_count);
        int64_t least = least_congestion(problem, routes, 0, loads, 0, UNLIMITED);
        int64_t bound = congestion_bound(problem, router, window_demand, 0, NULL, NULL);
        CU_ASSERT(bound <= least);
        Budget spent = {0};
        CU_ASSERT_EQUAL(congestion_bound(problem, router, window_demand, 0, &spent, NULL), 0);
        tight += count > 1 && bound == least;
        for (uint32_t i = 0; i < COUNT_OF(routes); i++) {
            VEC_FREE(&routes[i]);
        }
        router_free(router);
        arena_free(&arena);
    }
    CU_ASSERT(tight > CASES / 10);
}

UNIT_MAIN(TEST(candidates_are_all_paths_in_order), TEST(usable_and_unavoidable_links_match),
          TEST(congestion_bound_is_safe_and_often_tight))
