#include "model/core/model.h"

#include "base/rng.h"
#include "model/core/legend.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

/* Solvers take 100 characters, and lowering adds up to five. */
enum { LONGEST_NAME = 95, CUT_NAME = 80, STAMP_VALUES = 9999 };

void model_free(Model *model) {
    legend_free(model);
    VEC_FREE(&model->vars);
    VEC_FREE(&model->rows);
    VEC_FREE(&model->terms);
    VEC_FREE(&model->guards);
    VEC_FREE(&model->objective);
    VEC_FREE(&model->heading);
    VEC_FREE(&model->comments);
    arena_free(&model->arena);
    *model = (Model){0};
}

bool rows_have_same_guards(const Model *model, const Row *a, const Row *b) {
    bool same = a->guard_count == b->guard_count;
    for (uint32_t i = 0; same && i < a->guard_count; i++) {
        same = row_guards(model, a)[i].var == row_guards(model, b)[i].var &&
               row_guards(model, a)[i].value == row_guards(model, b)[i].value;
    }
    return same;
}

static const char *join_name(Model *model, const char *family, const char *const *parts) {
    char name[LONGEST_NAME + 3];
    size_t length = strlen(family);
    assert(length < CUT_NAME);
    memcpy(name, family, length + 1);
    for (size_t i = 0; parts[i] && length <= LONGEST_NAME; i++) {
        name[length] = name[length + 1] = '_';
        length += i == 0 ? 1 : 2;
        size_t part = strnlen(parts[i], sizeof name - 1 - length);
        memcpy(name + length, parts[i], part);
        length += part;
    }
    if (length <= LONGEST_NAME) {
        return arena_text(&model->arena, name, length);
    }
    /* No whole name has three underscores in a row. */
    return arena_printf(&model->arena, "%.*s___%zu", CUT_NAME, name, ++model->cut_names);
}

const char *model_name(Model *model, const char *family, const char *const *parts) {
    const char *name = join_name(model, family, parts);
    if (model->legend) {
        legend_add_name(model, name, family, parts);
    }
    return name;
}

const char *model_numbered_name(Model *model, const char *family, const char *about,
                                const char *const *parts) {
    NumberText number = numeral(model->rows.count);
    const char *name = join_name(model, family, (const char *[]){number.text, NULL});
    legend_add_name(model, name, about, parts);
    return name;
}

NumberText numeral(uint64_t value) {
    NumberText result = {0};
    size_t length = 1;
    for (uint64_t rest = value / 10; rest > 0; rest /= 10) {
        length++;
    }
    for (; length > 0; value /= 10) {
        result.text[--length] = (char)('0' + value % 10);
    }
    return result;
}

/* Touching fresh memory for the first time can cost more than all else, unless its pages are huge.
 * Returns `items` moved to such pages, if there will be enough of them. */
static void *expect(void *items, size_t count, size_t *capacity, size_t needed, size_t size) {
    void *block = needed > *capacity && needed * size >= HUGE_PAGE ? mem_huge(needed * size) : NULL;
    if (!block) {
        return items;
    }
    if (count > 0) {
        memcpy(block, items, count * size);
    }
    free(items);
    *capacity = needed;
    return block;
}

#define EXPECT(vec, needed) \
    ((vec)->items =         \
         expect((vec)->items, (vec)->count, &(vec)->capacity, needed, sizeof *(vec)->items))

void model_expect(Model *model, size_t vars, size_t rows, size_t terms) {
    EXPECT(&model->vars, vars);
    EXPECT(&model->rows, rows);
    EXPECT(&model->terms, terms);
}

VarId model_integer(Model *model, const char *name, int64_t lower, int64_t upper) {
    assert(lower <= upper);
    size_t length = strlen(name);
    assert(length <= UINT8_MAX);
    VEC_PUSH(&model->vars, (Var){name, lower, upper, .name_length = (uint8_t)length});
    return (VarId)(model->vars.count - 1);
}

VarId model_binary(Model *model, const char *name) {
    VarId var = model_integer(model, name, 0, 1);
    model->vars.items[var].is_binary = true;
    return var;
}

void model_guard(Model *model, Literal literal) {
    if (literal.var != NONE) {
        assert(model->vars.items[literal.var].is_binary);
        VEC_PUSH(&model->guards, literal);
    }
}

