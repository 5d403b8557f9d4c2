/* The conflict graph against brute force, and the algorithms on it against hand-worked cases. */
#include "unit.h"

#include "schedule/graph/gfh.h"
#include "schedule/graph/improve.h"
#include "schedule/graph/luby.h"
#include "schedule/graph/pacing.h"

enum { HYPER_CYCLE = 144 };

static const Budget endless = {UNLIMITED, NULL};

typedef struct {
    Arena arena;
    Job job;
    Timetable *timetable;
    ConflictGraph *graph;
} Bench;

static void bench_open(Bench *bench, const char *spec) {
    *bench = (Bench){0};
    const Problem *problem = unit_problem(&bench->arena, spec);
    bench->job = (Job){.problem = problem,
                       .router = router_new(problem, &bench->arena),
                       .arena = &bench->arena,
                       .budget = endless,
                       .model = {.paths = 2, .max_terms = UNLIMITED}};
    bench->timetable = timetable_new(problem, NULL);
    bench->graph = fit_whole_graph(&bench->job, bench->timetable);
}

static void bench_close(Bench *bench) {
    graph_free(bench->graph);
    timetable_free(bench->timetable);
    router_free(bench->job.router);
    arena_free(&bench->arena);
}

/* Five flows on a ring of four, with every configuration. */
static void open_random(Bench *bench, uint64_t seed) {
    static const int cycles[] = {8, 12, 16, 18, 24, 48, 72};
    Rng rng = {seed};
    Out spec = out_to_memory();
    int tick = 1 + (int)rng_below(&rng, 2);
    out_printf(&spec, "network { tick = %dns; wrap = %s; processing = %dns; }", tick,
               rng_below(&rng, 2) ? "true" : "false", (int)rng_below(&rng, 30));
    out_str(&spec, "bridge n0, n1, n2, n3;"
                   "link n0 <-> n1; link n1 <-> n2; link n2 <-> n3; link n3 <-> n0;");
    for (int flow = 0; flow < 5; flow++) {
        int source = (int)rng_below(&rng, 4);
        int destination = (source + 1 + (int)rng_below(&rng, 3)) % 4;
        int cycle = cycles[rng_below(&rng, COUNT_OF(cycles))];
        int duration = 1 + (int)rng_below(&rng, 5);
        out_printf(&spec, "flow f%d: n%d -> n%d { cycle = %dns; duration = %dns; %s }", flow,
                   source, destination, cycle, duration, rng_below(&rng, 8) ? "" : "phase = 2ns;");
    }
    bench_open(bench, out_text(&spec));
    out_discard(&spec);
    REQUIRE(graph_grow(bench->graph, 1000, &endless) && graph_link(bench->graph, &endless));
}

/* A bit for each link that the vertex holds, at each nanosecond. */
typedef struct {
    uint8_t links[HYPER_CYCLE];
} Footprint;

static Footprint footprint_of(const ConflictGraph *graph, VertexId vertex) {
    Footprint print = {{0}};
    Placement placement = graph_placement(graph, vertex);
    Nanos cycle = graph->problem->flows[graph_flow(graph, vertex)].cycle;
    for (uint32_t i = 0; i < placement.route.hop_count; i++) {
        Hop hop = placement.route.hops[i];
        for (Nanos time = 0; time < HYPER_CYCLE; time++) {
            if (time % cycle < hop.window) {
                print.links[(placement.phase + hop.offset + time) % HYPER_CYCLE] |=
                    (uint8_t)(1U << hop.link);
            }
        }
    }
    return print;
}

static bool overlap(const Footprint *a, const Footprint *b) {
    uint8_t shared = 0;
    for (int time = 0; time < HYPER_CYCLE; time++) {
        shared |= a->links[time] & b->links[time];
    }
    return shared != 0;
}

static void edges_are_exactly_the_overlaps(void) {
    for (uint64_t seed = 0; seed < 25; seed++) {
        Bench bench;
        open_random(&bench, seed);
        const ConflictGraph *graph = bench.graph;
        size_t count = graph->vertices.count;
        Footprint *prints = ARENA_ARRAY(&bench.arena, Footprint, count);
        for (VertexId vertex = 0; vertex < count; vertex++) {
            prints[vertex] = footprint_of(graph, vertex);
        }
        size_t wrong = 0;
        for (VertexId vertex = 0; vertex < count; vertex++) {
            uint8_t *listed = ARENA_ARRAY(&bench.arena, uint8_t, count);
            IdList neighbours = graph_neighbours(graph, vertex);
            for (uint32_t i = 0; i < neighbours.count; i++) {
                listed[neighbours.ids[i]]++;
            }
            for (VertexId other = 0; other < count; other++) {
                wrong += listed[other] != (graph_flow(graph, other) != graph_flow(graph, vertex) &&
                                           overlap(&prints[vertex], &prints[other]));
            }
        }
        CU_ASSERT_EQUAL(wrong, 0);
        bench_close(&bench);
    }
}

