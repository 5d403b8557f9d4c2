#include "model/core/relax.h"

static double fraction_of(double rest) {
    return rest < 0 ? rest + 1 : rest;
}

static int compare_fractions(const void *first, const void *second) {
    return COMPARE(*(const double *)first, *(const double *)second);
}

/* The middle of the widest gap between the fractions, where a solver's noise matters least. */
static double choose_threshold(const Model *model, const double *rests) {
    VEC(double) fractions = {0};
    VEC_PUSH(&fractions, 1.0);
    for (VarId var = 0; var < model->vars.count; var++) {
        if (model->vars.items[var].is_relaxed) {
            VEC_PUSH(&fractions, fraction_of(rests[var]));
        }
    }
    VEC_SORT(&fractions, compare_fractions);
    double widest = 0;
    double threshold = 0;
    for (size_t i = 0; i < fractions.count; i++) {
        double gap = fractions.items[i] - (i > 0 ? fractions.items[i - 1] : 0);
        if (gap > widest) {
            widest = gap;
            threshold = fractions.items[i] - gap / 2;
        }
    }
    VEC_FREE(&fractions);
    return threshold;
}

void model_round_relaxed(const Model *model, const double *rests, int64_t *values) {
    double threshold = choose_threshold(model, rests);
    for (VarId var = 0; var < model->vars.count; var++) {
        if (model->vars.items[var].is_relaxed) {
            values[var] += (fraction_of(rests[var]) > threshold) - (rests[var] < 0);
        }
    }
}
