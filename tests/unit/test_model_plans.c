/* Each formulation must accept exactly the plans that the verifier accepts. The specs are small
 * enough to try every route and phase of both flows. */
#include "model/core/inspect.h"
#include "model/core/lower.h"
#include "model/formulation/formulate.h"
#include "net/metric.h"
#include "unit.h"
#include "verify/verify.h"

#include <string.h>

enum { ALL_PATHS = 100 };
enum { JOINT_COMPACT, JOINT_TEXTBOOK, JOINT_SMT, PATHS_COMPACT, PATHS_TEXTBOOK, PATHS_SMT, FORMS };

/* A short cycle, a hop longer than it, and parallel links. */
static const char slow_bridge[] =
    "bridge a, c; bridge b { processing = 9ns; } link a -> b; link spare: a -> b; link b -> c;"
    "flow f: a -> c { cycle = 4ns; duration = 1ns; } flow g: a -> c { cycle = 8ns; duration = 2ns; "
    "}";

/* The hop at b depends on the link that follows, and the train of g tears on the fast one. */
static const char cut_through[] =
    "network { rate = 1Gbps; preamble = 0B; gap = 0B; wrap = false; }"
    "host a; bridge c, d; bridge b { cut_through = 1bit; }"
    "link a -> b; link b -> c; link fast: b -> c { rate = 2Gbps; } link b <-> d; link d -> c;"
    "flow f: a -> c { cycle = 12ns; size = 4bit; }"
    "flow g: a -> c { cycle = 12ns; size = 2bit; frames = 2; } minimize total_latency;";

/* Every time is even, but phases need not be. */
static const char common_divisor[] =
    "network { processing = 2ns; } bridge a, b, c; link a -> b; link b -> c; link a -> c;"
    "flow f: a -> c { cycle = 8ns; duration = 2ns; phase = 4ns; route = [a, b, c]; metric = 0.5; }"
    "flow g: a -> c { cycle = 12ns; duration = 2ns; metric = 1.5; } minimize peak_metric;";

/* Cells of 3 ns on a tick of 2 ns. */
static const char list_metrics[] =
    "network { tick = 2ns; metric_limit = 5; } bridge a, b, c; link a -> b; link b -> c; link a -> "
    "c;"
    "flow f: a -> c { cycle = 12ns; duration = 2ns; metric = [3, 0, 1, 2]; }"
    "flow g: a -> c { cycle = 6ns; duration = 1ns; metric = [1, 3]; } minimize peak_metric;";

typedef struct {
    Arena arena;
    Diag diag;
    const Problem *problem;
    Router *router;
    Formulation formulation;
    int64_t *values;
    Answer answer;
} Bench;

static ModelRequest request_for(Bench *bench, const char *spec, int form) {
    bench->problem = unit_problem(&bench->arena, spec);
    bench->router = router_new(bench->problem, &bench->arena);
    bench->answer = answer_empty(bench->problem, &bench->arena);
    bool is_textbook = form == JOINT_TEXTBOOK || form == PATHS_TEXTBOOK;
    bool for_smt = form == JOINT_SMT || form == PATHS_SMT;
    ModelOptions options = {.kind = form < PATHS_COMPACT ? MODEL_JOINT : MODEL_PATHS,
                            .style = is_textbook ? STYLE_TEXTBOOK : STYLE_COMPACT,
                            .paths = ALL_PATHS,
                            .max_terms = INT32_MAX};
    return (ModelRequest){bench->problem, bench->router, &bench->diag, options, for_smt, NULL};
}

static void set_up(Bench *bench, const char *spec, int form, Lowering lowering) {
    ModelRequest request = request_for(bench, spec, form);
    REQUIRE(formulate(&request, &bench->formulation) == FORMULATE_DONE);
    model_lower(&bench->formulation.model, lowering);
    bench->values = ARENA_ARRAY(&bench->arena, int64_t, bench->formulation.model.vars.count);
}

static void tear_down(Bench *bench) {
    formulation_free(&bench->formulation);
    router_free(bench->router);
    diag_free(&bench->diag);
    arena_free(&bench->arena);
}

static bool is_valid(Bench *bench) {
    Diag diag = {0};
    const Plan *plan = plan_from_answer(bench->problem, &bench->answer, &bench->arena);
    bool valid = verify_plan(bench->problem, plan, &diag);
    diag_free(&diag);
    return valid;
}

