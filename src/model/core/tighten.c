#include "model/core/tighten.h"

static Term last_term(const Model *model, const Row *row) {
    return row_terms(model, row)[row->term_count - 1];
}

/* The most that the terms before the last add up to, or with `sign` -1 the least. */
static int64_t extreme_of_rest(const Model *model, const Row *row, int64_t sign) {
    int64_t sum = 0;
    for (uint32_t i = 0; i + 1 < row->term_count; i++) {
        Term term = row_terms(model, row)[i];
        const Var *var = &model->vars.items[term.var];
        sum += term.coefficient * (sign * term.coefficient > 0 ? var->upper : var->lower);
    }
    return sum;
}

static bool bound_a_quotient(const Model *model, const Row *below, const Row *above,
                             const uint32_t *mentions) {
    if (below->sense != AT_LEAST || above->sense != AT_MOST || below->or_next || above->or_next ||
        below->term_count == 0 || above->term_count == 0 ||
        !rows_have_same_guards(model, below, above)) {
        return false;
    }
    Term term = last_term(model, below);
    const Var *var = &model->vars.items[term.var];
    return term.var == last_term(model, above).var && term.coefficient > 0 &&
           term.coefficient == last_term(model, above).coefficient && mentions[term.var] == 2 &&
           !var->is_binary && !var->is_relaxed;
}

void model_tighten_quotients(Model *model) {
    uint32_t *mentions = MEM_ARRAY(uint32_t, model->vars.count);
    for (size_t i = 0; i < model->terms.count; i++) {
        mentions[model->terms.items[i].var]++;
    }
    for (size_t i = 0; i < model->objective.count; i++) {
        mentions[model->objective.items[i].var]++;
    }
    for (size_t i = 0; i + 1 < model->rows.count; i += 1 + (size_t)model->rows.items[i].or_next) {
        const Row *below = &model->rows.items[i];
        const Row *above = below + 1;
        if (!bound_a_quotient(model, below, above, mentions)) {
            continue;
        }
        Term term = last_term(model, below);
        Var *var = &model->vars.items[term.var];
        int64_t lower = ceil_div(below->bound - extreme_of_rest(model, below, 1), term.coefficient);
        int64_t upper =
            floor_div(above->bound - extreme_of_rest(model, above, -1), term.coefficient);
        var->lower = min64(var->upper, max64(var->lower, lower));
        var->upper = max64(var->lower, min64(var->upper, upper));
    }
    free(mentions);
}
