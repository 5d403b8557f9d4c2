/* cursor.h: the token that a request is about, and the definitions that it can see. */
#pragma once

#include "lsp/outline.h"
#include "lsp/reading.h"

typedef struct {
    Reading *reading;
    uint32_t offset;
    uint32_t index;   /* of the word, number or string at the cursor; else of the next token */
    bool is_on_token; /* the former */
    /* The document's first; then those of its imports, and of an open spec that imports it. */
    VEC(Outline) outlines;
} Cursor;

/* For a worker: nothing is released. False if the document is not text. */
bool cursor_of(const Question *question, Cursor *cursor);

static inline Text cursor_text(const Cursor *cursor) {
    return outline_text(cursor->outlines.items, cursor->index);
}

bool cursor_sees(const Cursor *cursor, const Symbol *symbol);

/* The innermost definition of the word at the cursor, or else its declaration; or NULL. */
const Symbol *cursor_symbol(const Cursor *cursor);

/* The file that the string at the cursor imports, or NULL. */
const Source *cursor_import(const Cursor *cursor);

/* Whether the word at the cursor stands before the `=` of an attribute. */
bool cursor_is_on_attribute(const Cursor *cursor);

bool cursor_is_after_dot(const Cursor *cursor);

/* The values that the word or number at the cursor took as the spec ran, or that the expression
 * after its `=` did. */
typedef struct {
    Words shown; /* different ones, the first few */
    bool has_more;
    Span declaration; /* of the node or flow that the first one names, if any */
} Values;

Values cursor_values(const Cursor *cursor);
