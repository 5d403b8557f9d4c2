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

/* Without blanks, plain or not, at either end. */
Text text_trim(Text text);

static inline Text text_after(Text text, size_t count) {
    return (Text){text.bytes + count, text.length - count};
}

static inline bool text_is_ascii(Text text) {
    unsigned bits = 0;
    for (size_t at = 0; at < text.length; at++) {
        bits |= (unsigned char)text.bytes[at];
    }
    return bits < 0x80;
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Reads up to 18 digits at the start of the text, and returns how many. */
static inline size_t text_leading_count(Text text, int64_t *count) {
    size_t at = 0;
    for (*count = 0; at < text.length && at < 18 && is_digit(text.bytes[at]); at++) {
        *count = *count * 10 + (text.bytes[at] - '0');
    }
    return at;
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
