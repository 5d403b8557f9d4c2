/* The unwrapped model must accept exactly the plans that the verifier accepts. On seeded specs with
 * every kind of rule, random placements test one direction, and Z3's solutions the other. */
#include "base/rng.h"
#include "model/core/inspect.h"
#include "model/core/lower.h"
#include "model/formulation/formulate.h"
#include "net/metric.h"
#include "schedule/solver/solver.h"
#include "unit.h"
#include "verify/verify.h"

#include <stdio.h>

enum { SPECS = 48, TRIES = 60, CANDIDATES = 6, FLOWS = 3, Z3_WORK = 400000 };

typedef struct {
    Rng rng;
    Arena arena;
    Diag diag;
    const char *text;
    const Problem *problem;
    Router *router;
    Formulation formulation;
    bool is_loose;
    int64_t *values;
} Bench;

/* What the placements that the verifier accepted had. */
typedef struct {
    size_t valid, invalid, waits, trees, copies, solved;
} Tally;

static int64_t draw(Bench *bench, int64_t least, int64_t most) {
    return least + (int64_t)rng_below(&bench->rng, (uint64_t)(most - least + 1));
}

static bool one_in(Bench *bench, int64_t odds) {
    return draw(bench, 1, odds) == 1;
}

static void maybe(Bench *bench, Out *out, int64_t odds, const char *name, int64_t least,
                  int64_t most, const char *unit) {
    if (one_in(bench, odds)) {
        out_printf(out, " %s = %d%s;", name, (int)draw(bench, least, most), unit);
    }
}

static void write_link(Bench *bench, Out *out, const char *ends) {
    out_printf(out, "link %s {", ends);
    maybe(bench, out, 8, "margin", 1, 2, "ns");
    maybe(bench, out, 8, "queues", 2, 2, "");
    maybe(bench, out, 8, "rate", 2, 2, "Gbps");
    if (one_in(bench, 12)) {
        out_str(out, " schedule = installed;");
    } else {
        maybe(bench, out, 8, "gate_step", 2, 3, "ns");
        maybe(bench, out, 8, "free_gap", 6, 20, "ns");
    }
    out_str(out, " }\n");
}

static void write_flow(Bench *bench, Out *out, int index) {
    static const char *const ends[] = {"a -> c", "b -> c", "a -> [c, d]", "s -> [t, d]", "b -> d"};
    out_printf(out, "flow f%d: %s { cycle = %dns; size = %dbit;", index, ends[draw(bench, 0, 4)],
               36 * (int)draw(bench, 1, 2), (int)draw(bench, 2, 4));
    maybe(bench, out, 5, "min_size", 1, 2, "bit");
    maybe(bench, out, 6, "frames", 2, 2, "");
    maybe(bench, out, 4, "redundancy", 2, 2, "");
    maybe(bench, out, 2, "max_wait", 2, 16, "ns");
    maybe(bench, out, 4, "deadline", 16, 40, "ns");
    maybe(bench, out, 4, "due", 30, 60, "ns");
    maybe(bench, out, 4, "jitter", 1, 8, "ns");
    maybe(bench, out, 4, "priority", 6, 7, "");
    maybe(bench, out, 4, "utility", 0, 5, "");
    if (one_in(bench, 6)) {
        out_str(out, " phase = 6ns;");
    } else {
        maybe(bench, out, 4, "release", 1, 12, "ns");
    }
    out_str(out, one_in(bench, 8) ? " metric = [2, 0, 1]; }\n" : " metric = 1; }\n");
}

