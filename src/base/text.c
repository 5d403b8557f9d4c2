#include "base/text.h"

#include "base/mem.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

static Shown show_in_unit(int64_t value, int64_t scale, const char *unit) {
    Shown shown;
    uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    uint64_t place = (uint64_t)scale;
    char *end = shown.text + sprintf(shown.text, "%s%" PRIu64, value < 0 ? "-" : "", size / place);
    if (size % place) {
        *end++ = '.';
    }
    while ((size %= place) != 0 && (place /= 10) != 0) {
        *end++ = (char)('0' + size / place);
    }
    memcpy(end, unit, strlen(unit) + 1);
    return shown;
}

/* In the largest of four units, each 1000 times the last, that leaves a whole part. */
static Shown show_in_thousands(int64_t value, const char *const units[4]) {
    int64_t scale = 1;
    size_t unit = 0;
    for (; unit < 3 && value / scale / 1000 != 0; unit++) {
        scale *= 1000;
    }
    return show_in_unit(value, scale, units[unit]);
}

Shown show_decimal(int64_t value, int64_t scale) {
    return show_in_unit(value, scale, "");
}

Shown show_time(Nanos time) {
    return show_in_thousands(time, (const char *const[]){"ns", "us", "ms", "s"});
}

Shown show_size(int64_t bits) {
    return bits % 8 ? show_in_unit(bits, 1, "bit") : show_in_unit(bits / 8, 1, "B");
}

Shown show_rate(int64_t bits_per_second) {
    return show_in_thousands(bits_per_second, (const char *const[]){"bps", "kbps", "Mbps", "Gbps"});
}

Shown show_percent(int64_t part, int64_t whole) {
    Wide tenths = ((Wide)part * 1000 + whole - 1) / whole;
    return show_in_unit(tenths > INT64_MAX ? INT64_MAX : (int64_t)tenths, 10, "%");
}

const char *list_separator(size_t index, size_t count) {
    if (index == 0) {
        return "";
    }
    return index + 1 == count ? " and " : ", ";
}

const char *list_in_words(const char *const *items, size_t count, Arena *arena) {
    const char *text = count > 0 ? items[0] : NULL;
    for (size_t i = 1; i < count; i++) {
        text = arena_printf(arena, "%s%s%s", text, list_separator(i, count), items[i]);
    }
    return text;
}

const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

size_t text_width(const char *text, size_t length) {
    size_t width = 0;
    for (size_t at = 0; at < length;) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t bytes = 0;
        if ((unsigned char)text[at] >= 0x80) {
            bytes = utf8proc_iterate((const utf8proc_uint8_t *)text + at,
                                     (utf8proc_ssize_t)(length - at), &point);
        }
        width += bytes > 0 ? (size_t)utf8proc_charwidth(point) : 1;
        at += bytes > 0 ? (size_t)bytes : 1;
    }
    return width;
}

enum { LONGEST_SUGGESTED = 64 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_SUGGESTED + 1];
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t length = strlen(suggestion->word);
    size_t other = strlen(candidate);
    size_t allowed = length < 2 ? 0 : length < 6 ? 1 : least(length / 3, 3);
    if (length > LONGEST_SUGGESTED || other > LONGEST_SUGGESTED || other > length + allowed ||
        length > other + allowed) {
        return;
    }
    size_t distance = edit_distance(suggestion->word, length, candidate, other);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
