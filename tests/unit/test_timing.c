/* The timing rules, on values worked out by hand. */
#include "net/timing.h"
#include "unit.h"

#define LINE                                                        \
    "host a { send_delay = 7ns; } host z { receive_delay = 11ns; }" \
    "bridge b { processing = 2us; cut_through = 24B; }"             \
    "link a -> b { rate = 1Gbps; propagation = 50ns; }"             \
    "link b -> z { rate = 100Mbps; propagation = 30ns; }"           \
    "link z -> b { rate = 100Mbps; } link b -> a { rate = 1Gbps; }" \
    "flow down: a -> z { cycle = 100us; size = 128B; frames = 2; }" \
    "flow up: z -> a { cycle = 100us; size = 128B; }"

static Route route_of(const Problem *problem, FlowId flow, Arena *arena) {
    const LinkId links[] = {2 * flow, 2 * flow + 1};
    return timing_route(problem, &problem->flows[flow], (IdList){links, 2}, arena);
}

static void cut_through_applies_only_towards_slower_links(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(&arena, LINE);
    Route down = route_of(problem, 0, &arena);
    CU_ASSERT_EQUAL(down.hops[0].window, 2 * 1184); /* 148 bytes a frame */
    CU_ASSERT_EQUAL(down.hops[1].offset, 50 + 192 + 2000);
    CU_ASSERT_EQUAL(down.latency, 7 + 2242 + 11840 + 10880 + 30 + 11);
    Route up = route_of(problem, 1, &arena);
    CU_ASSERT_EQUAL(up.hops[1].offset, 10880 + 2000);
    CU_ASSERT_EQUAL(up.latency, 12880 + 1088);
    CU_ASSERT(timing_may_step(problem, &problem->flows[0], 0, 1));
    CU_ASSERT_FALSE(timing_may_step(problem, &problem->flows[0], 2, 3));
    arena_free(&arena);
}

static void the_tick_rounds_windows_and_hops_but_not_the_tail(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(&arena, "network { tick = 1us; wrap = false; }" LINE);
    const Flow *up = &problem->flows[1];
    Route route = route_of(problem, 1, &arena);
    CU_ASSERT_EQUAL(timing_length(problem, up, 2), 11840);
    CU_ASSERT_EQUAL(route.hops[0].window, 12000);
    CU_ASSERT_EQUAL(route.latency, 13000 + 1088);
    /* The second window, 2us long, starts 13us after the phase. */
    CU_ASSERT(timing_allows_phase(problem, up, &route, 85000));
    CU_ASSERT_FALSE(timing_allows_phase(problem, up, &route, 86000));
    CU_ASSERT(timing_allows_phase(problem, up, &route, 88000));
    CU_ASSERT_FALSE(timing_allows_phase(problem, up, &route, 89000));
    CU_ASSERT_FALSE(timing_allows_phase(problem, up, &route, 500));
    arena_free(&arena);
}

static void transmission_rounds_up_and_saturates(void) {
    CU_ASSERT_EQUAL(transmission_time(1000, 3000000000), 334);
    CU_ASSERT_EQUAL(transmission_time(3 * MAX_BITS, MAX_RATE), 24000);
    CU_ASSERT_EQUAL(transmission_time(3 * MAX_BITS, 1), MAX_TIME + 1);
}

UNIT_MAIN(TEST(cut_through_applies_only_towards_slower_links),
          TEST(the_tick_rounds_windows_and_hops_but_not_the_tail),
          TEST(transmission_rounds_up_and_saturates))
