/* slice.h: borrowed text that need not end in NUL. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
} Text;

/* For tables: the Text of a string literal. */
#define TEXT(literal) \
    { literal, sizeof(literal) - 1 }

/* The arguments of a "%.*s". */
#define TEXT_ARGS(text) (int)(text).length, (text).bytes

static inline Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

static inline bool text_equal(Text a, Text b) {
    return a.length == b.length &&
           (a.length == 0 || (a.bytes[0] == b.bytes[0] && memcmp(a.bytes, b.bytes, a.length) == 0));
}

static inline bool text_is(Text text, const char *string) {
    return text_equal(text, text_of(string));
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

enum { DECIMAL_BYTES = 20 };

/* The digits of a number that is not negative, written into `room`. */
static inline Text text_of_count(int64_t count, char room[DECIMAL_BYTES]) {
    size_t at = DECIMAL_BYTES;
    do {
        room[--at] = (char)('0' + count % 10);
        count /= 10;
    } while (count > 0);
    return (Text){room + at, DECIMAL_BYTES - at};
}
