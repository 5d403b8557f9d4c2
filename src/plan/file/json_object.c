/* json_object.c: finds the members of an object. Plain keys, texts and whole numbers are nearly all
 * of a plan, and are taken where they lie. Anything else, and every error, is left to the cursor.
 */
#include "base/arith.h"
#include "plan/codes.h"
#include "plan/file/json_fields.h"

enum { SAFE_DIGITS = 18 };

/* These return the end of the value at `at`, or NULL if it is not of that kind. */
static inline const char *scan_plain_text(const char *at, Text *text) {
    const char *end = at + 1;
    while ((unsigned char)*end >= ' ' && *end != '"' && *end != '\\') {
        end++;
    }
    *text = (Text){at + 1, (size_t)(end - at - 1)};
    return *end == '"' ? end + 1 : NULL;
}

static inline const char *scan_plain_integer(const char *at, int64_t *integer) {
    const char *end = at;
    uint64_t value = 0;
    for (; '0' <= *end && *end <= '9'; end++) {
        value = value * 10 + (uint64_t)(*end - '0');
    }
    *integer = (int64_t)value;
    bool is_plain = end > at && end - at <= SAFE_DIGITS && (*at != '0' || end == at + 1);
    return is_plain && *end != '.' && *end != 'e' && *end != 'E' ? end : NULL;
}

static void take_any_value(JsonReader *reader, JsonField *field) {
    Span span = NO_SPAN;
    json_t *value = cursor_take(&reader->cursor, &span);
    field->type = value ? json_typeof(value) : JSON_NULL;
    field->integer = json_integer_value(value);
    field->real = json_number_value(value);
    if (json_is_string(value)) {
        size_t length = json_string_length(value);
        field->text = (Text){arena_text(reader->texts, json_string_value(value), length), length};
    }
    json_decref(value);
}

static inline void take_value(JsonReader *reader, const JsonKey *key, JsonField *field) {
    JsonCursor *cursor = &reader->cursor;
    const char *text = cursor->source->text;
    const char *at = json_skip_space(text + cursor->at);
    bool is_text = *at == '"';
    const char *end =
        is_text ? scan_plain_text(at, &field->text) : scan_plain_integer(at, &field->integer);
    field->start = (size_t)(at - text);
    if (end) {
        field->type = is_text ? JSON_STRING : JSON_INTEGER;
        cursor->at = (size_t)(end - text);
    } else if (strncmp(at, "true,", 5) == 0) {
        field->type = JSON_TRUE;
        cursor->at = field->start + 4;
    } else if (key && key->read_item && cursor_enter(cursor, '[')) {
        field->type = JSON_ARRAY;
        while (cursor_next_item(cursor)) {
            key->read_item(reader);
        }
    } else {
        take_any_value(reader, field);
    }
    field->end = cursor->at;
}

/* Moves to the value of the next member, or leaves the object and returns false. */
static inline bool next_member(JsonReader *reader, JsonField *name) {
    JsonCursor *cursor = &reader->cursor;
    const char *text = cursor->source->text;
    const char *at = text + cursor->at;
    if (cursor->failed) {
        return false;
    }
    if (*at == '}') {
        cursor->at++;
        cursor->is_fresh = false;
        return false;
    }
    if (cursor->is_fresh || *at == ',') {
        at = json_skip_space(at + !cursor->is_fresh);
        const char *end = *at == '"' ? scan_plain_text(at, &name->text) : NULL;
        if (end && *end == ':') {
            cursor->is_fresh = false;
            cursor->at = (size_t)(end + 1 - text);
            name->start = (size_t)(at - text);
            name->end = (size_t)(end - text);
            return true;
        }
    }
    Span span = NO_SPAN;
    json_t *key = cursor_next_member(cursor, &span);
    if (!key) {
        return false;
    }
    name->text.length = json_string_length(key);
    name->text.bytes = arena_text(reader->texts, json_string_value(key), name->text.length);
    name->start = (size_t)(span.source->text + span.start - text);
    name->end = name->start + span.length;
    json_decref(key);
    return true;
}

/* Looks from `first` on, and round. Returns key_count for an unknown key. */
static inline unsigned find_key(const JsonLayout *layout, Text name, unsigned first) {
    for (unsigned step = first; step < first + layout->key_count; step++) {
        unsigned index = step < layout->key_count ? step : step - layout->key_count;
        if (text_equal(name, layout->keys[index].name)) {
            return index;
        }
    }
    return layout->key_count;
}

static void read_members(JsonReader *reader, JsonObject *object) {
    const JsonLayout *layout = object->layout;
    JsonField other = {0};
    for (unsigned next = 0; next_member(reader, &other);) {
        unsigned key = find_key(layout, other.text, next);
        if (key == layout->key_count || layout->keys[key].since > reader->version) {
            take_value(reader, NULL, &other);
            continue;
        }
        reader->newest_key = (int)max64(reader->newest_key, layout->keys[key].since);
        if (object->present >> key & 1) {
            fault_keep(reader, E_PLAN_SYNTAX,
                       span_in(reader->cursor.source, other.start, other.end - other.start),
                       "%s has the key `%s` twice", layout->what, layout->keys[key].name.bytes);
        }
        object->present |= 1U << key;
        take_value(reader, &layout->keys[key], &object->fields[key]);
        next = key + 1;
    }
}

void object_read(JsonReader *reader, const JsonLayout *layout, JsonObject *object) {
    JsonCursor *cursor = &reader->cursor;
    const char *text = cursor->source->text;
    object->reader = reader;
    object->layout = layout;
    object->present = 0;
    object->start = (size_t)(json_skip_space(text + cursor->at) - text);
    bool is_object = text[object->start] == '{';
    if (is_object) {
        cursor->at = object->start + 1;
        cursor->is_fresh = true;
        read_members(reader, object);
    } else {
        take_any_value(reader, object->fields);
    }
    object->end = cursor->at;
    if (!is_object) {
        fault_keep(reader, E_PLAN_VALUE, object_span(object), "%s must be an object, in braces",
                   layout->what);
    }
}

void object_read_member(const JsonObject *owner, unsigned key, const JsonLayout *layout,
                        JsonObject *object) {
    JsonCursor *cursor = &owner->reader->cursor;
    size_t at = cursor->at;
    cursor->at = owner->fields[key].start;
    object_read(owner->reader, layout, object);
    cursor->at = at;
}
