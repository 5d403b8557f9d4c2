/* derive.c: the relaxed variables from the others. Their rows bound differences, so narrowing each
 * one's range until no row objects is the method of Bellman and Ford. */
#include "model/core/relax.h"

/* In terms. Only values that have no solution come near it. */
#define MOST_WORK INT64_C(1000000000)

typedef struct {
    int64_t lower;
    int64_t upper;
} Range;

static Wide least_of(int64_t coefficient, Range range) {
    return (Wide)coefficient * (coefficient > 0 ? range.lower : range.upper);
}

/* Reads the row as `sign` times its terms being at most `sign` times its bound. Returns whether a
 * range has narrowed. */
static bool narrow(const Model *model, const Row *row, int64_t sign, Range *ranges) {
    const Term *terms = row_terms(model, row);
    Wide slack = (Wide)sign * row->bound;
    for (uint32_t i = 0; i < row->term_count; i++) {
        slack -= least_of(sign * terms[i].coefficient, ranges[terms[i].var]);
    }
    bool has_narrowed = false;
    for (uint32_t i = 0; slack >= 0 && i < row->term_count; i++) {
        Range *range = &ranges[terms[i].var];
        int64_t coefficient = sign * terms[i].coefficient;
        Wide width = slack / max64(max64(coefficient, -coefficient), 1);
        if (width < range->upper - range->lower) {
            *range = coefficient > 0 ? (Range){range->lower, range->lower + (int64_t)width}
                                     : (Range){range->upper - (int64_t)width, range->upper};
            has_narrowed = true;
        }
    }
    return has_narrowed;
}

static bool narrow_all(const Model *model, const int64_t *values, Range *ranges) {
    bool has_narrowed = false;
    for (const Row *row = model->rows.items; row < model->rows.items + model->rows.count; row++) {
        const Literal *guard = row->guard_count > 0 ? row_guards(model, row) : NULL;
        if (!guard || values[guard->var] == guard->value) {
            has_narrowed |= row->sense != AT_LEAST && narrow(model, row, 1, ranges);
            has_narrowed |= row->sense != AT_MOST && narrow(model, row, -1, ranges);
        }
    }
    return has_narrowed;
}

void model_derive_relaxed(const Model *model, int64_t *values) {
    Range *ranges = MEM_ARRAY(Range, model->vars.count);
    for (VarId id = 0; id < model->vars.count; id++) {
        const Var *var = &model->vars.items[id];
        ranges[id] =
            var->is_relaxed ? (Range){var->lower, var->upper} : (Range){values[id], values[id]};
    }
    int64_t work = 0;
    while (work < MOST_WORK && narrow_all(model, values, ranges)) {
        work += (int64_t)model->terms.count;
    }
    for (VarId id = 0; id < model->vars.count; id++) {
        values[id] = ranges[id].lower;
    }
    free(ranges);
}
