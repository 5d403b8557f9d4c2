/* json.h: writes JSON as it goes, with the commas, quotes and indentation in their places.
 *
 * Every value takes a `key`, which is NULL inside an array. Keys are written as they are, so they
 * are the program's own words and never a user's. */
#pragma once

#include "base/arith.h"
#include "base/out.h"

/* Where the members of an object or array break their lines. */
typedef enum {
    JSON_ROW,        /* nowhere */
    JSON_BLOCK,      /* before each member, and before the closing bracket */
    JSON_HANGING,    /* before each member */
    JSON_PARAGRAPHS, /* before the first member and the closing bracket; else see json_break */
} JsonForm;

enum { JSON_MOST_DEPTH = 16 };

typedef struct {
    JsonForm form;
    char closer;
    bool has_members;
} JsonLevel;

typedef struct {
    Out *out;
    bool is_tight; /* no spaces at all; may be set after json_begin */
    bool must_break;
    int depth;
    size_t indent;
    JsonLevel levels[JSON_MOST_DEPTH];
} JsonWriter;

/* Opens a document's object. json_end closes all that is open, and ends the line. */
JsonWriter json_begin(Out *out, JsonForm form);
void json_end(JsonWriter *json);

void json_open_object(JsonWriter *json, const char *key, JsonForm form);
void json_open_array(JsonWriter *json, const char *key, JsonForm form);
void json_close(JsonWriter *json);

/* Puts the next member on a new line. */
static inline void json_break(JsonWriter *json) {
    json->must_break = true;
}

/* Starts a member, whose value the caller writes to the result. */
Out *json_put(JsonWriter *json, const char *key);

void json_put_int(JsonWriter *json, const char *key, int64_t value);
void json_put_flag(JsonWriter *json, const char *key, bool value);

/* These write null for UNLIMITED and for NULL. `digits` is a number, already written out. */
void json_put_limit(JsonWriter *json, const char *key, int64_t value);
void json_put_text(JsonWriter *json, const char *key, const char *text);
void json_put_digits(JsonWriter *json, const char *key, const char *digits);
