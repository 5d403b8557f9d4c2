/* The old rows are moved aside, and the model is rebuilt from them with the ordinary builder. */
#include "model/core/lower.h"

#include "model/core/legend.h"

#include <string.h>

typedef struct {
    Model *model;
    Model old; /* rows, terms, guards and comments only */
    /* For indicators: the last row whose several guards were joined in one binary, and that. */
    const Row *joined;
    VarId joint_guard;
} Lowerer;

static const Literal NO_GUARD = {NONE, true};

/* Named "y_name", or "y_name__a" with a letter. */
static VarId new_binary(Model *model, const char *row_name, char letter) {
    size_t length = strlen(row_name);
    char *name = arena_alloc(&model->arena, length + (letter ? sizeof "y___a" : sizeof "y_"), 1);
    char *end = stpcpy(stpcpy(name, "y_"), row_name);
    if (letter) {
        end[0] = end[1] = '_';
        end[2] = letter;
    }
    return model_binary(model, name);
}

/* Not every format can hold a row without terms. A true one is dropped, and a false one asks a new
 * binary for the impossible. */
static void end_row(Model *model, const char *name, char letter, Sense sense, int64_t bound) {
    model_row(model, name, sense, bound);
    const Row *row = &model->rows.items[model->rows.count - 1];
    if (row->term_count == 0) {
        model->rows.count--;
        if (empty_row_holds(row)) {
            return;
        }
        model_term(model, 1, new_binary(model, name, letter));
        model_row(model, name, AT_LEAST, 2);
    }
    model->rows.items[model->rows.count - 1].letter = letter;
}

static void copy_terms(Lowerer *lowerer, const Row *row) {
    for (uint32_t i = 0; i < row->term_count; i++) {
        const Term *term = &row_terms(&lowerer->old, row)[i];
        model_term(lowerer->model, term->coefficient, term->var);
    }
}

/* The most by which the row, read with this sense, can fail within the variables' bounds. */
static int64_t smallest_m(const Lowerer *lowerer, const Row *row, Sense sense) {
    int64_t sign = sense == AT_MOST ? 1 : -1;
    Wide worst = -sign * row->bound;
    for (uint32_t i = 0; i < row->term_count; i++) {
        const Term *term = &row_terms(&lowerer->old, row)[i];
        const Var *var = &lowerer->model->vars.items[term->var];
        int64_t coefficient = sign * term->coefficient;
        worst += (Wide)coefficient * (coefficient > 0 ? var->upper : var->lower);
    }
    return worst <= 0 ? 0 : (int64_t)worst;
}

/* Adds `weight` to the open row where the guard fails. Returns the constant part of that. */
static int64_t add_unless(Model *model, Literal guard, int64_t weight) {
    if (guard.var == NONE) {
        return 0;
    }
    model_term(model, guard.value ? -weight : weight, guard.var);
    return guard.value ? weight : 0;
}

static int64_t add_unless_each(Lowerer *lowerer, const Row *guarded, int64_t weight) {
    int64_t constant = 0;
    for (uint32_t i = 0; i < guarded->guard_count; i++) {
        constant += add_unless(lowerer->model, row_guards(&lowerer->old, guarded)[i], weight);
    }
    return constant;
}

static void note_condition(Lowerer *lowerer, const Row *guarded, const Row *row, Literal choice,
                           Sense sense) {
    VEC(Literal) guards = {0};
    for (uint32_t i = 0; i < guarded->guard_count; i++) {
        VEC_PUSH(&guards, row_guards(&lowerer->old, guarded)[i]);
    }
    if (choice.var != NONE) {
        VEC_PUSH(&guards, choice);
    }
    legend_add_condition(lowerer->model, guards.items, guards.count, row_terms(&lowerer->old, row),
                         row->term_count, sense, row->bound);
    VEC_FREE(&guards);
}

/* Writes `row` so that it binds only under the guards of `guarded` and under `choice`. A `letter`
 * that is not 0 tells its rows from others of the same name. Returns the next free letter. */
static char add_big_m(Lowerer *lowerer, const Row *guarded, const Row *row, Literal choice,
                      char letter) {
    Model *model = lowerer->model;
    if (row->sense == EXACTLY && !letter) {
        letter = 'a';
    }
    for (Sense sense = AT_MOST; sense <= AT_LEAST; sense++) {
        if (row->sense != sense && row->sense != EXACTLY) {
            continue;
        }
        int64_t m = smallest_m(lowerer, row, sense);
        int64_t weight = sense == AT_MOST ? -m : m;
        copy_terms(lowerer, row);
        int64_t constant = add_unless(model, choice, weight);
        constant += add_unless_each(lowerer, guarded, weight);
        size_t before = model->rows.count;
        end_row(model, row->name, letter, sense, row->bound - constant);
        if (model->legend && model->rows.count > before) {
            note_condition(lowerer, guarded, row, choice, sense);
        }
        if (letter) {
            letter++;
        }
    }
    return letter;
}