static const char *random_spec(Bench *bench) {
    static const char *const links[] = {"a -> s", "b -> s", "s -> t", "s <-> u", "u <-> t",
                                        "t -> c", "t -> d", "u -> d", "b -> u"};
    static const char *const objectives[] = {"", "minimize makespan;", "minimize total_latency;",
                                             "minimize peak_metric;"};
    Out out = out_to_memory();
    out_str(&out,
            "schedule installed { cycle = 36ns; open = [3ns..17ns, 20ns..36ns]; }\n"
            "network { rate = 1Gbps; preamble = 0B; gap = 0B; scheduled_priorities = [6, 7];");
    maybe(bench, &out, 3, "tick", 2, 3, "ns");
    maybe(bench, &out, 2, "sync_error", 1, 2, "ns");
    maybe(bench, &out, 4, "send_jitter", 1, 2, "ns");
    maybe(bench, &out, 4, "processing_jitter", 1, 1, "ns");
    maybe(bench, &out, 2, "processing", 1, 2, "ns");
    maybe(bench, &out, 5, "metric_limit", 2, 3, "");
    out_str(&out, one_in(bench, 4) ? " wrap = false; }\n" : " }\n");
    out_str(&out, "host a, b, c, d; bridge s, t; bridge u {");
    maybe(bench, &out, 3, "cut_through", 1, 1, "bit");
    out_str(&out, " }\n");
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        write_link(bench, &out, links[i]);
    }
    for (int i = 0; i < FLOWS; i++) {
        write_flow(bench, &out, i);
    }
    out_str(&out, objectives[draw(bench, 0, 3)]);
    const char *text = arena_printf(&bench->arena, "%s", out_text(&out));
    out_discard(&out);
    return text;
}

static void expect(const Bench *bench, bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "\n%s, for:\n%s\n", what, bench->text);
    }
    REQUIRE(holds);
}

static bool is_valid(Bench *bench, const Answer *answer) {
    Diag diag = {0};
    const Plan *plan = plan_from_answer(bench->problem, answer, &bench->arena);
    bool valid = verify_plan(bench->problem, plan, &diag);
    diag_free(&diag);
    return valid;
}

/* Sends the later copies at other times, and lets the frame wait here and there. */
static Route vary_route(Bench *bench, const Flow *flow, const Route *candidate) {
    const Problem *problem = bench->problem;
    Leg *legs = ARENA_ARRAY(&bench->arena, Leg, candidate->hop_count);
    Nanos later = one_in(bench, 2) ? draw(bench, 1, 10) * problem->tick : 0;
    for (uint32_t i = 0; i < candidate->hop_count; i++) {
        legs[i] = timing_leg_of(candidate, i);
        if (legs[i].parent == NONE) {
            legs[i].start += legs[i].copy > 0 && candidate->hops[0].offset == 0 ? later : 0;
        } else if (timing_may_wait(problem, flow, legs[i].link) && one_in(bench, 3)) {
            Route so_far = timing_tree(problem, flow, legs, i + 1, &bench->arena);
            Ready ready = timing_start_on(problem, flow, &so_far.hops[i]);
            legs[i].start = ready.latest + draw(bench, 1, 5) * problem->tick;
        }
    }
    Route route = timing_tree(problem, flow, legs, candidate->hop_count, &bench->arena);
    route.priority = flow->priority == FREE_PRIORITY ? (Priority)draw(bench, 6, 7) : flow->priority;
    return route;
}

static Placement random_placement(Bench *bench, FlowId id) {
    const Flow *flow = &bench->problem->flows[id];
    const Route *candidate = NULL;
    for (int64_t rank = draw(bench, 0, CANDIDATES - 1); rank >= 0 && !candidate; rank--) {
        candidate = router_candidate(bench->router, id, (uint32_t)rank);
    }
    if (!candidate) {
        return (Placement){0};
    }
    Nanos tick = bench->problem->tick;
    Nanos phase =
        flow->phase == FREE_PHASE ? draw(bench, 0, flow->cycle / tick - 1) * tick : flow->phase;
    return (Placement){vary_route(bench, flow, candidate), phase};
}

static void check_read_back(Bench *bench, const Answer *answer, bool admits) {
    const Formulation *formulation = &bench->formulation;
    const Problem *problem = bench->problem;
    Answer back = answer_empty(problem, &bench->arena);
    REQUIRE(formulation_read(formulation, bench->values, &bench->arena, &back) == NONE);
    expect(bench, bench->is_loose || is_valid(bench, &back), "a valid plan reads back invalid");
    int64_t cost =
        model_objective_value(&formulation->model, bench->values) * formulation->objective_step;
    int64_t value = admits ? -answer_utility(problem, answer) : answer_objective(problem, answer);
    expect(bench, formulation->unit == problem->tick ? cost == value : cost <= value,
           "the objective differs");
}

