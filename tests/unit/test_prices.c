/* The bound on utility where a network is too large to route all flows in every round. */
#include "schedule/search/prices.h"
#include "unit.h"

/* 449 light flows all fit. Of the 20 into h[0], its link has time for 10. */
static const char SPEC[] =
    "import \"std/topology\"; ring(sw, 450); stations(h, sw, 450);"
    "for i in 0..449 { flow light[i]: h[i] -> h[i + 1] { cycle = 100us; duration = 1us; } }"
    "for i in 1..21 { flow heavy[i]: h[i] -> h[0] { cycle = 100us; duration = 10us; } }";

static void the_links_of_hosts_alone_prove_a_bound(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(&arena, SPEC);
    Router *router = router_new(problem, &arena);
    Budget budget = NO_TIME_LIMIT;
    Prices prices = prices_find(problem, router, 0, &budget);
    CU_ASSERT(prices.is_short);
    CU_ASSERT_EQUAL(prices.bound, 459);
    prices_free(&prices);
    router_free(router);
    arena_free(&arena);
}

UNIT_MAIN(TEST(the_links_of_hosts_alone_prove_a_bound))
