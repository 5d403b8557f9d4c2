/* The embedded solvers against enumeration, on random models that have nothing to do with networks,
 * and their limits on a model that neither can finish. */
#include "base/rng.h"
#include "model/core/inspect.h"
#include "model/core/lower.h"
#include "schedule/solver/solver.h"
#include "unit.h"

enum { VARS = 5, CASES = 18, HOLES = 14 };

static int64_t draw(Rng *rng, int64_t least, int64_t most) {
    return least + (int64_t)rng_below(rng, (uint64_t)(most - least + 1));
}

static void draw_terms(Model *model, Rng *rng) {
    for (VarId var = 1; var < VARS; var++) {
        if (draw(rng, 0, 1)) {
            model_term(model, draw(rng, 1, 3) * (draw(rng, 0, 1) ? 1 : -1), var);
        }
    }
}

/* Variable 0 is the guard. */
static Model random_model(uint64_t seed) {
    Rng rng = {seed};
    Model model = {0};
    bool all_binary = seed % 3 == 0;
    for (VarId var = 0; var < VARS; var++) {
        const char *name = NAME(&model, "x", numeral(var).text);
        if (var < 2 || all_binary) {
            model_binary(&model, name);
        } else {
            model_integer(&model, name, draw(&rng, -2, 0), draw(&rng, 1, 3));
        }
        model_cost(&model, draw(&rng, 1, 9) * (draw(&rng, 0, 1) ? 1 : -1), var);
    }
    for (uint64_t row = 0; row < 5; row++) {
        if (draw(&rng, 0, 2) == 0) {
            model_guard(&model, (Literal){0, draw(&rng, 0, 1)});
        }
        if (draw(&rng, 0, 3) == 0) {
            draw_terms(&model, &rng);
            model_either(&model, (Sense)draw(&rng, 0, 1), draw(&rng, -2, 2));
            draw_terms(&model, &rng);
            model_row(&model, NAME(&model, "r", numeral(row).text), AT_MOST, draw(&rng, -2, 2));
        } else {
            draw_terms(&model, &rng);
            model_row(&model, NAME(&model, "r", numeral(row).text), (Sense)draw(&rng, 0, 2),
                      draw(&rng, -1, 2));
        }
    }
    return model;
}

static int64_t least_objective(const Model *model, int64_t *values, VarId next) {
    if (next == VARS) {
        return model_first_violation(model, values) ? UNLIMITED
                                                    : model_objective_value(model, values);
    }
    int64_t least = UNLIMITED;
    const Var *var = &model->vars.items[next];
    for (values[next] = var->lower; values[next] <= var->upper; values[next]++) {
        least = min64(least, least_objective(model, values, next + 1));
    }
    return least;
}

static void check_solver(Solver *solver, const Model *model, int64_t least) {
    Arena arena = {0};
    SolveRequest request = {.budget = {UNLIMITED, NULL}};
    SolveResult result = solver(model, &request, &arena);
    CU_ASSERT_EQUAL(result.status, least == UNLIMITED ? SOLVE_INFEASIBLE : SOLVE_OPTIMAL);
    if (least != UNLIMITED) {
        CU_ASSERT(result.values && result.objective == least && result.lower_bound == least);
        request.has_cutoff = true;
        request.cutoff = least;
        result = solver(model, &request, &arena);
        CU_ASSERT(result.status == SOLVE_INFEASIBLE && result.lower_bound == least);
    }
    arena_free(&arena);
}

static void agree_with_enumeration(void) {
    const char *multiplier = getenv("TSNC_CASES");
    uint64_t count = CASES * (multiplier ? strtoull(multiplier, NULL, 10) : 1);
    uint64_t solvable = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        Model model = random_model(seed);
        int64_t values[VARS];
        int64_t least = least_objective(&model, values, 0);
        solvable += least != UNLIMITED;
        check_solver(solve_with_z3, &model, least);
        model_lower(&model, LOWER_BIG_M);
        check_solver(solve_with_lpsolve, &model, least);
        model_free(&model);
    }
    CU_ASSERT(solvable > count / 6 && solvable < count - count / 6);
}

/* One pigeon more than there are holes, each at a whole position of its own. */
static Model pigeons(void) {
    Model model = {0};
    for (VarId pigeon = 0; pigeon <= HOLES; pigeon++) {
        model_integer(&model, NAME(&model, "x", numeral(pigeon).text), 1, HOLES);
        for (VarId other = 0; other < pigeon; other++) {
            model_term(&model, 1, pigeon);
            model_term(&model, -1, other);
            model_either(&model, AT_LEAST, 1);
            model_term(&model, 1, pigeon);
            model_term(&model, -1, other);
            model_row(&model, NAME(&model, "r", numeral(pigeon).text, numeral(other).text), AT_MOST,
                      -1);
        }
    }
    model_lower(&model, LOWER_BIG_M);
    return model;
}

static void stop_without_a_claim(void) {
    Model model = pigeons();
    Arena arena = {0};
    atomic_bool interrupted = true;
    Solver *const solvers[] = {solve_with_z3, solve_with_lpsolve};
    for (size_t i = 0; i < COUNT_OF(solvers); i++) {
        const SolveRequest requests[] = {
            {.budget = {clock_now() + NANOS_PER_SECOND / 10, NULL}},
            {.budget = {UNLIMITED, &interrupted}},
            {.budget = {UNLIMITED, NULL}, .work = 2000},
        };
        for (size_t k = 0; k < COUNT_OF(requests); k++) {
            SolveResult result = solvers[i](&model, &requests[k], &arena);
            CU_ASSERT(result.status == SOLVE_GAVE_UP && !result.values);
        }
    }
    arena_free(&arena);
    model_free(&model);
}

UNIT_MAIN(TEST(agree_with_enumeration), TEST(stop_without_a_claim))
