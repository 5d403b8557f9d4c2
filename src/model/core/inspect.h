/* inspect.h: questions about a finished Model. `values` has an entry for each variable. */
#pragma once

#include "model/core/model.h"

/* Solvers take a value within 1e-5 of an integer for that integer. From this coefficient on, that
 * slack is worth a whole unit. */
#define INEXACT_COEFFICIENT INT64_C(100000)

/* Of a lowered model: the largest coefficient in any row, by magnitude, such as an M. */
int64_t model_largest_row_coefficient(const Model *model);

/* The same with the objective, which becomes a row when a solver bounds it. */
int64_t model_largest_coefficient(const Model *model);

/* Of a lowered model: whether a floating-point solver's "infeasible" and "optimal" count as proof.
 */
bool model_is_exact_in_floats(const Model *model);

/* Whether there is no objective, binaries are only guards, and each row bounds x or x - y. */
bool model_is_difference_logic(const Model *model);

/* The name of the first variable out of its bounds, else of the first broken row, else NULL. */
const char *model_first_violation(const Model *model, const int64_t *values);

/* Sticks at UNLIMITED. */
int64_t model_objective_value(const Model *model, const int64_t *values);

/* In a lowered model, works out each value that is UNSET, in order of the variables, from the rows
 * in which it is the last unset one. A binary takes the highest value that they allow, an integer
 * the lowest. Returns whether the result is a solution. */
bool model_complete(const Model *model, int64_t *values);
#define UNSET INT64_MIN
