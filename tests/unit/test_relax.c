/* Rounding relaxed variables keeps every bound on a difference that their real values met. */
#include "base/rng.h"
#include "model/core/relax.h"
#include "unit.h"

#include <math.h>

enum { VARS = 5, PARTS = 4, ROUNDS = 2000 };

static void differences_survive_rounding(void) {
    Model model = {0};
    for (VarId var = 0; var < VARS; var++) {
        model_integer(&model, "x", -5, 5);
    }
    /* The first stays a plain integer, and stands for the constants of bounds. */
    for (VarId var = 1; var < VARS; var++) {
        model_relax(&model, var);
    }
    Rng rng = {1};
    for (int round = 0; round < ROUNDS; round++) {
        int64_t quarters[VARS] = {0};
        int64_t values[VARS] = {0};
        double rests[VARS] = {0};
        for (VarId var = 1; var < VARS; var++) {
            quarters[var] = (int64_t)rng_below(&rng, 41) - 20;
            double noisy = (double)quarters[var] / PARTS + ((double)rng_below(&rng, 3) - 1) * 1e-6;
            values[var] = llround(noisy);
            rests[var] = noisy - (double)values[var];
        }
        model_round_relaxed(&model, rests, values);
        for (VarId a = 0; a < VARS; a++) {
            for (VarId b = 0; b < VARS; b++) {
                CU_ASSERT(values[a] - values[b] <= ceil_div(quarters[a] - quarters[b], PARTS));
            }
        }
    }
    model_free(&model);
}

UNIT_MAIN(TEST(differences_survive_rounding))