static void check_round_trip(Bench *bench, bool is_on_unit) {
    const Formulation *formulation = &bench->formulation;
    Answer back = answer_empty(bench->problem, &bench->arena);
    REQUIRE(formulation_read(formulation, bench->values, &bench->arena, &back) == NONE);
    for (FlowId flow = 0; flow < 2; flow++) {
        const Placement *given = &bench->answer.placements[flow];
        CU_ASSERT(same_route(&back.placements[flow].route, &given->route));
        CU_ASSERT_EQUAL(back.placements[flow].phase,
                        given->phase - given->phase % formulation->unit);
    }
    int64_t cost = model_objective_value(&formulation->model, bench->values);
    int64_t actual = answer_objective(bench->problem, &bench->answer);
    cost *= formulation->objective_step;
    CU_ASSERT(is_on_unit ? cost == actual : cost <= actual);
}

/* Returns whether the answer is valid. A plan off the unit is only ever rounded if it is. */
static bool check_answer(Bench *bench) {
    const Formulation *formulation = &bench->formulation;
    const Placement *placements = bench->answer.placements;
    bool valid = is_valid(bench);
    bool is_on_unit = gcd64(placements[0].phase, placements[1].phase) % formulation->unit == 0;
    if (valid || is_on_unit) {
        REQUIRE(formulation_write(formulation, &bench->answer, bench->values) == NONE);
        CU_ASSERT_EQUAL(!model_first_violation(&formulation->model, bench->values), valid);
    }
    if (valid) {
        check_round_trip(bench, is_on_unit);
    }
    return valid;
}

/* Tries every candidate and phase from this flow on, and counts invalid and valid answers. */
static void try_all(Bench *bench, FlowId flow, size_t outcomes[2]) {
    const Problem *problem = bench->problem;
    if (flow == problem->flow_count) {
        outcomes[check_answer(bench)]++;
        return;
    }
    for (uint32_t rank = 0; router_candidate(bench->router, flow, rank); rank++) {
        for (Nanos phase = 0; phase < problem->flows[flow].cycle; phase += problem->tick) {
            bench->answer.placements[flow] =
                (Placement){*router_candidate(bench->router, flow, rank), phase};
            try_all(bench, flow + 1, outcomes);
        }
    }
}

static void check_spec(const char *spec, int first_form, Nanos unit) {
    for (int form = first_form; form < FORMS; form++) {
        for (Lowering lowering = LOWER_BIG_M; lowering <= LOWER_INDICATORS; lowering++) {
            Bench bench = {0};
            size_t outcomes[2] = {0};
            set_up(&bench, spec, form, lowering);
            CU_ASSERT_EQUAL(bench.formulation.unit, unit);
            CU_ASSERT(bench.formulation.has_all_routes);
            try_all(&bench, 0, outcomes);
            CU_ASSERT(outcomes[false] > 0 && outcomes[true] > 0);
            tear_down(&bench);
        }
    }
}

static void with_a_hop_longer_than_the_cycle(void) {
    check_spec(slow_bridge, JOINT_COMPACT, 1);
}

static void with_cut_through_and_trains(void) {
    check_spec(cut_through, JOINT_COMPACT, 1);
}

static void with_a_unit_above_the_tick(void) {
    check_spec(common_divisor, JOINT_COMPACT, 2);
}

static void with_cells_off_the_tick(void) {
    check_spec(list_metrics, PATHS_COMPACT, 2);
}

static void set(Bench *bench, const char *name, int64_t value) {
    const Model *model = &bench->formulation.model;
    size_t var = 0;
    while (var < model->vars.count && strcmp(model->vars.items[var].name, name) != 0) {
        var++;
    }
    REQUIRE(var < model->vars.count);
    bench->values[var] = value;
}

static FlowId read_back(Bench *bench) {
    return formulation_read(&bench->formulation, bench->values, &bench->arena, &bench->answer);
}

