/* json_fields.h: the members of a plan file's objects, read in one pass and without a tree. The
 * first fault is kept, not reported, since a syntax error or a later version, found further on,
 * would be its real cause. */
#pragma once

#include "base/arena.h"
#include "base/slice.h"
#include "plan/file/json_cursor.h"

typedef struct {
    JsonCursor cursor;
    Arena *arena;
    Arena *texts;     /* for those with escapes */
    int version;      /* keys of later plan versions are passed over */
    int newest_key;   /* the latest version of a key that was read */
    const char *code; /* of the first fault; NULL while there is none */
    const char *message;
    Span span;
} JsonReader;

typedef struct {
    Text name;
    /* If set, and the value is a list: reads each item from the cursor, as it comes. */
    void (*read_item)(JsonReader *reader);
    int since; /* a plan version; in earlier ones the key is unknown, and anyone's to use */
} JsonKey;

#define JSON_KEY(name) \
    { TEXT(name), NULL, 1 }
#define JSON_LIST(name, read_item) \
    { TEXT(name), read_item, 1 }
#define V2_JSON_KEY(name) \
    { TEXT(name), NULL, 2 }
#define V2_JSON_LIST(name, read_item) \
    { TEXT(name), read_item, 2 }
#define V3_JSON_KEY(name) \
    { TEXT(name), NULL, 3 }
#define V3_JSON_LIST(name, read_item) \
    { TEXT(name), read_item, 3 }

enum { MOST_JSON_KEYS = 24 };

/* A kind of object. Keys are found soonest in the order in which files have them. */
typedef struct {
    const char *what; /* "this flow" */
    const JsonKey *keys;
    unsigned key_count;
} JsonLayout;

typedef struct {
    json_type type;
    size_t start; /* in the file */
    size_t end;
    int64_t integer;
    double real;
    Text text;
} JsonField;

/* The functions below name a member by the index of its key in the layout. */
typedef struct {
    JsonReader *reader;
    const JsonLayout *layout;
    size_t start;
    size_t end;
    uint32_t present; /* a bit for each key; the other fields are not set */
    JsonField fields[MOST_JSON_KEYS];
} JsonObject;

typedef enum { OPTIONAL, REQUIRED } Presence;

void fault_keep(JsonReader *reader, const char *code, Span span, const char *format, ...)
    PRINTF_LIKE(4);

/* Reads the next value, which is a fault unless it is an object. Unknown keys are passed over. */
void object_read(JsonReader *reader, const JsonLayout *layout, JsonObject *object);

/* The same for a member of an object that was read. */
void object_read_member(const JsonObject *owner, unsigned key, const JsonLayout *layout,
                        JsonObject *object);

Span object_span(const JsonObject *object);

/* Where the member's value is, or else the object. */
Span field_span(const JsonObject *object, unsigned key);

/* A null counts as absent. */
static inline bool field_is_given(const JsonObject *object, unsigned key) {
    return object->present >> key & 1 && object->fields[key].type != JSON_NULL;
}

static inline bool field_is(const JsonObject *object, unsigned key, json_type type) {
    return object->present >> key & 1 && object->fields[key].type == type;
}

/* Keeps the fault that the member must be `wanted`. */
void field_refuse(const JsonObject *object, unsigned key, const char *wanted);

void field_check_list(const JsonObject *object, unsigned key, Presence presence);

/* These return no text, or 0, for a member that is absent or at fault. */
Text field_text(const JsonObject *object, unsigned key, Presence presence);
int64_t field_integer(const JsonObject *object, unsigned key, Presence presence);
bool field_is_true(const JsonObject *object, unsigned key);

/* The number times `scale`, less `offset`, from its digits and not through a double; `otherwise` if
 * that is negative, too large or not whole. Noise past the twelfth digit, as doubles leave, is
 * dropped. */
int64_t field_scaled_above(const JsonObject *object, unsigned key, Presence presence, int64_t scale,
                           int64_t offset, int64_t otherwise);

static inline int64_t field_scaled(const JsonObject *object, unsigned key, Presence presence,
                                   int64_t scale, int64_t otherwise) {
    return field_scaled_above(object, key, presence, scale, 0, otherwise);
}
