/* writer.h: a Model as a file. docs/model-files.md lists the subset of each format that we use. */
#pragma once

#include "base/out.h"
#include "model/core/model.h"

/* The words of --format, in order. The last two hold a conflict graph, not a Model. */
typedef enum {
    FORMAT_LP,
    FORMAT_MPS,
    FORMAT_LPSOLVE,
    FORMAT_SMT2,
    FORMAT_DOT,
    FORMAT_DIMACS,
} ModelFormat;

/* These take a lowered model. Guards that remain become indicator constraints. */
void write_cplex_lp(const Model *model, Out *out);
void write_free_mps(const Model *model, Out *out);

/* Takes a model lowered to big-M. */
void write_lpsolve_lp(const Model *model, Out *out);

/* Takes any model. */
void write_smt2(const Model *model, Out *out);

/* Fills `order`, which has room for every variable, with the columns as a solver numbers them when
 * it reads the lowered model in this format: by first appearance. */
void column_order(const Model *model, ModelFormat format, VarId *order);

/* The words of --start-format, in order. */
typedef enum { START_GUROBI, START_CPLEX, START_CBC } StartFormat;

/* A MIP start for the lowered model as written in `format`, with a value for each variable. */
void write_start(const Model *model, ModelFormat format, const int64_t *values, StartFormat solver,
                 Out *out);
