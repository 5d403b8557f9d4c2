#include "schedule/solver/z3_formula.h"

/* Z3 adds up the weights of a pseudo-Boolean row in 32 bits. */
#define MOST_WEIGHT (INT64_C(1) << 30)

Formula formula_new(Z3_context context, const Model *model) {
    Formula formula = {.model = model,
                       .context = context,
                       .integers = Z3_mk_int_sort(context),
                       .vars = MEM_ARRAY(Z3_ast, model->vars.count)};
    Z3_sort booleans = Z3_mk_bool_sort(context);
    for (VarId var = 0; var < model->vars.count; var++) {
        formula.vars[var] =
            Z3_mk_const(context, Z3_mk_int_symbol(context, (int)var),
                        model->vars.items[var].is_binary ? booleans : formula.integers);
    }
    return formula;
}

void formula_free(Formula *formula) {
    free(formula->vars);
    VEC_FREE(&formula->operands);
    VEC_FREE(&formula->clause);
    VEC_FREE(&formula->weights);
}

static bool is_pseudo_boolean(const Model *model, const Term *terms, size_t count, int64_t bound) {
    int64_t weight = max64(bound, -bound);
    for (size_t i = 0; i < count; i++) {
        if (!model->vars.items[terms[i].var].is_binary) {
            return false;
        }
        weight = capped_add(weight, max64(terms[i].coefficient, -terms[i].coefficient));
    }
    return weight < MOST_WEIGHT;
}

bool formula_is_boolean(const Model *model) {
    for (size_t i = 0; i < model->vars.count; i++) {
        if (!model->vars.items[i].is_binary) {
            return false;
        }
    }
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        if (!is_pseudo_boolean(model, row_terms(model, row), row->term_count, 2 * row->bound)) {
            return false;
        }
    }
    return is_pseudo_boolean(model, model->objective.items, model->objective.count,
                             MOST_WEIGHT / 2);
}

static Z3_ast number(const Formula *formula, int64_t value) {
    return Z3_mk_int64(formula->context, value, formula->integers);
}

static Z3_ast product(const Formula *formula, Term term) {
    Z3_ast var = formula->vars[term.var];
    if (formula->model->vars.items[term.var].is_binary) {
        return Z3_mk_ite(formula->context, var, number(formula, term.coefficient),
                         number(formula, 0));
    }
    return term.coefficient == 1
               ? var
               : Z3_mk_mul(formula->context, 2, (Z3_ast[]){number(formula, term.coefficient), var});
}

static Z3_ast sum(Formula *formula, const Term *terms, size_t count) {
    formula->operands.count = 0;
    for (size_t i = 0; i < count; i++) {
        VEC_PUSH(&formula->operands, product(formula, terms[i]));
    }
    return Z3_mk_add(formula->context, (unsigned)count, formula->operands.items);
}

/* A negative weight moves to the negated literal, since Z3's SAT core takes none. */
static Z3_ast compare_weights(Formula *formula, const Term *terms, size_t count, Sense sense,
                              int64_t bound) {
    Z3_context context = formula->context;
    formula->operands.count = formula->weights.count = 0;
    int64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        int64_t weight = terms[i].coefficient;
        Z3_ast var = formula->vars[terms[i].var];
        VEC_PUSH(&formula->operands, weight < 0 ? Z3_mk_not(context, var) : var);
        VEC_PUSH(&formula->weights, (int)max64(weight, -weight));
        bound += max64(0, -weight);
        total += max64(weight, -weight);
    }
    bool always = (sense == AT_LEAST || bound >= total) && (sense == AT_MOST || bound <= 0);
    bool never = (sense != AT_LEAST && bound < 0) || (sense != AT_MOST && bound > total);
    if (never || always) {
        return never ? Z3_mk_false(context) : Z3_mk_true(context);
    }
    return (sense == AT_MOST    ? Z3_mk_pble
            : sense == AT_LEAST ? Z3_mk_pbge
                                : Z3_mk_pbeq)(context, (unsigned)count, formula->operands.items,
                                              formula->weights.items, (int)bound);
}

static Z3_ast compare(Formula *formula, const Term *terms, size_t count, Sense sense,
                      int64_t bound) {
    if (count == 0 || is_pseudo_boolean(formula->model, terms, count, bound)) {
        return compare_weights(formula, terms, count, sense, bound);
    }
    return (sense == AT_MOST ? Z3_mk_le
            : sense == AT_LEAST
                ? Z3_mk_ge
                : Z3_mk_eq)(formula->context, sum(formula, terms, count), number(formula, bound));
}

Z3_ast formula_bounds(Formula *formula, VarId var) {
    Z3_context context = formula->context;
    const Var *range = &formula->model->vars.items[var];
    Z3_ast both[] = {Z3_mk_ge(context, formula->vars[var], number(formula, range->lower)),
                     Z3_mk_le(context, formula->vars[var], number(formula, range->upper))};
    return Z3_mk_and(context, 2, both);
}

Z3_ast formula_row(Formula *formula, const Row *row) {
    const Model *model = formula->model;
    formula->clause.count = 0;
    for (uint32_t i = 0; i < row->guard_count; i++) {
        Literal guard = row_guards(model, row)[i];
        Z3_ast var = formula->vars[guard.var];
        VEC_PUSH(&formula->clause, guard.value ? Z3_mk_not(formula->context, var) : var);
    }
    for (const Row *part = row; part <= row + row->or_next; part++) {
        VEC_PUSH(&formula->clause, compare(formula, row_terms(model, part), part->term_count,
                                           (Sense)part->sense, part->bound));
    }
    return Z3_mk_or(formula->context, (unsigned)formula->clause.count, formula->clause.items);
}

Z3_ast formula_objective_at_most(Formula *formula, int64_t bound) {
    const Model *model = formula->model;
    return compare(formula, model->objective.items, model->objective.count, AT_MOST, bound);
}

void formula_read(const Formula *formula, Z3_model solution, int64_t *values) {
    Z3_context context = formula->context;
    for (VarId var = 0; var < formula->model->vars.count; var++) {
        Z3_func_decl name = Z3_get_app_decl(context, Z3_to_app(context, formula->vars[var]));
        Z3_ast value = Z3_model_get_const_interp(context, solution, name);
        values[var] = formula->model->vars.items[var].lower; /* for one that does not matter */
        if (value && formula->model->vars.items[var].is_binary) {
            values[var] = Z3_get_bool_value(context, value) == Z3_L_TRUE;
        } else if (value) {
            Z3_get_numeral_int64(context, value, &values[var]);
        }
    }
}
