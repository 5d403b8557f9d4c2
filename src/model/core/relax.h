/* relax.h: integers on which a MIP solver need not branch.
 *
 * Once all other variables are whole, each row must bound at most one relaxed variable that can
 * still vary, or the difference of two, and the objective none. Such rows survive rounding all of
 * them at one common threshold, so the model has a solution in reals only if it has one in
 * integers. Left continuous, they make CBC several times quicker. */
#pragma once

#include "model/core/model.h"

static inline void model_relax(Model *model, VarId var) {
    model->vars.items[var].is_relaxed = true;
}

/* `values` holds the whole numbers nearest to a solver's values, and `rests` what those values have
 * beyond them, from -0.5 to 0.5. Rounds the relaxed variables anew, at a common threshold. */
void model_round_relaxed(const Model *model, const double *rests, int64_t *values);

/* In a lowered model, gives the relaxed variables the lowest values that the rows allow with the
 * other `values`. If there are none, some row is left broken. */
void model_derive_relaxed(const Model *model, int64_t *values);
