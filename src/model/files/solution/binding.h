/* binding.h: a solver's values, matched to the variables of the model that they should answer. */
#pragma once

#include "model/core/model.h"
#include "model/files/solution/solution.h"

/* Fills `values`, one for each variable, from a solution that has some. Reports and returns false
 * if they belong to another model, are incomplete, or are not whole numbers within their bounds.
 * It does not check the rows. `stamp` is the variable that model_stamp added. With
 * `may_have_more`, values of variables that the model lacks are passed over. */
bool solution_bind(const Solution *solution, const Model *model, VarId stamp, bool may_have_more,
                   int64_t *values, Diag *diag);