static void add_guarded(Lowerer *lowerer, const Row *row, Literal guard, char letter) {
    model_guard(lowerer->model, guard);
    copy_terms(lowerer, row);
    end_row(lowerer->model, row->name, letter, row->sense, row->bound);
}

/* Ends an open row of new binaries: one of them is set if the guards of `row` hold. */
static void require_one(Lowerer *lowerer, const Row *row) {
    int64_t constant = add_unless_each(lowerer, row, 1);
    end_row(lowerer->model, row->name, 'y', AT_LEAST, 1 - constant);
}

/* One literal that holds when all the row's guards do. Neighbouring rows share it. */
static Literal sole_guard(Lowerer *lowerer, const Row *row) {
    if (row->guard_count == 1) {
        return row_guards(&lowerer->old, row)[0];
    }
    if (!lowerer->joined || !rows_have_same_guards(&lowerer->old, lowerer->joined, row)) {
        lowerer->joined = row;
        lowerer->joint_guard = new_binary(lowerer->model, row->name, 0);
        model_term(lowerer->model, 1, lowerer->joint_guard);
        require_one(lowerer, row);
    }
    return IS_SET(lowerer->joint_guard);
}

static void add_either_indicator(Lowerer *lowerer, const Row *row) {
    Model *model = lowerer->model;
    VarId first = new_binary(model, row->name, 'a');
    VarId second = new_binary(model, row->name, 'b');
    add_guarded(lowerer, row, IS_SET(first), 'a');
    add_guarded(lowerer, row + 1, IS_SET(second), 'b');
    model_term(model, 1, first);
    model_term(model, 1, second);
    require_one(lowerer, row);
}

static void lower_row(Lowerer *lowerer, const Row *row, Lowering lowering) {
    /* Without terms, M is only the bound: there is nothing for an indicator to improve. */
    bool indicate = lowering == LOWER_INDICATORS && row->term_count > 0 &&
                    (!row->or_next || row[1].term_count > 0);
    if (row->or_next && indicate) {
        add_either_indicator(lowerer, row);
    } else if (row->or_next) {
        VarId choice = new_binary(lowerer->model, row->name, 0);
        char letter = add_big_m(lowerer, row, row, IS_SET(choice), 'a');
        add_big_m(lowerer, row, row + 1, IS_CLEAR(choice), letter);
    } else if (row->guard_count == 0) {
        add_guarded(lowerer, row, NO_GUARD, 0);
    } else if (indicate) {
        add_guarded(lowerer, row, sole_guard(lowerer, row), 0);
    } else {
        add_big_m(lowerer, row, row, NO_GUARD, 0);
    }
}

/* Some readers reject a variable that is in no row, and others drop it from their answer. */
static void mention_idle_vars(Model *model) {
    bool *seen = MEM_ARRAY(bool, model->vars.count);
    for (size_t i = 0; i < model->terms.count; i++) {
        seen[model->terms.items[i].var] = true;
    }
    for (size_t i = 0; i < model->guards.count; i++) {
        seen[model->guards.items[i].var] = true;
    }
    model_topic(model, "Variables that no other row binds.");
    for (VarId var = 0; var < model->vars.count; var++) {
        if (!seen[var]) {
            model_term(model, 1, var);
            model_row(model, NAME(model, "idle", numeral(var).text), AT_LEAST,
                      model->vars.items[var].lower);
        }
    }
    model_topic(model, NULL);
    free(seen);
}

#define MOVE_VEC(to, from)                                                      \
    ((to).items = (from).items, (to).count = (from).count, (from).items = NULL, \
     (from).count = (from).capacity = 0)

void model_lower(Model *model, Lowering lowering) {
    Lowerer lowerer = {.model = model};
    Model *old = &lowerer.old;
    MOVE_VEC(old->rows, model->rows);
    MOVE_VEC(old->terms, model->terms);
    MOVE_VEC(old->guards, model->guards);
    MOVE_VEC(old->comments, model->comments);
    model->open_term = model->open_guard = 0;
    model->topic = NULL;
    model_expect(model, model->vars.count + old->rows.count / 2, old->rows.count * 5 / 4,
                 2 * old->terms.count + old->guards.count);
    size_t comment = 0;
    for (size_t i = 0; i < old->rows.count; i += 1 + (size_t)old->rows.items[i].or_next) {
        if (comment < old->comments.count && old->comments.items[comment].row == i) {
            model_topic(model, old->comments.items[comment++].text);
        }
        lower_row(&lowerer, &old->rows.items[i], lowering);
    }
    model_free(old);
    mention_idle_vars(model);
}
