/* test_plan_file.c: the status of an answer, exact objectives, old plans, and stored files. */
#include "unit.h"

#include "base/source.h"
#include "verify/verify.h"

static const char pair[] =
    "host a, b; link a -> b; minimize peak_metric;"
    "flow f: a -> b { cycle = 1us; duration = 1ns; metric = 0.000000000001; }"
    "flow g: a -> b { cycle = 1us; duration = 1ns; metric = 999999; }";

static const Plan *read_text(const Problem *problem, const char *text, Arena *arena) {
    Diag diag = {0};
    const Plan *plan =
        plan_read(problem, source_decode(arena, &diag, "plan", text, strlen(text)), arena, &diag);
    CU_ASSERT((plan != NULL) == (diag.error_count == 0));
    diag_free(&diag);
    return plan;
}

static void status_needs_proof(void) {
    const int64_t value = 999999000000000001;
    const struct {
        int64_t bound;
        uint32_t placed;
        Proof proof;
        PlanStatus status;
    } cases[] = {
        {0, 2, PROOF_NONE, PLAN_COMPLETE},
        {value - 1, 2, PROOF_NONE, PLAN_COMPLETE},
        {value, 2, PROOF_NONE, PLAN_OPTIMAL},
        {0, 2, PROOF_OPTIMAL, PLAN_OPTIMAL},
        {1, 1, PROOF_NONE, PLAN_PARTIAL},
        {0, 1, PROOF_OPTIMAL, PLAN_PARTIAL},
        {0, 1, PROOF_INFEASIBLE_ON_PATHS, PLAN_PARTIAL},
        {0, 0, PROOF_INFEASIBLE, PLAN_INFEASIBLE},
    };
    Arena arena = {0};
    Diag diag = {0};
    const Problem *problem = unit_problem(&arena, pair);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Answer answer = answer_empty(problem, &arena);
        answer.proof = cases[i].proof;
        answer.lower_bound = cases[i].bound;
        for (FlowId id = 0; id < cases[i].placed; id++) {
            answer.placements[id] = (Placement){
                timing_route(problem, &problem->flows[id], problem->nodes[0].out, &arena), id};
        }
        const Plan *plan = plan_from_answer(problem, &answer, &arena);
        CU_ASSERT(plan->status == cases[i].status);
        CU_ASSERT(verify_plan(problem, plan, &diag));
    }
    diag_free(&diag);
    arena_free(&arena);
}

static void objectives_are_read_exactly(void) {
    const struct {
        const char *text;
        int64_t value;
    } cases[] = {
        {"999999.000000000001", 999999000000000001}, /* more digits than a double has */
        {"0.30000000000000004", 300000000000},
        {"0.29999999999999998889776975374843459576368331909", 300000000000},
        {"125E-2", 1250000000000},
        {"2", 2000000000000},
        {"1e-12", 1},
        {"-0.0", 0},
        {"0e99999999999999999999", 0},
        {"1.5e-12", FOREIGN_VALUE},
        {"1e-300", FOREIGN_VALUE},
        {"1e300", FOREIGN_VALUE},
        {"9223372036854775807", FOREIGN_VALUE},
        {"-1", FOREIGN_VALUE},
    };
    Arena arena = {0};
    const Problem *problem = unit_problem(&arena, pair);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = arena_printf(
            &arena,
            "{\"format\": \"tsnc-plan\", \"version\": 1, \"status\": \"partial\", \"tick_ns\": 1,"
            "\"flows\": [], \"objective\": {\"name\": \"peak_metric\", \"value\": %s}}",
            cases[i].text);
        const Plan *plan = read_text(problem, text, &arena);
        CU_ASSERT(plan && plan->objective_value == cases[i].value);
    }
    arena_free(&arena);
}

static const char *read_fixture(const char *name, Arena *arena) {
    Diag diag = {0};
    const Source *source = source_load(
        arena, &diag, arena_printf(arena, "tests/cli/formats/%s", name), SOURCE_MAX_BYTES, NO_SPAN);
    diag_free(&diag);
    REQUIRE(source);
    return source->text;
}

/* Writing it back gives the same bytes, so nothing was lost: also against a spec that has none of
 * its flows and links any more. */
static void version_1_opens_whole(void) {
    Arena arena = {0};
    const char *specs[] = {read_fixture("v1.tsn", &arena), pair};
    const char *text = read_fixture("v1-all-keys.json", &arena);
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        const Problem *problem = unit_problem(&arena, specs[i]);
        const Plan *plan = read_text(problem, text, &arena);
        REQUIRE(plan && plan->flow_count == 3);
        CU_ASSERT(plan->unknown_link_count == (i ? 5 : 0));
        CU_ASSERT(plan->flows[1].flow == (i ? NONE : 1));
        Out out = out_to_memory();
        plan_write_json(problem, plan, &out);
        CU_ASSERT_STRING_EQUAL(out_text(&out), text);
        out_discard(&out);
    }
    arena_free(&arena);
}

static void check_opens_whole(const char *spec, const char *file, uint32_t held) {
    Arena arena = {0};
    const char *specs[] = {read_fixture(spec, &arena), pair};
    const char *text = read_fixture(file, &arena);
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        const Problem *problem = unit_problem(&arena, specs[i]);
        const Plan *plan = read_text(problem, text, &arena);
        REQUIRE(plan && plan_held_count(plan) == held);
        Out out = out_to_memory();
        plan_write_json(problem, plan, &out);
        /* The objective is scaled as the spec's, which the second does not have. */
        const char *rest = strstr(text, "\"utility") ? "\"utility" : "\"flows";
        CU_ASSERT_STRING_EQUAL(i ? strstr(out_text(&out), rest) : out_text(&out),
                               i ? strstr(text, rest) : text);
        out_discard(&out);
    }
    arena_free(&arena);
}

static void version_2_opens_whole(void) {
    check_opens_whole("v2.tsn", "v2-all-keys.json", 4);
}

static void version_3_opens_whole(void) {
    check_opens_whole("v3.tsn", "v3-all-keys.json", 6);
}

static void a_cut_file_is_refused(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(&arena, pair);
    const char *text = read_fixture("v1-all-keys.json", &arena);
    for (size_t length = 0; length < strlen(text) - 1; length++) {
        CU_ASSERT(!read_text(problem, arena_text(&arena, text, length), &arena));
    }
    arena_free(&arena);
}

static void a_sum_past_64_bits_is_not_optimal(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(
        &arena, "host a, b; link a -> b; minimize total_latency;"
                "for i in 0..2 { flow f[i]: a -> b { cycle = 1us; duration = 1ns; } }");
    Answer answer = answer_empty(problem, &arena);
    for (FlowId flow = 0; flow < 2; flow++) {
        Route route =
            timing_route(problem, &problem->flows[flow], (IdList){&(LinkId){0}, 1}, &arena);
        route.latency = INT64_MAX / 2 + 1;
        answer.placements[flow] = (Placement){route, flow};
    }
    answer.proof = PROOF_OPTIMAL;
    CU_ASSERT_EQUAL(plan_from_answer(problem, &answer, &arena)->status, PLAN_COMPLETE);
    arena_free(&arena);
}

UNIT_MAIN(TEST(status_needs_proof), TEST(a_sum_past_64_bits_is_not_optimal),
          TEST(objectives_are_read_exactly), TEST(version_1_opens_whole),
          TEST(version_2_opens_whole), TEST(version_3_opens_whole), TEST(a_cut_file_is_refused))
