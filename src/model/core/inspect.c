#include "model/core/inspect.h"

static int64_t largest_coefficient(const Term *terms, size_t count) {
    int64_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = max64(largest, max64(terms[i].coefficient, -terms[i].coefficient));
    }
    return largest;
}

int64_t model_largest_row_coefficient(const Model *model) {
    return largest_coefficient(model->terms.items, model->terms.count);
}

int64_t model_largest_coefficient(const Model *model) {
    return max64(model_largest_row_coefficient(model),
                 largest_coefficient(model->objective.items, model->objective.count));
}

bool model_is_exact_in_floats(const Model *model) {
    return model_largest_coefficient(model) < INEXACT_COEFFICIENT;
}

static bool is_difference(const Model *model, const Row *row) {
    const Term *terms = row_terms(model, row);
    for (uint32_t i = 0; i < row->term_count; i++) {
        if (model->vars.items[terms[i].var].is_binary || i > 1 ||
            terms[i].coefficient != (i == 0 ? 1 : -1)) {
            return false;
        }
    }
    return true;
}

bool model_is_difference_logic(const Model *model) {
    for (size_t i = 0; i < model->rows.count; i++) {
        if (!is_difference(model, &model->rows.items[i])) {
            return false;
        }
    }
    return model->objective.count == 0;
}

static Wide sum_of(const Term *terms, size_t count, const int64_t *values) {
    Wide sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (Wide)terms[i].coefficient * values[terms[i].var];
    }
    return sum;
}

/* By how much the terms pass the bound. */
static Wide excess(const Model *model, const Row *row, const int64_t *values) {
    return sum_of(row_terms(model, row), row->term_count, values) - row->bound;
}

static bool sum_holds(const Model *model, const Row *row, const int64_t *values) {
    Wide over = excess(model, row, values);
    return over == 0 || row->sense == (over > 0 ? AT_LEAST : AT_MOST);
}

/* A guard that is still unset counts as holding. */
static bool guards_hold(const Model *model, const Row *row, const int64_t *values) {
    for (uint32_t i = 0; i < row->guard_count; i++) {
        Literal guard = row_guards(model, row)[i];
        if (values[guard.var] != guard.value && values[guard.var] != UNSET) {
            return false;
        }
    }
    return true;
}

static bool row_holds(const Model *model, const Row *row, const int64_t *values) {
    return !guards_hold(model, row, values) || sum_holds(model, row, values) ||
           (row->or_next && sum_holds(model, row + 1, values));
}

const char *model_first_violation(const Model *model, const int64_t *values) {
    for (size_t i = 0; i < model->vars.count; i++) {
        const Var *var = &model->vars.items[i];
        if (values[i] < var->lower || values[i] > var->upper) {
            return var->name;
        }
    }
    for (size_t i = 0; i < model->rows.count; i += 1 + (size_t)model->rows.items[i].or_next) {
        if (!row_holds(model, &model->rows.items[i], values)) {
            return model->rows.items[i].name;
        }
    }
    return NULL;
}

int64_t model_objective_value(const Model *model, const int64_t *values) {
    Wide value = sum_of(model->objective.items, model->objective.count, values);
    return value > UNLIMITED ? UNLIMITED : (int64_t)value;
}

/* The unset variable with the highest id among the row's terms, or with `guard` its guard if that
 * is unset and higher still. NONE if there is none. */
static VarId last_unset(const Model *model, const Row *row, bool guard, const int64_t *values) {
    VarId last = NONE;
    for (uint32_t i = 0; i < row->term_count; i++) {
        VarId var = row_terms(model, row)[i].var;
        last = values[var] == UNSET && (last == NONE || var > last) ? var : last;
    }
    if (!guard) {
        return last;
    }
    VarId var = row->guard_count > 0 ? row_guards(model, row)[0].var : NONE;
    return var != NONE && values[var] == UNSET && (last == NONE || var > last) ? var : NONE;
}

/* Moves the variable away from its preferred value just far enough for the row to hold, if that
 * can be done. */
static void yield_to_row(const Model *model, const Row *row, VarId var, int64_t *values) {
    if (row_holds(model, row, values)) {
        return;
    }
    if (model->vars.items[var].is_binary) {
        values[var] = 0;
        return;
    }
    const Term *term = row_terms(model, row);
    while (term->var != var) {
        term++;
    }
    Wide shortfall = -excess(model, row, values) * COMPARE(term->coefficient, 0);
    Wide step = max64(max64(term->coefficient, -term->coefficient), 1);
    Wide raised = values[var] + (shortfall + step - 1) / step;
    if (shortfall > 0 && raised <= model->vars.items[var].upper) {
        values[var] = (int64_t)raised;
    }
}

bool model_complete(const Model *model, int64_t *values) {
    /* For each variable, a list of the rows that decide it. A row has two entries, for its terms
     * and its guard, and a link is an entry's index plus one. */
    size_t *first = MEM_ARRAY(size_t, model->vars.count);
    size_t *next = MEM_ARRAY(size_t, 2 * model->rows.count);
    for (size_t i = 0; i < 2 * model->rows.count; i++) {
        VarId var = last_unset(model, &model->rows.items[i / 2], i % 2 == 1, values);
        if (var != NONE) {
            next[i] = first[var];
            first[var] = i + 1;
        }
    }
    for (VarId var = 0; var < model->vars.count; var++) {
        if (values[var] == UNSET) {
            values[var] = model->vars.items[var].is_binary ? 1 : model->vars.items[var].lower;
        }
        for (size_t link = first[var]; link > 0; link = next[link - 1]) {
            yield_to_row(model, &model->rows.items[(link - 1) / 2], var, values);
        }
    }
    free(first);
    free(next);
    return model_first_violation(model, values) == NULL;
}
