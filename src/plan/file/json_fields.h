/* json_fields.h: typed members of a plan file's objects. The first fault is kept, not reported,
 * since a syntax error or a later version, found further on, would be its real cause. */
#pragma once

#include "base/arena.h"
#include "plan/file/json_cursor.h"

typedef struct {
    Arena *arena;
    const char *code; /* NULL while there is no fault */
    const char *message;
    Span span;
} FirstFault;

typedef struct {
    FirstFault *fault;
    const json_t *value;
    const char *what; /* "this flow" */
    /* Where the object is: `span` itself, or if `list` is set, item `index` of that member. */
    Span span;
    const char *list;
    size_t index;
} JsonObject;

typedef enum { OPTIONAL, REQUIRED } Presence;

void fault_keep(FirstFault *fault, const char *code, Span span, const char *format, ...)
    PRINTF_LIKE(4);

/* Where the member's value is. */
Span field_span(const JsonObject *object, const char *key);

/* A null counts as absent. */
bool field_is_given(const JsonObject *object, const char *key);

/* These return NULL or 0 for a member that is absent or at fault. Results are borrowed. */
const json_t *field_array(const JsonObject *object, const char *key);
const char *field_text(const JsonObject *object, const char *key, Presence presence);
int64_t field_integer(const JsonObject *object, const char *key, Presence presence);

/* The number times `scale`, from its digits and not through a double; `otherwise` if that is
 * negative, too large or not whole. Noise past the twelfth digit, as doubles leave, is dropped. */
int64_t field_scaled(const JsonObject *object, const char *key, Presence presence, int64_t scale,
                     int64_t otherwise);
