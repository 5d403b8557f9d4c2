/* json_cursor.h: walks a JSON text one value at a time. Jansson parses each value; the cursor only
 * steps over the punctuation between them. So a large array is never in memory as one tree, and
 * every value has a place in the file, which Jansson's trees do not keep. */
#pragma once

#include "base/span.h"

#include <jansson.h>
#include <stdbool.h>

typedef struct {
    const Source *source;
    size_t at;
    bool is_fresh; /* just inside a bracket, where no comma is due */
    /* After a syntax error every step fails, `at` is the place and `error` the cause. */
    bool failed;
    char error[JSON_ERROR_TEXT_LENGTH];
} JsonCursor;

static inline const char *json_skip_space(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r') {
        at++;
    }
    return at;
}

/* Steps inside if the next value opens with `bracket`, '{' or '['. */
bool cursor_enter(JsonCursor *cursor, char bracket);

/* Moves to the next item of the array that was entered, or leaves the array and returns false. */
bool cursor_next_item(JsonCursor *cursor);

/* Moves to the value of the next member and returns its key as a new reference; or leaves the
 * object and returns NULL. */
json_t *cursor_next_member(JsonCursor *cursor, Span *key_span);

/* Parses the next value into a new reference; NULL on failure. */
json_t *cursor_take(JsonCursor *cursor, Span *span);

/* Fails unless only white space is left. */
void cursor_expect_end(JsonCursor *cursor);

/* The place of a member or item within a value that is known to be well formed. They parse it
 * again, and return the value's own span if there is no such part or no file. */
Span span_of_member(Span object, const char *key);
Span span_of_item(Span array, size_t index);