static void loops_are_dropped_and_other_values_refused(void) {
    Bench bench = {0};
    set_up(&bench,
           "bridge a, b, c, d; link a -> b; link a -> c; link c <-> d; link d -> b;"
           "flow f: a -> b { cycle = 4ns; duration = 2ns; }",
           JOINT_TEXTBOOK, LOWER_BIG_M);
    CU_ASSERT_EQUAL(read_back(&bench), 0); /* no link at all */
    set(&bench, "u_f__c_d", 1);
    set(&bench, "u_f__d_c", 1);
    set(&bench, "u_f__a_c", 1);
    CU_ASSERT_EQUAL(read_back(&bench), 0); /* into a loop */
    set(&bench, "u_f__a_b", 1);
    CU_ASSERT_EQUAL(read_back(&bench), 0); /* a fork */
    set(&bench, "u_f__a_c", 0);
    CU_ASSERT_EQUAL(read_back(&bench), NONE);
    CU_ASSERT_EQUAL(bench.answer.placements[0].route.hop_count, 1);
    set(&bench, "t_f__a_b", INT64_MAX);
    CU_ASSERT_EQUAL(read_back(&bench), 0);
    tear_down(&bench);
}

static void two_paths_at_once_are_refused(void) {
    Bench bench = {0};
    set_up(&bench, slow_bridge, PATHS_COMPACT, LOWER_BIG_M);
    set(&bench, "p_f__0", 1);
    set(&bench, "p_g__1", 1);
    CU_ASSERT_EQUAL(read_back(&bench), NONE);
    set(&bench, "p_g__0", 1);
    CU_ASSERT_EQUAL(read_back(&bench), 1);
    tear_down(&bench);
}

static void too_few_candidates_are_not_all_routes(void) {
    for (uint32_t paths = 1; paths <= 2; paths++) {
        Bench bench = {0};
        ModelRequest request = request_for(&bench, slow_bridge, PATHS_SMT);
        request.options.paths = paths;
        REQUIRE(formulate(&request, &bench.formulation) == FORMULATE_DONE);
        CU_ASSERT_EQUAL(bench.formulation.has_all_routes, paths == 2);
        CU_ASSERT(model_is_difference_logic(&bench.formulation.model));
        tear_down(&bench);
    }
}

/* One cycle is a thousand times the other, and so are the clauses. */
static void too_many_clauses_give_way_to_a_quotient(void) {
    for (int64_t max_terms = 1000; max_terms <= 100000; max_terms *= 100) {
        Bench bench = {0};
        ModelRequest request = request_for(&bench,
                                           "bridge a, b; link a -> b;"
                                           "flow f: a -> b { cycle = 4ns; duration = 1ns; }"
                                           "flow g: a -> b { cycle = 4us; duration = 1ns; }",
                                           PATHS_SMT);
        request.options.max_terms = max_terms;
        REQUIRE(formulate(&request, &bench.formulation) == FORMULATE_DONE);
        CU_ASSERT((int64_t)bench.formulation.model.terms.count <= max_terms);
        CU_ASSERT_EQUAL(model_is_difference_logic(&bench.formulation.model), max_terms > 1000);
        tear_down(&bench);
    }
}

static void a_flow_without_a_route_leaves_no_solution(void) {
    for (int form = 0; form < FORMS; form++) {
        Bench bench = {0};
        set_up(&bench, "bridge a, b; link b -> a; flow f: a -> b { cycle = 4ns; duration = 2ns; }",
               form, LOWER_BIG_M);
        for (size_t var = 0; var < bench.formulation.model.vars.count; var++) {
            bench.values[var] = UNSET;
        }
        CU_ASSERT_FALSE(model_complete(&bench.formulation.model, bench.values));
        tear_down(&bench);
    }
}

static void a_spent_budget_stops_the_work(void) {
    for (int form = 0; form < FORMS; form++) {
        Bench bench = {0};
        ModelRequest request = request_for(&bench, slow_bridge, form);
        request.budget = &(Budget){clock_now() - 1, NULL};
        CU_ASSERT_EQUAL(formulate(&request, &bench.formulation), FORMULATE_STOPPED);
        CU_ASSERT_EQUAL(bench.diag.error_count, 0);
        tear_down(&bench);
    }
}

UNIT_MAIN(TEST(with_a_hop_longer_than_the_cycle), TEST(with_cut_through_and_trains),
          TEST(with_a_unit_above_the_tick), TEST(with_cells_off_the_tick),
          TEST(loops_are_dropped_and_other_values_refused), TEST(two_paths_at_once_are_refused),
          TEST(too_few_candidates_are_not_all_routes),
          TEST(too_many_clauses_give_way_to_a_quotient),
          TEST(a_flow_without_a_route_leaves_no_solution), TEST(a_spent_budget_stops_the_work))