static int count_vertices(const ConflictGraph *graph, FlowId flow, const Route *route,
                          Nanos phase) {
    int count = 0;
    for (size_t i = 0; i < graph->colours[flow].vertices.count; i++) {
        const Vertex *vertex = &graph->vertices.items[graph->colours[flow].vertices.items[i]];
        count += vertex->route == route && vertex->phase == phase;
    }
    return count;
}

static void generators_deal_each_configuration_once(void) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        Bench bench;
        open_random(&bench, seed);
        const Problem *problem = bench.job.problem;
        size_t allowed = 0;
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            for (uint32_t rank = 0; rank < 2; rank++) {
                const Route *route = router_candidate(bench.job.router, flow, rank);
                for (Nanos phase = 0; route && phase < problem->flows[flow].cycle; phase++) {
                    int due = timing_allows_phase(problem, &problem->flows[flow], route, phase);
                    CU_ASSERT_EQUAL(count_vertices(bench.graph, flow, route, phase), due);
                    allowed += (size_t)due;
                }
            }
        }
        CU_ASSERT(bench.graph->vertices.count == allowed && graph_is_exhaustive(bench.graph));
        bench_close(&bench);
    }
}

static void a_few_configurations_span_a_long_cycle(void) {
    Bench bench;
    bench_open(&bench, "host a, b; link a -> b; flow f: a -> b { cycle = 8ms; duration = 1us; }");
    REQUIRE(graph_grow(bench.graph, 16, &endless));
    unsigned milliseconds = 0;
    for (VertexId vertex = 0; vertex < 16; vertex++) {
        milliseconds |= 1U << (bench.graph->vertices.items[vertex].phase / 1000000);
    }
    CU_ASSERT_EQUAL(milliseconds, 0xff);
    bench_close(&bench);
}

/* As printed, algorithm 5.3 divides by the degree and by the largest count, and both may be 0. */
static void luby_divides_by_no_zero(void) {
    CU_ASSERT_EQUAL(luby_chance(0, 3, 3), CERTAIN);
    CU_ASSERT_EQUAL(luby_chance(1, 0, 0), (int64_t)CERTAIN * 65 / 100); /* 0.7 / 2 + 0.3 */
    CU_ASSERT_EQUAL(luby_chance(2, 1, 4), (int64_t)CERTAIN * 40 / 100); /* 0.7 / 4 + 0.3 * 3 / 4 */
}

static void luby_finds_a_maximal_independent_set(void) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        Bench bench;
        open_random(&bench, seed);
        IdVec set = {0};
        luby_run(bench.graph, &(Rng){seed}, &endless, &set);
        bool *is_in = ARENA_ARRAY(&bench.arena, bool, bench.graph->vertices.count);
        for (size_t i = 0; i < set.count; i++) {
            is_in[set.items[i]] = true;
        }
        for (VertexId vertex = 0; vertex < bench.graph->vertices.count; vertex++) {
            IdList neighbours = graph_neighbours(bench.graph, vertex);
            bool is_shadowed = false;
            for (uint32_t i = 0; i < neighbours.count; i++) {
                is_shadowed |= is_in[neighbours.ids[i]];
            }
            CU_ASSERT(is_in[vertex] != is_shadowed);
        }
        VEC_FREE(&set);
        bench_close(&bench);
    }
}

/* On each of 100 links a third flow fits once the other two have moved, but on every other link it
 * would pass the metric_limit. */
static void the_ilp_repairs_part_of_a_large_graph(void) {
    Bench bench;
    bench_open(&bench, "for i in 0..100 { host a[i], b[i];"
                       "  link a[i] -> b[i] { metric_limit = 2 + i % 2; }"
                       "  for k in 0..3 { flow f[i][k]: a[i] -> b[i]"
                       "    { cycle = 12ns; duration = 4ns; metric = 1; } } }");
    ConflictGraph *graph = bench.graph;
    REQUIRE(graph_grow(graph, 1000, &endless) && graph_link(graph, &endless));
    VertexId *choice = choice_new(graph);
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        FlowId flow = graph_flow(graph, id);
        if (flow % 3 < 2 && graph->vertices.items[id].phase == 2 + 4 * (flow % 3)) {
            choice[flow] = id;
        }
    }
    CU_ASSERT_EQUAL(choice_size(graph, choice), 200);
    Rng rng = {1};
    for (int round = 0; round < 3; round++) {
        improve_nearby(graph, &rng, choice);
    }
    CU_ASSERT(choice_size(graph, choice) > 200 && choice_size(graph, choice) < 250);
    for (FlowId flow = 0; flow < graph->colour_count; flow++) {
        if (choice[flow] != NONE) {
            Placement placement = graph_placement(graph, choice[flow]);
            REQUIRE(timetable_fits(bench.timetable, flow, &placement));
            timetable_place(bench.timetable, flow, placement);
        }
    }
    free(choice);
    bench_close(&bench);
}