void model_term(Model *model, int64_t coefficient, VarId var) {
    uint32_t *latest = &model->vars.items[var].latest_term;
    if (*latest >= model->open_term && *latest < model->terms.count &&
        model->terms.items[*latest].var == var) {
        model->terms.items[*latest].coefficient += coefficient;
        return;
    }
    *latest = (uint32_t)model->terms.count;
    VEC_PUSH(&model->terms, (Term){coefficient, var});
}

static void drop_zero_terms(Model *model) {
    size_t kept = model->open_term;
    for (size_t i = kept; i < model->terms.count; i++) {
        if (model->terms.items[i].coefficient != 0) {
            model->terms.items[kept++] = model->terms.items[i];
        }
    }
    model->terms.count = kept;
}

void model_row(Model *model, const char *name, Sense sense, int64_t bound) {
    drop_zero_terms(model);
    if (model->terms.count >= UINT32_MAX || model->guards.count >= UINT32_MAX) {
        mem_exhausted();
    }
    uint32_t term_count = (uint32_t)model->terms.count - model->open_term;
    size_t guard_count = model->guards.count - model->open_guard;
    assert(guard_count <= UINT16_MAX);
    size_t index = model->rows.count;
    if (index > 0 && model->rows.items[index - 1].or_next) {
        assert(guard_count == 0);
        model->rows.items[index - 1].name = name;
    }
    if (model->topic) {
        if (model->comments.count > 0 &&
            model->comments.items[model->comments.count - 1].row == index) {
            model->comments.count--; /* its rows were taken back */
        }
        VEC_PUSH(&model->comments, (Comment){index, model->topic});
        model->topic = NULL;
    }
    VEC_PUSH(&model->rows, (Row){name, bound, model->open_term, term_count, model->open_guard,
                                 (uint16_t)guard_count, .sense = sense & 3U});
    model->open_term = (uint32_t)model->terms.count;
    model->open_guard = (uint32_t)model->guards.count;
}

void model_either(Model *model, Sense sense, int64_t bound) {
    model_row(model, NULL, sense, bound);
    model->rows.items[model->rows.count - 1].or_next = true;
}

void model_forbid(Model *model, const char *name) {
    model_row(model, name, AT_LEAST, 1);
}

void model_cost(Model *model, int64_t coefficient, VarId var) {
    if (coefficient != 0) {
        VEC_PUSH(&model->objective, (Term){coefficient, var});
    }
}

void model_topic(Model *model, const char *text) {
    model->topic = text;
}

void model_heading(Model *model, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    VEC_PUSH(&model->heading, arena_vprintf(&model->arena, format, arguments));
    va_end(arguments);
}

/* The costly mixing does not wait for `hash`, so that it overlaps from one pair to the next. */
static uint64_t hash_pair(uint64_t hash, int64_t a, int64_t b) {
    return (hash << 7 | hash >> 57) * 5 +
           mix64((uint64_t)a * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)b);
}

static uint64_t hash_terms(uint64_t hash, const Term *terms, size_t count) {
    for (size_t i = 0; i < count; i++) {
        hash = hash_pair(hash, terms[i].coefficient, terms[i].var);
    }
    return hash;
}

static uint64_t hash_model(const Model *model, uint64_t hash) {
    for (size_t i = 0; i < model->vars.count; i++) {
        const Var *var = &model->vars.items[i];
        hash = hash_pair(hash ^ hash_bytes(var->name, var->name_length), var->lower, var->upper);
    }
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        hash = hash_pair(hash, row->bound, row->term_count * 4 + row->sense);
    }
    for (size_t i = 0; i < model->guards.count; i++) {
        hash = hash_pair(hash, model->guards.items[i].var, model->guards.items[i].value);
    }
    hash = hash_terms(hash, model->terms.items, model->terms.count);
    return mix64(hash_terms(hash, model->objective.items, model->objective.count));
}

VarId model_stamp(Model *model, const char *kind, uint64_t salt) {
    uint64_t hash = hash_model(model, salt);
    int64_t value = 1 + (int64_t)(hash % STAMP_VALUES);
    const char *name =
        arena_printf(&model->arena, STAMP_PREFIX "%s_%08" PRIx32, kind, (uint32_t)(hash >> 32));
    VarId stamp = model_integer(model, name, value, value);
    model_topic(model, "Stamp: by this constant, `tsnc decode` knows an answer to this model.");
    model_term(model, 1, stamp);
    model_row(model, "stamp", EXACTLY, value);
    return stamp;
}
