/* attribute.h: reads the attributes of one declaration, by the table of attributes. */
#pragma once

#include "lang/attribute_table.h"
#include "lang/eval/cell.h"
#include "lang/expression/expression.h"
#include "net/cycle.h"

/* The attributes of one declaration. */
typedef struct {
    const Syntax *statement;
    AttributeSet written; /* bits by AttributeId; those with a faulty value too */
    AttributeSet valid;
    AttributeSet empty; /* given an empty cell, and so not written; they have `fields` too */
    int version;        /* the lowest plan version that knows all that are written */
    Span version_span;  /* the first that version 1 does not know */
    bool complete;      /* false if a fault may have hidden some */
    const Field *fields[ATTRIBUTE_COUNT]; /* of the written; valid until the next evaluation */
    int64_t whole[ATTRIBUTE_COUNT];       /* of valid numbers, booleans and choices */
    Cycle cycle; /* by a valid `cycle` or `frequency`, whose `whole` is rounded down; else 0 */
} Attributes;

/* Evaluates the statement's set and checks each attribute on its own. */
void attributes_read(Evaluator *ev, const Syntax *statement, Attributes *attributes);

static inline bool attribute_written(const Attributes *attributes, AttributeId id) {
    return attributes->written >> id & 1;
}

static inline bool attribute_valid(const Attributes *attributes, AttributeId id) {
    return attributes->valid >> id & 1;
}

/* Whether its value has been reported. */
static inline bool attribute_faulty(const Attributes *attributes, AttributeId id) {
    return attribute_written(attributes, id) && !attribute_valid(attributes, id);
}

static inline int64_t attribute_or(const Attributes *attributes, AttributeId id, int64_t fallback) {
    return attribute_valid(attributes, id) ? attributes->whole[id] : fallback;
}

/* NULL unless the attribute is valid and other than `none`. */
const Field *attribute_field(const Attributes *attributes, AttributeId id);

/* These report at `owner`, the declaration's name, unless the attribute, or exactly one of the two,
 * is written. `example` reads like "cycle = 1ms". */
void attribute_require(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                       const char *example);
void attribute_require_one(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                           AttributeId other, const char *example);

/* "flow" for a FLOW statement. */
static inline const char *declaration_keyword(const Syntax *statement) {
    return statement_keyword(statement->kind);
}