/* Flows of 2ns on one link, so phases less than 2 apart conflict. `phases` has a word of digits for
 * each flow; the result has the digit that each flow gets, or '-'. */
static void expect_gfh(const char *phases, const FlowClaim *claims, const char *expected) {
    Out spec = out_to_memory();
    out_str(&spec, "host a, b; link a -> b;");
    for (size_t flow = 0; flow < strlen(expected); flow++) {
        out_printf(&spec, "flow f%zu: a -> b { cycle = 20ns; duration = 2ns; }", flow);
    }
    Bench bench;
    bench_open(&bench, out_text(&spec));
    out_discard(&spec);
    for (FlowId flow = 0; *phases; flow += *phases++ == ' ') {
        if (*phases != ' ') {
            const Route *route = router_candidate(bench.job.router, flow, 0);
            graph_add(bench.graph, flow, (Configuration){route, *phases - '0'});
        }
    }
    REQUIRE(graph_link(bench.graph, &endless));
    VertexId *choice = choice_new(bench.graph);
    gfh_choose(bench.graph, claims, bench.timetable, choice);
    for (FlowId flow = 0; expected[flow]; flow++) {
        Nanos got =
            choice[flow] == NONE ? '-' : '0' + bench.graph->vertices.items[choice[flow]].phase;
        CU_ASSERT_EQUAL(got, expected[flow]);
    }
    free(choice);
    bench_close(&bench);
}

static void gfh_takes_the_smallest_shadow(void) {
    expect_gfh("17 027", NULL, "70"); /* 1 would shadow two thirds of the other flow, 7 a third */
}

static void gfh_serves_the_scarcest_flow_first(void) {
    expect_gfh("05 0 59", NULL, "509");
}

static void gfh_reruns_with_the_losers_first(void) {
    expect_gfh("1 0 2", NULL, "-02"); /* the first run takes 1, for its higher degree */
}

static void gfh_ranks_an_active_flow_above_all_requests(void) {
    expect_gfh("1 0 2", (FlowClaim[]){{true, 0}, {false, NONE}, {false, NONE}}, "1--");
}

static void gfh_moves_an_active_flow_only_to_save_another(void) {
    const FlowClaim claims[] = {{true, 0}, {false, NONE}};
    expect_gfh("19 025", claims, "15");
    expect_gfh("19 02", claims, "90");
}

static void expect_cover_runs(const uint32_t *history, const char *expected) {
    Pacing pacing = pacing_new();
    for (size_t i = 0; expected[i]; i++) {
        CU_ASSERT_EQUAL(pacing_record(&pacing, history[i]), expected[i] == 'x');
    }
    pacing_free(&pacing);
}

static void the_ilp_runs_on_stagnation_and_then_rests(void) {
    expect_cover_runs((uint32_t[]){1, 2, 3, 4, 2, 5}, "......"); /* one outlier is forgiven */
    expect_cover_runs((uint32_t[]){7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7}, "..xx.....xx.");
}

static void the_completion_threshold_follows_progress(void) {
    Pacing pacing = pacing_new();
    pacing_record(&pacing, 60);
    CU_ASSERT(!pacing_wants_completion(&pacing, 80, 100));
    for (int i = 0; i < 3; i++) {
        CU_ASSERT(!pacing_wants_completion(&pacing, 60, 100));
        pacing_record(&pacing, 60);
    }
    CU_ASSERT(pacing_wants_completion(&pacing, 60, 100));
    pacing_free(&pacing);
}

UNIT_MAIN(TEST(edges_are_exactly_the_overlaps), TEST(generators_deal_each_configuration_once),
          TEST(a_few_configurations_span_a_long_cycle), TEST(luby_divides_by_no_zero),
          TEST(luby_finds_a_maximal_independent_set), TEST(the_ilp_repairs_part_of_a_large_graph),
          TEST(gfh_takes_the_smallest_shadow), TEST(gfh_serves_the_scarcest_flow_first),
          TEST(gfh_reruns_with_the_losers_first), TEST(gfh_ranks_an_active_flow_above_all_requests),
          TEST(gfh_moves_an_active_flow_only_to_save_another),
          TEST(the_ilp_runs_on_stagnation_and_then_rests),
          TEST(the_completion_threshold_follows_progress))
