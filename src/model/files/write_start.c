/* MIP starts, and the order of columns by which they and some solution files count. */
#include "model/core/inspect.h"
#include "model/files/writer.h"

#include <inttypes.h>

typedef struct {
    VarId *order;
    size_t count;
    bool *seen;
} Sighting;

static void see(Sighting *sighting, VarId var) {
    if (!sighting->seen[var]) {
        sighting->seen[var] = true;
        sighting->order[sighting->count++] = var;
    }
}

static void see_terms(Sighting *sighting, const Term *terms, size_t count) {
    for (size_t i = 0; i < count; i++) {
        see(sighting, terms[i].var);
    }
}

/* This follows write_lp.c, where the first variable stands in for a missing objective. */
static void see_lp(Sighting *sighting, const Model *model) {
    if (model->objective.count == 0) {
        see(sighting, 0);
    }
    see_terms(sighting, model->objective.items, model->objective.count);
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        if (row->guard_count > 0) {
            see(sighting, row_guards(model, row)[0].var);
        }
        see_terms(sighting, row_terms(model, row), row->term_count);
    }
}

void column_order(const Model *model, ModelFormat format, VarId *order) {
    Sighting sighting = {order, 0, MEM_ARRAY(bool, model->vars.count)};
    if (format == FORMAT_LP || format == FORMAT_LPSOLVE) {
        see_lp(&sighting, model);
    }
    for (VarId var = 0; format == FORMAT_MPS && var < model->vars.count; var++) {
        if (model->vars.items[var].is_relaxed) {
            see(&sighting, var);
        }
    }
    for (VarId var = 0; var < model->vars.count; var++) {
        see(&sighting, var);
    }
    free(sighting.seen);
}

static void put_opening(StartFormat solver, int64_t objective, Out *out) {
    switch (solver) {
    case START_GUROBI:
        out_printf(out, "# MIP start from tsnc, with objective value %" PRId64 "\n", objective);
        break;
    case START_CPLEX:
        out_printf(out,
                   "<?xml version = \"1.0\"?>\n<CPLEXSolution version=\"1.2\">\n"
                   " <header solutionName=\"tsnc\" objectiveValue=\"%" PRId64
                   "\"/>\n <variables>\n",
                   objective);
        break;
    case START_CBC:
        out_printf(out, "Stopped on time - objective value %" PRId64 "\n", objective);
        break;
    }
}

static void put_value(StartFormat solver, size_t column, const char *name, int64_t value,
                      Out *out) {
    switch (solver) {
    case START_GUROBI:
        out_printf(out, "%s %" PRId64 "\n", name, value);
        break;
    case START_CPLEX:
        out_printf(out, "  <variable name=\"%s\" index=\"%zu\" value=\"%" PRId64 "\"/>\n", name,
                   column, value);
        break;
    case START_CBC:
        out_printf(out, "%zu %s %" PRId64 "\n", column, name, value);
        break;
    }
}

void write_start(const Model *model, ModelFormat format, const int64_t *values, StartFormat solver,
                 Out *out) {
    VarId *order = MEM_ARRAY(VarId, model->vars.count);
    column_order(model, format, order);
    put_opening(solver, model_objective_value(model, values), out);
    for (size_t i = 0; i < model->vars.count; i++) {
        put_value(solver, i, model->vars.items[order[i]].name, values[order[i]], out);
    }
    out_str(out, solver == START_CPLEX ? " </variables>\n</CPLEXSolution>\n" : "");
    free(order);
}
