#include "plan/file/json_fields.h"

#include "base/arith.h"
#include "plan/codes.h"

#include <ctype.h>

#define LARGEST_EXACT_DOUBLE 9007199254740992.0
#define NOISE INT64_C(1000000000000) /* one part in this many */

void fault_keep(JsonReader *reader, const char *code, Span span, const char *format, ...) {
    if (!reader->code) {
        va_list arguments;
        va_start(arguments, format);
        reader->code = code;
        reader->span = span;
        reader->message = arena_vprintf(reader->arena, format, arguments);
        va_end(arguments);
    }
}

Span object_span(const JsonObject *object) {
    return span_in(object->reader->cursor.source, object->start, object->end - object->start);
}

Span field_span(const JsonObject *object, unsigned key) {
    if (!(object->present >> key & 1)) {
        return object_span(object);
    }
    const JsonField *field = &object->fields[key];
    return span_in(object->reader->cursor.source, field->start, field->end - field->start);
}

void field_refuse(const JsonObject *object, unsigned key, const char *wanted) {
    fault_keep(object->reader, E_PLAN_VALUE, field_span(object, key), "`%s` must be %s",
               object->layout->keys[key].name.bytes, wanted);
}

/* NULL for one that is absent. A null counts as such only if the member is optional. */
static inline const JsonField *find_field(const JsonObject *object, unsigned key,
                                          Presence presence) {
    if (object->present >> key & 1) {
        const JsonField *field = &object->fields[key];
        return presence == OPTIONAL && field->type == JSON_NULL ? NULL : field;
    }
    if (presence == REQUIRED) {
        fault_keep(object->reader, E_PLAN_KEY_MISSING, object_span(object), "%s has no `%s`",
                   object->layout->what, object->layout->keys[key].name.bytes);
    }
    return NULL;
}

void field_check_list(const JsonObject *object, unsigned key, Presence presence) {
    const JsonField *field = find_field(object, key, presence);
    if (field && field->type != JSON_ARRAY) {
        field_refuse(object, key, "a list, in square brackets");
    }
}

Text field_text(const JsonObject *object, unsigned key, Presence presence) {
    const JsonField *field = find_field(object, key, presence);
    if (field && field->type == JSON_STRING) {
        return field->text;
    }
    if (field) {
        field_refuse(object, key, "text, in double quotes");
    }
    return (Text){0};
}

int64_t field_integer(const JsonObject *object, unsigned key, Presence presence) {
    const JsonField *field = find_field(object, key, presence);
    if (!field || field->type == JSON_INTEGER) {
        return field ? field->integer : 0;
    }
    /* Scripts write 1000.0 and 1e3. */
    if (field->type == JSON_REAL && field->real > -LARGEST_EXACT_DOUBLE &&
        field->real < LARGEST_EXACT_DOUBLE && field->real == (double)(int64_t)field->real) {
        return (int64_t)field->real;
    }
    field_refuse(object, key,
                 field->type == JSON_STRING ? "a number, without quotes" : "a whole number");
    return 0;
}

bool field_is_true(const JsonObject *object, unsigned key) {
    const JsonField *field = find_field(object, key, OPTIONAL);
    if (field && field->type != JSON_TRUE && field->type != JSON_FALSE) {
        field_refuse(object, key, "true or false");
    }
    return field && field->type == JSON_TRUE;
}

/* Reads a JSON number without its sign as digits * 10^exponent, to 24 significant digits. */
static Wide read_decimal(const char *text, int64_t *exponent) {
    const Wide full = (Wide)NOISE * NOISE / 10;
    Wide digits = 0;
    bool in_fraction = false;
    *exponent = 0;
    for (; isdigit((unsigned char)*text) || *text == '.'; text++) {
        if (*text == '.') {
            in_fraction = true;
        } else if (digits < full) {
            digits = digits * 10 + (*text - '0');
            *exponent -= in_fraction;
        } else {
            *exponent += !in_fraction;
        }
    }
    if (*text == 'e' || *text == 'E') {
        *exponent += max64(min64(strtoll(text + 1, NULL, 10), INT32_MAX), INT32_MIN);
    }
    return digits;
}

int64_t field_scaled_above(const JsonObject *object, unsigned key, Presence presence, int64_t scale,
                           int64_t offset, int64_t otherwise) {
    const JsonField *field = find_field(object, key, presence);
    if (!field) {
        return 0;
    }
    if (field->type != JSON_INTEGER && field->type != JSON_REAL) {
        field_refuse(object, key, "a number");
        return 0;
    }
    const char *text = object->reader->cursor.source->text + field->start;
    int64_t exponent = 0;
    Wide numerator = read_decimal(text + (*text == '-'), &exponent) * scale;
    if (numerator == 0) {
        return offset <= 0 ? -offset : otherwise;
    }
    Wide denominator = 1;
    for (; exponent > 0 && numerator <= INT64_MAX; exponent--) {
        numerator *= 10;
    }
    for (; exponent < 0 && denominator <= numerator; exponent++) {
        denominator *= 10;
    }
    Wide nearest = (numerator + denominator / 2) / denominator;
    Wide error = nearest * denominator - numerator;
    bool is_whole = exponent == 0 && (error < 0 ? -error : error) <= numerator / NOISE;
    Wide value = (*text == '-' ? -nearest : nearest) - offset;
    return is_whole && value >= 0 && value <= INT64_MAX ? (int64_t)value : otherwise;
}
