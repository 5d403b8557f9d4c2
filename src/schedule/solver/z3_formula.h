/* z3_formula.h: a Model as Z3's terms. Binaries are Bools; guards and "or" stay as they are. */
#pragma once

#include "model/core/model.h"

#include <z3.h>

typedef struct {
    const Model *model;
    Z3_context context;
    Z3_sort integers;
    Z3_ast *vars; /* one for each of the model's */
    VEC(Z3_ast) operands;
    VEC(Z3_ast) clause;
    VEC(int) weights;
} Formula;

/* Borrows both. Terms live as long as the context. */
Formula formula_new(Z3_context context, const Model *model);
void formula_free(Formula *formula);

/* Whether all variables are binary and all numbers small, so that a SAT solver will do. */
bool formula_is_boolean(const Model *model);

/* That an integer variable lies within its bounds. */
Z3_ast formula_bounds(Formula *formula, VarId var);

/* The row with its guards, and with the next one if it has `or_next`. */
Z3_ast formula_row(Formula *formula, const Row *row);

Z3_ast formula_objective_at_most(Formula *formula, int64_t bound);

/* Fills a value for each variable. */
void formula_read(const Formula *formula, Z3_model solution, int64_t *values);
