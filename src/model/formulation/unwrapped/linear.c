#include "model/formulation/unwrapped/linear.h"

#include "model/formulation/codes.h"

/* Of a row's terms together. It leaves room for the several M that lowering adds to them. */
#define LARGEST_SUM ((Wide)1 << 58)

static Wide magnitude(Wide value) {
    return value < 0 ? -value : value;
}

void linear_add(Linear *sum, Wide weight, Amount amount) {
    VEC_PUSH(&sum->terms, (WideTerm){weight * amount.unit, amount.var});
}

void linear_add_time(const Rules *rules, Linear *sum, Wide weight, Time time) {
    linear_add(sum, weight, (Amount){time.var, rules->formulator->unit});
    sum->constant += weight * time.offset;
}

static int by_variable(const void *a, const void *b) {
    return COMPARE(((const WideTerm *)a)->var, ((const WideTerm *)b)->var);
}

/* Leaves each variable once. Returns the greatest common divisor of the weights. */
static Wide merge_terms(Linear *sum) {
    VEC_SORT(&sum->terms, by_variable);
    WideTerm *terms = sum->terms.items;
    size_t kept = 0;
    for (size_t i = 0; i < sum->terms.count; i++) {
        if (kept > 0 && terms[kept - 1].var == terms[i].var) {
            terms[kept - 1].weight += terms[i].weight;
        } else {
            terms[kept++] = terms[i];
        }
        kept -= terms[kept - 1].weight == 0;
    }
    sum->terms.count = kept;
    Wide divisor = 0;
    for (size_t i = 0; i < kept; i++) {
        for (Wide other = magnitude(terms[i].weight); other != 0;) {
            Wide rest = divisor % other;
            divisor = other;
            other = rest;
        }
    }
    return divisor > 0 ? divisor : 1;
}

static bool check_size(const Rules *rules, const Linear *sum, Wide divisor, Span span) {
    Wide total = 0;
    for (size_t i = 0; i < sum->terms.count && total <= LARGEST_SUM; i++) {
        const Var *var = &rules->model->vars.items[sum->terms.items[i].var];
        Wide weight = magnitude(sum->terms.items[i].weight / divisor);
        total += weight > LARGEST_SUM ? weight : weight * max64(1, max64(var->upper, -var->lower));
    }
    if (total > LARGEST_SUM && !rules->formulator->is_refused) {
        Diag *diag = rules->formulator->request->diag;
        diag_error(diag, E_CANNOT_EXPRESS, span,
                   "the numbers of this rule are too large for a model");
        diag_help(diag, "use smaller weights, or set a coarser `tick`");
        rules->formulator->is_refused = true;
    }
    return total <= LARGEST_SUM;
}

/* Whether the continuous variables in it are one time, or the difference of two. */
static bool may_stay_relaxed(const Model *model, const Linear *sum, Wide divisor) {
    size_t added = 0;
    size_t subtracted = 0;
    for (const WideTerm *term = sum->terms.items; term < sum->terms.items + sum->terms.count;
         term++) {
        if (model->vars.items[term->var].is_relaxed) {
            added += term->weight == divisor ? 1 : term->weight == -divisor ? 0 : 2;
            subtracted += term->weight == -divisor;
        }
    }
    return added <= 1 && subtracted <= 1;
}

static void make_integers(Model *model, const Linear *sum) {
    for (size_t i = 0; i < sum->terms.count; i++) {
        model->vars.items[sum->terms.items[i].var].is_relaxed = false;
    }
}

/* What the divided terms are compared with. A bound past their reach is as good as any such. */
static int64_t bound_of(const Linear *sum, Wide divisor, Sense sense) {
    Wide bound = -sum->constant / divisor;
    Wide rest = -sum->constant % divisor;
    bound += sense == AT_MOST ? -(rest < 0) : rest > 0;
    return (int64_t)(magnitude(bound) > LARGEST_SUM ? (LARGEST_SUM + 1) * COMPARE(bound, 0)
                                                    : bound);
}

/* As people write it, and as difference logic wants: what is added comes first, and the bound is
 * not negative unless all weights would be. */
static void add_row(Model *model, const char *name, const Linear *sum, Wide divisor, Sense sense) {
    size_t added = 0;
    for (size_t i = 0; i < sum->terms.count; i++) {
        added += sum->terms.items[i].weight > 0;
    }
    int64_t bound = bound_of(sum, divisor, sense);
    int64_t sign = added == sum->terms.count || (added > 0 && bound >= 0) ? 1 : -1;
    for (int is_added = 1; is_added >= 0; is_added--) {
        for (size_t i = 0; i < sum->terms.count; i++) {
            int64_t coefficient = sign * (int64_t)(sum->terms.items[i].weight / divisor);
            if ((coefficient > 0) == is_added) {
                model_term(model, coefficient, sum->terms.items[i].var);
            }
        }
    }
    Sense turned = sense == EXACTLY ? EXACTLY : sense == AT_MOST ? AT_LEAST : AT_MOST;
    model_row(model, name, sign < 0 ? turned : sense, sign * bound);
}

void linear_require(const Rules *rules, const char *name, Guards guards, Linear *sum, Sense sense,
                    Span span) {
    Model *model = rules->model;
    Wide divisor = merge_terms(sum);
    if (sense == EXACTLY && sum->constant % divisor != 0) {
        rules_forbid(rules, name, guards);
    } else if (check_size(rules, sum, divisor, span)) {
        if (!may_stay_relaxed(model, sum, divisor)) {
            make_integers(model, sum);
        }
        rules_guard(rules, guards);
        add_row(model, name, sum, divisor, sense);
    }
    VEC_FREE(&sum->terms);
}

void linear_minimize(const Rules *rules, Linear *sum, Span span) {
    merge_terms(sum);
    if (check_size(rules, sum, 1, span)) {
        make_integers(rules->model, sum);
        for (size_t i = 0; i < sum->terms.count; i++) {
            model_cost(rules->model, (int64_t)sum->terms.items[i].weight, sum->terms.items[i].var);
        }
        rules->formulator->objective_offset = (int64_t)sum->constant;
    }
    VEC_FREE(&sum->terms);
}

Literal choices_add(const Rules *rules, Choices *choices, const char *name) {
    VarId binary = model_binary(rules->model, name);
    VEC_PUSH(choices, binary);
    return IS_SET(binary);
}

/* A row holds only so many guards, so a long list becomes a sum. */
void choices_require(const Rules *rules, const char *name, Guards guards, Choices *choices) {
    rules_guard(rules, guards);
    for (size_t i = 0; i < choices->count; i++) {
        if (choices->count <= MOST_CLAUSES) {
            model_guard(rules->model, IS_CLEAR(choices->items[i]));
        } else {
            model_term(rules->model, 1, choices->items[i]);
        }
    }
    model_row(rules->model, name, AT_LEAST, 1);
    VEC_FREE(choices);
}
