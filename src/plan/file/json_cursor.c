#include "plan/file/json_cursor.h"

#include "base/mem.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

static char peek(JsonCursor *cursor) {
    const char *next = json_skip_space(cursor->source->text + cursor->at);
    cursor->at = (size_t)(next - cursor->source->text);
    return *next;
}

static bool accept(JsonCursor *cursor, char mark) {
    bool found = !cursor->failed && peek(cursor) == mark;
    cursor->at += found;
    return found;
}

static void fail(JsonCursor *cursor, const char *cause) {
    if (!cursor->failed) {
        cursor->failed = true;
        snprintf(cursor->error, sizeof cursor->error, "%s",
                 cursor->at < cursor->source->size ? cause : "the file ends too early");
    }
}

bool cursor_enter(JsonCursor *cursor, char bracket) {
    cursor->is_fresh = accept(cursor, bracket);
    return cursor->is_fresh;
}

static bool next_part(JsonCursor *cursor, char closer, const char *complaint) {
    bool is_first = cursor->is_fresh;
    cursor->is_fresh = false;
    if (accept(cursor, closer)) {
        return false;
    }
    if (!is_first && !accept(cursor, ',')) {
        fail(cursor, complaint);
    } else if (!cursor->failed && peek(cursor) == closer) {
        fail(cursor, "no comma may stand before a closing bracket");
    }
    return !cursor->failed;
}

bool cursor_next_item(JsonCursor *cursor) {
    return next_part(cursor, ']', "',' or ']' expected");
}

json_t *cursor_next_member(JsonCursor *cursor, Span *key_span) {
    if (!next_part(cursor, '}', "',' or '}' expected")) {
        return NULL;
    }
    if (peek(cursor) != '"') {
        fail(cursor, "a key in straight double quotes expected");
    }
    json_t *key = cursor_take(cursor, key_span);
    if (!accept(cursor, ':')) {
        fail(cursor, "':' expected");
        json_decref(key);
        return NULL;
    }
    return key;
}

static void fail_as_jansson(JsonCursor *cursor, const json_error_t *error) {
    enum json_error_code code = json_error_code(error);
    if (code == json_error_out_of_memory) {
        mem_exhausted();
    }
    /* Jansson stops after the offending token; step back onto its last character. */
    const char *text = cursor->source->text;
    if (code != json_error_premature_end_of_input && error->position > 0) {
        do {
            cursor->at--;
        } while (((unsigned char)text[cursor->at] & 0xc0) == 0x80);
    }
    fail(cursor, code == json_error_null_character ? "text may not hold \\u0000" : error->text);
}

json_t *cursor_take(JsonCursor *cursor, Span *span) {
    if (cursor->failed) {
        return NULL;
    }
    peek(cursor);
    const Source *source = cursor->source;
    json_error_t error;
    size_t left = source->size - cursor->at; /* Jansson counts in an int */
    json_t *value =
        json_loadb(source->text + cursor->at, left < INT_MAX ? left : INT_MAX,
                   JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &error);
    *span = span_in(source, cursor->at, (size_t)error.position);
    cursor->at += (size_t)error.position;
    if (!value) {
        fail_as_jansson(cursor, &error);
    }
    return value;
}

void cursor_expect_end(JsonCursor *cursor) {
    if (!cursor->failed && peek(cursor) != '\0') {
        fail(cursor, "more text follows the end of the plan");
    }
}

Span span_of_member(Span object, const char *key) {
    JsonCursor cursor = {.source = object.source, .at = object.start};
    if (!object.source || !cursor_enter(&cursor, '{')) {
        return object;
    }
    Span span = object;
    for (json_t *name; (name = cursor_next_member(&cursor, &span));) {
        bool found = strcmp(json_string_value(name), key) == 0;
        json_decref(name);
        json_decref(cursor_take(&cursor, &span));
        if (found) {
            return span;
        }
    }
    return object;
}

Span span_of_item(Span array, size_t index) {
    JsonCursor cursor = {.source = array.source, .at = array.start};
    if (!array.source || !cursor_enter(&cursor, '[')) {
        return array;
    }
    Span span = array;
    for (size_t i = 0; cursor_next_item(&cursor); i++) {
        json_decref(cursor_take(&cursor, &span));
        if (i == index) {
            return span;
        }
    }
    return array;
}
