/* model.h: a problem in bounded integers, as writers and solvers see it. It knows no networks.
 *
 * A row says: if all its guards hold, then its terms add up to at most, at least or exactly its
 * bound. Two rows may be joined by "or". A row without terms that is false, such as 0 >= 1, says
 * that its guards never all hold: it is a clause. lower.h removes guards and "or".
 * The objective is minimised and has no constant. A zeroed Model is empty. */
#pragma once

#include "base/arith.h"
#include "base/strmap.h"
#include "base/vec.h"

typedef uint32_t VarId;

typedef struct {
    const char *name; /* as written to files in every format */
    int64_t lower;
    int64_t upper;
    uint32_t latest_term; /* the builder's own */
    uint8_t name_length;
    bool is_binary;  /* in 0..1, and may be a guard; a Bool in SMT */
    bool is_relaxed; /* MIP solvers may take it for continuous: see relax.h */
} Var;

typedef struct {
    int64_t coefficient; /* never 0 */
    VarId var;           /* at most once in a row */
} Term;

/* Holds when the binary has this value. One whose `var` is NONE always holds. */
typedef struct {
    VarId var;
    bool value;
} Literal;

#define IS_SET(var) ((Literal){var, true})
#define IS_CLEAR(var) ((Literal){var, false})

typedef enum { AT_MOST, AT_LEAST, EXACTLY } Sense;

typedef struct {
    const char *name;
    int64_t bound;

    uint32_t first_term;
    uint32_t term_count;
    uint32_t first_guard;
    uint16_t guard_count;
    /* Not 0 for one of several rows that lowering made of one: files call it "name__letter". */
    char letter;
    uint8_t sense : 2; /* a Sense */
    /* Under this row's guards, it or the next row holds. The next has the same name, no guards of
     * its own, and no `or_next`. */
    bool or_next : 1;
} Row;

typedef struct {
    size_t row;       /* it stands before this row */
    const char *text; /* printable ASCII; writers break it into lines */
} Comment;

typedef struct Legend Legend;

typedef struct {
    Arena arena; /* names and comments */
    VEC(Var) vars;
    VEC(Row) rows;
    VEC(Term) terms;
    VEC(Literal) guards;
    VEC(Term) objective;       /* empty if any solution will do */
    VEC(const char *) heading; /* comments for the top of the file */
    VEC(Comment) comments;     /* in order of rows */
    Legend *legend;            /* or NULL: see legend.h */
    /* The builder's own. */
    uint32_t open_term; /* where the open row starts */
    uint32_t open_guard;
    const char *topic;
    size_t cut_names;
} Model;

void model_free(Model *model);

static inline const Term *row_terms(const Model *model, const Row *row) {
    return model->terms.items + row->first_term;
}

static inline const Literal *row_guards(const Model *model, const Row *row) {
    return model->guards.items + row->first_guard;
}

bool rows_have_same_guards(const Model *model, const Row *a, const Row *b);

/* Whether a sum of 0 meets the row's bound. */
static inline bool empty_row_holds(const Row *row) {
    return row->bound == 0 || row->sense == (row->bound > 0 ? AT_MOST : AT_LEAST);
}

/* --- Names --- */

/* "family_part__part", in the model's arena and short enough for every solver. `family` is a
 * lower-case word that does not start with e, inf or nan, and is not "y" or "tsnc". Each part is a
 * label (labels.h) or a numeral. Names are unique if each family keeps to one shape. */
#define NAME(model, family, ...) model_name(model, family, (const char *[]){__VA_ARGS__, NULL})
const char *model_name(Model *model, const char *family, const char *const *parts);

/* "family_number", for one of very many rows. A legend knows it by `about` and `parts`. */
const char *model_numbered_name(Model *model, const char *family, const char *about,
                                const char *const *parts);

/* Returned by value, so that `numeral(n).text` can be a part. */
typedef struct {
    char text[24];
} NumberText;
NumberText numeral(uint64_t value);

/* --- Building: a row is its guards and terms, in any order, and then model_row. --- */

/* A hint that speeds up a large model: about how many of each there will be in all. */
void model_expect(Model *model, size_t vars, size_t rows, size_t terms);

VarId model_binary(Model *model, const char *name);
VarId model_integer(Model *model, const char *name, int64_t lower, int64_t upper);

void model_guard(Model *model, Literal literal);

/* Adds to the coefficient, if the open row has the variable already. */
void model_term(Model *model, int64_t coefficient, VarId var);

/* Ends the open row. Names must live as long as the model. */
void model_row(Model *model, const char *name, Sense sense, int64_t bound);

/* Ends the open row as the first of two alternatives. The next model_row ends and names both. */
void model_either(Model *model, Sense sense, int64_t bound);

/* Ends an open row of guards alone: they never all hold. */
void model_forbid(Model *model, const char *name);

/* Adds to the objective. Once for each variable. */
void model_cost(Model *model, int64_t coefficient, VarId var);

/* Says which rule the next rows state. It is left out if no row follows before the next topic. */
void model_topic(Model *model, const char *text);

void model_heading(Model *model, const char *format, ...) PRINTF_LIKE(2);

/* --- The stamp --- */

/* Adds a fixed variable named STAMP_PREFIX, `kind`, "_" and a hash of the finished model and of
 * `salt`. Its value, in 1..9999, comes from the hash too. A solver's answer without that name and
 * value, or for a nameless format that value, belongs to another model. */
VarId model_stamp(Model *model, const char *kind, uint64_t salt);
#define STAMP_PREFIX "tsnc_"