/* Where the model takes no choice of priority, it may accept a plan with a bad one. */
static bool check_answer(Bench *bench, const Answer *answer, bool admits) {
    const Formulation *formulation = &bench->formulation;
    bool valid = is_valid(bench, answer);
    bool is_known = formulation_write(formulation, answer, bench->values) == NONE;
    const char *broken = is_known ? model_first_violation(&formulation->model, bench->values) : "?";
    if (valid && broken) {
        expect(bench, formulation->strict_port != NONE && strstr(broken, "gap"), broken);
    } else if (valid) {
        check_read_back(bench, answer, admits);
    } else if (!broken && formulation->unit == bench->problem->tick && !bench->is_loose) {
        expect(bench, !problem_allows_waits(bench->problem), "an invalid plan is a solution");
        check_read_back(bench, answer, admits);
    }
    return valid;
}

/* Changes one flow at a time, and keeps the change if the plan stays valid. */
static void walk(Bench *bench, bool admits, Tally *tally) {
    Answer answer = answer_empty(bench->problem, &bench->arena);
    for (int step = 0; step < TRIES; step++) {
        FlowId id = (FlowId)step % FLOWS;
        Placement before = answer.placements[id];
        Placement *placement = &answer.placements[id];
        *placement = random_placement(bench, id);
        bool is_asked = admits || answer_placed_count(bench->problem, &answer) == FLOWS;
        bool valid = is_asked ? check_answer(bench, &answer, admits) : is_valid(bench, &answer);
        if (is_asked && valid && is_placed(placement)) {
            tally->valid++;
            tally->waits += route_has_waits(&placement->route);
            tally->trees += bench->problem->flows[id].listeners.count > 1;
            tally->copies += bench->problem->flows[id].redundancy > 1;
        }
        tally->invalid += is_asked && !valid;
        *placement = valid ? *placement : before;
    }
}

static void check_solution(Bench *bench, Tally *tally) {
    SolveRequest request = {.budget = {UNLIMITED, NULL}, .work = Z3_WORK};
    SolveResult result = solve_with_z3(&bench->formulation.model, &request, &bench->arena);
    if (result.values) {
        Answer answer = answer_empty(bench->problem, &bench->arena);
        REQUIRE(formulation_read(&bench->formulation, result.values, &bench->arena, &answer) ==
                NONE);
        expect(bench, is_valid(bench, &answer), "a solution is invalid");
        tally->solved += answer_placed_count(bench->problem, &answer) > 0;
    }
}

/* The seed chooses the spec, and its lowest bits the form of the model. */
static void check_seed(uint64_t seed, Tally *tally) {
    Bench bench = {.rng = {seed}};
    bench.text = random_spec(&bench);
    bench.problem = unit_problem(&bench.arena, bench.text);
    bench.router = router_new(bench.problem, &bench.arena);
    ModelOptions options = {.kind = seed & 1 ? MODEL_JOINT : MODEL_PATHS,
                            .paths = CANDIDATES,
                            .max_terms = INT32_MAX,
                            .admits = seed & 2,
                            .loosens = seed % 5 == 0};
    bench.is_loose = options.loosens;
    ModelRequest request = {bench.problem, bench.router, &bench.diag, options, seed & 4, NULL};
    REQUIRE(formulate(&request, &bench.formulation) == FORMULATE_DONE);
    if (!bench.is_loose) {
        check_solution(&bench, tally);
    }
    model_lower(&bench.formulation.model, seed & 8 ? LOWER_INDICATORS : LOWER_BIG_M);
    bench.values = ARENA_ARRAY(&bench.arena, int64_t, bench.formulation.model.vars.count);
    walk(&bench, options.admits, tally);
    formulation_free(&bench.formulation);
    router_free(bench.router);
    diag_free(&bench.diag);
    arena_free(&bench.arena);
}

static void model_and_verifier_agree(void) {
    const char *cases = getenv("TSNC_CASES");
    uint64_t count = SPECS * (cases ? strtoull(cases, NULL, 10) : 1);
    Tally tally = {0};
    for (uint64_t seed = 0; seed < count; seed++) {
        check_seed(seed, &tally);
    }
    CU_ASSERT(tally.valid > SPECS && tally.invalid > SPECS && tally.solved > SPECS / 3);
    CU_ASSERT(tally.waits > 0 && tally.trees > 0 && tally.copies > 0);
}

UNIT_MAIN(TEST(model_and_verifier_agree))
