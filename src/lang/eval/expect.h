/* expect.h: checks that a value is what its place needs. Each reports and returns false if not. */
#pragma once

#include "lang/eval/evaluator.h"

/* Who needs the value, such as "cycle", "min" or "+", and where the value stands. */
typedef struct {
    const char *name;
    Span span;
} Subject;

static inline Subject eval_subject(const Evaluator *ev, const char *name, const Syntax *node) {
    return (Subject){name, eval_span(ev, node)};
}

/* Always reports, unless the value is an error already. `wanted` reads like "a list". */
bool expect_failed(Evaluator *ev, Subject subject, Value value, const char *wanted);

static inline bool expect_kind(Evaluator *ev, Subject subject, Value value, ValueKind kind) {
    return value.kind == kind || expect_failed(ev, subject, value, kind_describe(kind));
}

bool expect_quantity(Evaluator *ev, Subject subject, Value value, Dimension dimension);
bool expect_measure(Evaluator *ev, Subject subject, Value value, Measure measure, int64_t *whole);

/* One of `words`, which end in NULL, as a name or a string. */
bool expect_choice(Evaluator *ev, Subject subject, Value value, const char *const *words,
                   size_t *index);

/* A list, or a range of whole numbers, which is never spelled out. */
typedef struct {
    const Value *items; /* NULL for a range */
    int64_t first;
    int64_t count;
} Sequence;

bool expect_sequence(Evaluator *ev, Subject subject, Value value, Sequence *sequence);

static inline Value sequence_at(Sequence sequence, int64_t index) {
    return sequence.items ? sequence.items[index] : value_whole(sequence.first + index);
}

/* Walks the places of a list's items: each item's own if the list is written out, and else the
 * whole expression's. */
typedef struct {
    const Source *source;
    const Syntax *whole;
    const Syntax *item;
} ItemCursor;

static inline ItemCursor items_of(const Source *source, const Syntax *list) {
    return (ItemCursor){source, list, list->kind == SYNTAX_LIST ? list->child : NULL};
}

/* For the items of the next item, which is a list itself. */
static inline ItemCursor items_within(const ItemCursor *cursor) {
    return cursor->item ? items_of(cursor->source, cursor->item)
                        : (ItemCursor){cursor->source, cursor->whole, NULL};
}

static inline Span items_next(ItemCursor *cursor) {
    Place place = (cursor->item ? cursor->item : cursor->whole)->place;
    cursor->item = cursor->item ? cursor->item->next : NULL;
    return span_in(cursor->source, place.start, place.end - place.start);
}
