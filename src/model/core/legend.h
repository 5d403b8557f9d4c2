/* legend.h: what the names in a Model were made of, so that its variables and rows can be put into
 * words. A name cannot simply be taken apart again, since it may have been cut short.
 *
 * A model keeps a legend only after legend_start. Until then the calls that add to it do nothing.
 */
#pragma once

#include "model/core/model.h"

/* What one part of a name refers to. */
typedef struct {
    char kind;        /* a letter that the model's builder chooses, or REFERS_TO_NUMBER */
    const char *name; /* as the user wrote it, or the number's digits */
    uint32_t copy;    /* which copy of that thing, or NONE */
    uint32_t frame;   /* which frame of it, or NONE */
} Referent;

#define REFERS_TO_NUMBER '#'

typedef struct {
    const char *family;
    const Referent *parts;
    uint32_t part_count;
} NameOrigin;

struct Legend {
    StrMap labels; /* by a label's address, into `referents`: a flow and a node may read alike */
    VEC(Referent) referents;
    StrMap names; /* into `origins` */
    VEC(NameOrigin) origins;
    VEC(const char *) conditions; /* by row; see legend_condition */
    const char **annotations;     /* a comment for each row, which writers put above it; or NULL */
};

void legend_start(Model *model);
void legend_free(Model *model);

/* `label` must live as long as the model. A part of a name that is no such label is a number. */
void legend_add_label(Model *model, const char *label, Referent referent);

/* model_name calls this. Call it for a name that is made otherwise. */
void legend_add_name(Model *model, const char *name, const char *family, const char *const *parts);

/* A name of unknown origin is its own family, without parts. */
NameOrigin legend_origin(const Model *model, const char *name);

/* The last row stands for this rule, by way of a big M: if all `guards` hold, then the terms are at
 * most or at least `bound`. */
void legend_add_condition(Model *model, const Literal *guards, size_t guard_count,
                          const Term *terms, size_t term_count, Sense sense, int64_t bound);

/* That rule as "if u = 1, then t >= 3"; NULL for a row that has no big M. */
const char *legend_condition(const Model *model, size_t row);
