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
    if (point < 0x80) {
        bool is_letter = (point | ' ') >= 'a' && (point | ' ') <= 'z';
        return is_letter || point == '_' || (!first && is_digit((char)point));
    }
    if (point == ZERO_WIDTH_NON_JOINER || point == ZERO_WIDTH_JOINER) {
        return !first;
    }
    utf8proc_category_t category = utf8proc_category(point);
    utf8proc_category_t last = first ? UTF8PROC_CATEGORY_LO : UTF8PROC_CATEGORY_NL;
    return category >= UTF8PROC_CATEGORY_LU && category <= last && !is_among_symbols(point);
}

/* Returns the bytes of the first character, or 0 if they are no UTF-8. */
static size_t read_point(Text text, utf8proc_int32_t *point) {
    *point = (unsigned char)text.bytes[0];
    if (*point < 0x80) {
        return 1;
    }
    return (size_t)max64(0, utf8proc_iterate((const utf8proc_uint8_t *)text.bytes,
                                             (utf8proc_ssize_t)text.length, point));
}

size_t name_word_length(Text text) {
    size_t at = 0;
    while (at < text.length) {
        utf8proc_int32_t point = 0;
        size_t bytes = read_point(text_after(text, at), &point);
        if (bytes == 0 || !fits_word(point, at == 0)) {
            break;
        }
        at += bytes;
    }
    return at;
}

Text name_compose(Text text, Arena *arena) {
    if (text_is_ascii(text)) {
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

static bool are_indices(Text text) {
    while (text.length > 0 && text.bytes[0] == '[') {
        size_t end = 1;
        while (end < text.length && is_digit(text.bytes[end])) {
            end++;
        }
        if (end == 1 || end > MOST_INDEX_DIGITS + 1 || (end > 2 && text.bytes[1] == '0') ||
            end == text.length || text.bytes[end] != ']') {
            return false;
        }
        text = text_after(text, end + 1);
    }
    return text.length == 0;
}

bool name_fits(Text text) {
    Text word = {text.bytes, name_word_length(text)};
    if (text.length > MAX_TEXT_BYTES || word.length == 0 ||
        !are_indices(text_after(text, word.length)) || text_is(word, "true") ||
        text_is(word, "false") || text_is(word, "not")) {
        return false;
    }
    Arena arena = {0};
    bool composed = text_equal(word, name_compose(word, &arena));
    arena_free(&arena);
    return composed;
}

const char *name_from(Text foreign, char letter, size_t longest, Arena *arena) {
    Text rest = name_compose(foreign, arena);
    char *name = ARENA_ARRAY(arena, char, rest.length + 2);
    size_t length = 0;
    name[length++] = letter;
    for (bool skipped = false; rest.length > 0 && length < longest;) {
        utf8proc_int32_t point = 0;
        size_t bytes = read_point(rest, &point);
        bool kept = bytes > 0 && fits_word(point, false);
        if (kept && skipped && length > 1) {
            name[length++] = '_';
        }
        if (kept) {
            memcpy(name + length, rest.bytes, bytes);
            length += bytes;
        }
        skipped = !kept;
        rest = text_after(rest, bytes ? bytes : 1);
    }
    const char *best = name_is_valid(name + 1) ? name + 1 : name;
    return name_is_valid(best) ? best : arena_printf(arena, "%c", letter);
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
