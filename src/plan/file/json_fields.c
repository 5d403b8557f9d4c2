#include "plan/file/json_fields.h"

#include "base/arith.h"
#include "plan/codes.h"

#include <ctype.h>

#define LARGEST_EXACT_DOUBLE 9007199254740992.0
#define NOISE INT64_C(1000000000000) /* one part in this many */

void fault_keep(FirstFault *fault, const char *code, Span span, const char *format, ...) {
    if (!fault->code) {
        va_list arguments;
        va_start(arguments, format);
        fault->code = code;
        fault->span = span;
        fault->message = arena_vprintf(fault->arena, format, arguments);
        va_end(arguments);
    }
}

static Span object_span(const JsonObject *object) {
    return object->list ? span_of_item(span_of_member(object->span, object->list), object->index)
                        : object->span;
}

Span field_span(const JsonObject *object, const char *key) {
    return span_of_member(object_span(object), key);
}

bool field_is_given(const JsonObject *object, const char *key) {
    const json_t *value = json_object_get(object->value, key);
    return value && !json_is_null(value);
}

static const json_t *field(const JsonObject *object, const char *key, Presence presence) {
    if (object->fault->code) {
        return NULL;
    }
    const json_t *value = json_object_get(object->value, key);
    if (!json_is_object(object->value)) {
        fault_keep(object->fault, E_PLAN_VALUE, object_span(object),
                   "%s must be an object, in braces", object->what);
    } else if (!value && presence == REQUIRED) {
        fault_keep(object->fault, E_PLAN_KEY_MISSING, object_span(object), "%s has no `%s`",
                   object->what, key);
    }
    return presence == OPTIONAL && json_is_null(value) ? NULL : value;
}

static void refuse(const JsonObject *object, const char *key, const char *wanted) {
    fault_keep(object->fault, E_PLAN_VALUE, field_span(object, key), "`%s` must be %s", key,
               wanted);
}

const json_t *field_array(const JsonObject *object, const char *key) {
    const json_t *value = field(object, key, REQUIRED);
    if (value && !json_is_array(value)) {
        refuse(object, key, "a list, in square brackets");
        return NULL;
    }
    return value;
}

const char *field_text(const JsonObject *object, const char *key, Presence presence) {
    const json_t *value = field(object, key, presence);
    if (value && !json_is_string(value)) {
        refuse(object, key, "text, in double quotes");
    }
    return json_string_value(value);
}

int64_t field_integer(const JsonObject *object, const char *key, Presence presence) {
    const json_t *value = field(object, key, presence);
    if (!value || json_is_integer(value)) {
        return json_integer_value(value);
    }
    double real = json_real_value(value); /* scripts write 1000.0 and 1e3 */
    if (json_is_real(value) && real > -LARGEST_EXACT_DOUBLE && real < LARGEST_EXACT_DOUBLE &&
        real == (double)(int64_t)real) {
        return (int64_t)real;
    }
    refuse(object, key, json_is_string(value) ? "a number, without quotes" : "a whole number");
    return 0;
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

int64_t field_scaled(const JsonObject *object, const char *key, Presence presence, int64_t scale,
                     int64_t otherwise) {
    const json_t *value = field(object, key, presence);
    if (value && !json_is_number(value)) {
        refuse(object, key, "a number");
    }
    if (!json_is_number(value)) {
        return 0;
    }
    Span span = field_span(object, key);
    const char *text = span.source->text + span.start;
    int64_t exponent = 0;
    Wide numerator = read_decimal(text + (*text == '-'), &exponent) * scale;
    if (numerator == 0) {
        return 0;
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
    return *text != '-' && is_whole && nearest <= INT64_MAX ? (int64_t)nearest : otherwise;
}
