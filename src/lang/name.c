#include "lang/name.h"

#include "base/arith.h"
#include "lang/limits.h"

#include <utf8proc.h>

enum { MOST_INDEX_DIGITS = 18, ZERO_WIDTH_NON_JOINER = 0x200c, ZERO_WIDTH_JOINER = 0x200d };

static const char digits[] = "0123456789";

/* The scanner takes the blocks of symbols as punctuation, with the few letters in them. */
static bool is_among_symbols(utf8proc_int32_t point) {
    return point >= 0x2000 && point < 0x2c00 && (point < 0x2100 || point >= 0x2140);
}

static bool fits_word(utf8proc_int32_t point, bool first) {
    if (point == '_' || point == ZERO_WIDTH_NON_JOINER || point == ZERO_WIDTH_JOINER) {
        return point == '_' || !first;
    }
    utf8proc_category_t category = utf8proc_category(point);
    utf8proc_category_t last = first ? UTF8PROC_CATEGORY_LO : UTF8PROC_CATEGORY_NL;
    return category >= UTF8PROC_CATEGORY_LU && category <= last && !is_among_symbols(point);
}

size_t name_word_length(Text text) {
    size_t at = 0;
    while (at < text.length) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t bytes = utf8proc_iterate((const utf8proc_uint8_t *)text.bytes + at,
                                                  (utf8proc_ssize_t)(text.length - at), &point);
        if (bytes <= 0 || !fits_word(point, at == 0)) {
            break;
        }
        at += (size_t)bytes;
    }
    return at;
}

Text name_compose(Text text, Arena *arena) {
    size_t ascii = 0;
    while (ascii < text.length && (unsigned char)text.bytes[ascii] < 0x80) {
        ascii++;
    }
    if (ascii == text.length) {
        return text;
    }
    utf8proc_uint8_t *composed = NULL;
    utf8proc_ssize_t length =
        utf8proc_map((const utf8proc_uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, &composed,
                     UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    if (length < 0) {
        mem_exhausted();
    }
    Text result = {arena_text(arena, (const char *)composed, (size_t)length), (size_t)length};
    free(composed);
    return result;
}

static bool are_indices(const char *text) {
    while (*text == '[') {
        size_t count = strspn(++text, digits);
        if (count == 0 || count > MOST_INDEX_DIGITS || (count > 1 && *text == '0') ||
            text[count] != ']') {
            return false;
        }
        text += count + 1;
    }
    return *text == '\0';
}

bool name_is_valid(const char *text) {
    Text whole = text_of(text);
    Text word = {text, name_word_length(whole)};
    if (whole.length > MAX_TEXT_BYTES || word.length == 0 || !are_indices(text + word.length) ||
        text_is(word, "true") || text_is(word, "false") || text_is(word, "not")) {
        return false;
    }
    Arena arena = {0};
    bool composed = text_equal(word, name_compose(word, &arena));
    arena_free(&arena);
    return composed;
}

int name_compare(const char *a, const char *b) {
    size_t at = 0;
    while (a[at] && a[at] == b[at]) {
        at++;
    }
    bool within_digits = (at > 0 && is_digit(a[at - 1])) || (is_digit(a[at]) && is_digit(b[at]));
    size_t a_digits = within_digits ? strspn(a + at, digits) : 0;
    size_t b_digits = within_digits ? strspn(b + at, digits) : 0;
    return a_digits != b_digits ? COMPARE(a_digits, b_digits)
                                : COMPARE((unsigned char)a[at], (unsigned char)b[at]);
}
