#include "model/formulation/unwrapped/times.h"

#include "model/core/relax.h"

#include <assert.h>

/* The variables of `plus` - `minus`, and in units its constant and the range of the whole. */
typedef struct {
    Time plus;
    Time minus;
    int64_t constant;
    int64_t least;
    int64_t most;
} Difference;

static Nanos unit_of(const Rules *rules) {
    return rules->is_trial ? rules->formulator->problem->tick : rules->formulator->unit;
}

int64_t rules_units(const Rules *rules, Nanos time) {
    if (rules->is_trial) {
        formulator_divide(rules->formulator, max64(time, -time));
    }
    assert(time % unit_of(rules) == 0);
    return time / unit_of(rules);
}

Time rules_time(const Rules *rules, const char *name, Interval range) {
    int64_t lower = floor_div(range.start, unit_of(rules));
    int64_t upper = max64(lower, ceil_div(range.end, unit_of(rules)));
    VarId var = model_integer(rules->model, name, lower, upper);
    model_relax(rules->model, var);
    return (Time){var, 0};
}

void rules_cap(const Rules *rules, Time time, Nanos most) {
    Var *var = &rules->model->vars.items[time.var];
    var->upper =
        max64(var->lower, min64(var->upper, floor_div(most - time.offset, unit_of(rules))));
}

void rules_guard(const Rules *rules, Guards guards) {
    for (size_t i = 0; i < guards.count; i++) {
        model_guard(rules->model, guards.items[i]);
    }
}

void rules_difference(const Rules *rules, Time plus, Time minus) {
    if (plus.var != NONE) {
        model_term(rules->model, 1, plus.var);
    }
    if (minus.var != NONE) {
        model_term(rules->model, -1, minus.var);
    }
}

int64_t rules_count(const Rules *rules, int64_t coefficient, VarId binary) {
    if (binary == NONE) {
        return coefficient;
    }
    model_term(rules->model, coefficient, binary);
    return 0;
}

void rules_forbid(const Rules *rules, const char *name, Guards guards) {
    rules_guard(rules, guards);
    model_forbid(rules->model, name);
}

static Difference difference_of(const Rules *rules, Time plus, Time minus) {
    int64_t constant = rules_units(rules, plus.offset - minus.offset);
    Difference difference = {plus, minus, constant, constant, constant};
    if (plus.var != minus.var && plus.var != NONE) {
        difference.least += rules->model->vars.items[plus.var].lower;
        difference.most += rules->model->vars.items[plus.var].upper;
    }
    if (plus.var != minus.var && minus.var != NONE) {
        difference.least -= rules->model->vars.items[minus.var].upper;
        difference.most -= rules->model->vars.items[minus.var].lower;
    }
    return difference;
}

static bool always_holds(Nanos least, Nanos most, Sense sense, Nanos bound) {
    return (sense == AT_LEAST || most <= bound) && (sense == AT_MOST || least >= bound);
}

void rules_require(const Rules *rules, const char *name, Guards guards, Time plus, Time minus,
                   Sense sense, Nanos bound) {
    if (plus.var == minus.var) {
        Nanos fixed = plus.offset - minus.offset;
        if (!always_holds(fixed, fixed, sense, bound)) {
            rules_forbid(rules, name, guards);
        }
        return;
    }
    Nanos on_tick = bound - floor_mod(bound, rules->formulator->problem->tick);
    Difference excess = difference_of(rules, plus, time_plus(minus, on_tick));
    if (!always_holds(excess.least, excess.most, sense, 0)) {
        rules_guard(rules, guards);
        rules_difference(rules, plus, minus);
        model_row(rules->model, name, sense, -excess.constant);
    }
}

/* Two holds, in units. `two` lies between two turns of `one` if, for some k, `lead` + k `period` is
 * at least 0 and `reach` + k `period` at most `period`. */
typedef struct {
    const Rules *rules;
    ApartNames names;
    Guards guards;
    Difference lead;  /* from the end of `one` to the start of `two` */
    Difference reach; /* from the start of `one` to the end of `two` */
    int64_t period;
} Pair;

static void add_quotient(const Pair *pair, int64_t lower, int64_t upper) {
    Model *model = pair->rules->model;
    ApartNames names = pair->names;
    VarId quotient =
        model_integer(model, model_name(model, names.quotient, names.parts), lower, upper);
    rules_guard(pair->rules, pair->guards);
    rules_difference(pair->rules, pair->lead.plus, pair->lead.minus);
    model_term(model, pair->period, quotient);
    model_row(model, model_name(model, names.after, names.parts), AT_LEAST, -pair->lead.constant);
    rules_guard(pair->rules, pair->guards);
    rules_difference(pair->rules, pair->reach.plus, pair->reach.minus);
    model_term(model, pair->period, quotient);
    model_row(model, model_name(model, names.before, names.parts), AT_MOST,
              pair->period - pair->reach.constant);
}

/* `two` comes before or after the turn of `one` that is `shift` later. */
static void add_clause(const Pair *pair, int64_t shift) {
    Model *model = pair->rules->model;
    bool may_precede = pair->reach.least <= shift;
    bool may_follow = pair->lead.most >= shift;
    const char *name = model_numbered_name(model, "apart", pair->names.quotient, pair->names.parts);
    rules_guard(pair->rules, pair->guards);
    if (may_precede && may_follow) {
        rules_difference(pair->rules, pair->reach.plus, pair->reach.minus);
        model_either(model, AT_MOST, shift - pair->reach.constant);
    }
    if (may_follow) {
        rules_difference(pair->rules, pair->lead.plus, pair->lead.minus);
        model_row(model, name, AT_LEAST, shift - pair->lead.constant);
    } else {
        rules_difference(pair->rules, pair->reach.plus, pair->reach.minus);
        model_row(model, name, AT_MOST, shift - pair->reach.constant);
    }
}

void rules_keep_apart(const Rules *rules, ApartNames names, Guards guards, const Hold *one,
                      const Hold *two) {
    Nanos period = gcd64(one->cycle, two->cycle);
    Pair pair = {rules,
                 names,
                 guards,
                 difference_of(rules, two->start, one->end),
                 difference_of(rules, two->end, one->start),
                 rules_units(rules, period)};
    if (period == 0) {
        if (pair.lead.least < 0 && pair.reach.most > 0) {
            add_clause(&pair, 0);
        }
        return;
    }
    int64_t lower = ceil_div(-pair.lead.most, pair.period);
    int64_t upper = floor_div(pair.period - pair.reach.least, pair.period);
    if (one->shortest + two->shortest > period || lower > upper) {
        rules_forbid(rules, model_name(rules->model, names.after, names.parts), guards);
        return;
    }
    /* The turns of `one` that `two` can meet. */
    int64_t first = floor_div(pair.lead.least, pair.period) + 1;
    int64_t last = ceil_div(pair.reach.most, pair.period) - 1;
    if (first <= last && (!rules->as_clauses || last - first >= MOST_CLAUSES)) {
        add_quotient(&pair, lower, upper);
        return;
    }
    for (int64_t turn = first; turn <= last; turn++) {
        add_clause(&pair, turn * pair.period);
    }
}
