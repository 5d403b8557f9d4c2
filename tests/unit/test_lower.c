/* Lowering must keep the solutions of a model, as seen on its own variables. Random models are
 * small enough to try every assignment. */
#include "base/rng.h"
#include "model/core/inspect.h"
#include "model/core/lower.h"
#include "unit.h"

#include <string.h>

enum { BINARIES = 3, INTEGERS = 2, OWN_VARS = BINARIES + INTEGERS, MOST_VARS = 16, MODELS = 150 };

static int64_t draw(Rng *rng, int64_t least, int64_t most) {
    return least + (int64_t)rng_below(rng, (uint64_t)(most - least + 1));
}

static void draw_terms(Rng *rng, Model *model) {
    for (int64_t count = draw(rng, 0, 3); count > 0; count--) {
        model_term(model, draw(rng, -2, 2), (VarId)draw(rng, 0, OWN_VARS - 1));
    }
}

static Model draw_model(uint64_t seed) {
    Rng rng = {seed};
    Model model = {0};
    for (uint64_t i = 0; i < BINARIES; i++) {
        model_binary(&model, NAME(&model, "b", numeral(i).text));
    }
    for (uint64_t i = 0; i < INTEGERS; i++) {
        int64_t lower = draw(&rng, -2, 1);
        model_integer(&model, NAME(&model, "x", numeral(i).text), lower, lower + draw(&rng, 0, 3));
    }
    for (uint64_t i = 0; i < 2; i++) {
        for (int64_t count = draw(&rng, 0, 2); count > 0; count--) {
            model_guard(&model,
                        (Literal){(VarId)draw(&rng, 0, BINARIES - 1), draw(&rng, 0, 1) == 1});
        }
        if (draw(&rng, 0, 1)) {
            draw_terms(&rng, &model);
            model_either(&model, (Sense)draw(&rng, 0, 2), draw(&rng, -2, 2));
        }
        draw_terms(&rng, &model);
        model_row(&model, NAME(&model, "r", numeral(i).text), (Sense)draw(&rng, 0, 2),
                  draw(&rng, -2, 2));
    }
    return model;
}

static void first_assignment(const Model *model, size_t from, int64_t *values) {
    for (size_t i = from; i < model->vars.count; i++) {
        values[i] = model->vars.items[i].lower;
    }
}

static bool next_assignment(const Model *model, size_t from, int64_t *values) {
    for (size_t i = from; i < model->vars.count; i++) {
        if (values[i] < model->vars.items[i].upper) {
            values[i]++;
            return true;
        }
        values[i] = model->vars.items[i].lower;
    }
    return false;
}

static bool can_extend(const Model *lowered, int64_t *values) {
    first_assignment(lowered, OWN_VARS, values);
    do {
        if (!model_first_violation(lowered, values)) {
            return true;
        }
    } while (next_assignment(lowered, OWN_VARS, values));
    return false;
}

static bool completes(const Model *lowered, int64_t *values) {
    for (size_t i = OWN_VARS; i < lowered->vars.count; i++) {
        values[i] = UNSET;
    }
    return model_complete(lowered, values);
}

static void check_shape(const Model *lowered, Lowering lowering) {
    for (size_t i = 0; i < lowered->rows.count; i++) {
        const Row *row = &lowered->rows.items[i];
        CU_ASSERT(row->term_count > 0 && !row->or_next);
        CU_ASSERT(row->guard_count <= (lowering == LOWER_INDICATORS));
        for (size_t j = 0; j < i; j++) {
            const Row *other = &lowered->rows.items[j];
            CU_ASSERT(row->letter != other->letter || strcmp(row->name, other->name) != 0);
        }
    }
}

static void check_lowering(Lowering lowering) {
    size_t outcomes[2] = {0};
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        Model model = draw_model(seed);
        Model lowered = draw_model(seed);
        model_lower(&lowered, lowering);
        REQUIRE(lowered.vars.count <= MOST_VARS);
        check_shape(&lowered, lowering);
        int64_t values[MOST_VARS] = {0};
        first_assignment(&model, 0, values);
        do {
            bool holds = !model_first_violation(&model, values);
            CU_ASSERT_EQUAL(can_extend(&lowered, values), holds);
            CU_ASSERT_EQUAL(completes(&lowered, values), holds);
            outcomes[holds]++;
        } while (next_assignment(&model, 0, values));
        model_free(&model);
        model_free(&lowered);
    }
    CU_ASSERT(outcomes[false] > 1000 && outcomes[true] > 1000);
}

static void big_m_keeps_the_solutions(void) {
    check_lowering(LOWER_BIG_M);
}

static void indicators_keep_the_solutions(void) {
    check_lowering(LOWER_INDICATORS);
}

/* If b then x - y >= 7, for x in 2..10 and y in 0..20. The difference can be as low as -18. */
static Model guarded_difference(void) {
    Model model = {0};
    model_guard(&model, IS_SET(model_binary(&model, "b")));
    model_term(&model, 1, model_integer(&model, "x", 2, 10));
    model_term(&model, -1, model_integer(&model, "y", 0, 20));
    model_row(&model, "r", AT_LEAST, 7);
    return model;
}

static void rows_mean_what_they_say(void) {
    Model model = guarded_difference();
    CU_ASSERT_PTR_NULL(model_first_violation(&model, (int64_t[]){1, 9, 2}));
    CU_ASSERT_PTR_NULL(model_first_violation(&model, (int64_t[]){0, 2, 20}));
    CU_ASSERT_STRING_EQUAL(model_first_violation(&model, (int64_t[]){1, 9, 3}), "r");
    CU_ASSERT_STRING_EQUAL(model_first_violation(&model, (int64_t[]){0, 11, 0}), "x");
    model_free(&model);
}

static void m_is_the_smallest_that_the_bounds_allow(void) {
    Model model = guarded_difference();
    model_lower(&model, LOWER_BIG_M);
    CU_ASSERT_EQUAL(model_largest_coefficient(&model), 25);
    CU_ASSERT_EQUAL(model.rows.items[0].bound, -18);
    model_free(&model);
}

static void floats_are_trusted_below_the_limit_only(void) {
    for (int64_t upper = INEXACT_COEFFICIENT - 1; upper <= INEXACT_COEFFICIENT; upper++) {
        Model model = {0};
        model_guard(&model, IS_CLEAR(model_binary(&model, "b")));
        model_term(&model, 1, model_integer(&model, "x", 0, upper));
        model_row(&model, "r", AT_MOST, 0);
        model_lower(&model, LOWER_BIG_M);
        CU_ASSERT_EQUAL(model_is_exact_in_floats(&model), upper < INEXACT_COEFFICIENT);
        model_free(&model);
    }
}

static void a_large_cost_spoils_the_proof_too(void) {
    Model model = {0};
    model_cost(&model, INEXACT_COEFFICIENT, model_binary(&model, "b"));
    CU_ASSERT_FALSE(model_is_exact_in_floats(&model));
    model_free(&model);
}

UNIT_MAIN(TEST(big_m_keeps_the_solutions), TEST(indicators_keep_the_solutions),
          TEST(rows_mean_what_they_say), TEST(m_is_the_smallest_that_the_bounds_allow),
          TEST(floats_are_trusted_below_the_limit_only), TEST(a_large_cost_spoils_the_proof_too))
