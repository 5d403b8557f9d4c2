#include "calculus/output/python.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <utf8proc.h>

enum { LITERAL_COLUMNS = 56, PAIR_COLUMNS = 66 };

/* Returns the columns taken. Only letters and digits go beyond ASCII unescaped. */
static size_t write_character(utf8proc_int32_t point, Out *out) {
    utf8proc_category_t category = utf8proc_category(point);
    bool plain = point < 0x7f
                     ? point >= ' ' && point != '"' && point != '\\'
                     : (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
                           category == UTF8PROC_CATEGORY_ND;
    if (!plain) {
        out_printf(out, "\\U%08" PRIx32, (uint32_t)point);
        return 10;
    }
    utf8proc_uint8_t bytes[4];
    out_bytes(out, bytes, (size_t)utf8proc_encode_char(point, bytes));
    return 1;
}

void python_literal(const char *text, const char *indent, Out *out) {
    size_t columns = 0;
    out_char(out, '"');
    while (*text) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &point);
        if (columns >= LITERAL_COLUMNS) {
            out_printf(out, "\"\n%s\"", indent);
            columns = 0;
        }
        columns += write_character(length > 0 ? point : 0xfffd, out);
        text += length > 0 ? length : 1;
    }
    out_char(out, '"');
}

void python_add_pair(PairList *list, int64_t first, int64_t second) {
    char pair[48];
    size_t length =
        (size_t)snprintf(pair, sizeof pair, "(%" PRId64 ", %" PRId64 "),", first, second);
    if (!list->columns || list->columns + length > PAIR_COLUMNS) {
        out_str(list->out, "\n           ");
        list->columns = 0;
    }
    out_printf(list->out, " %s", pair);
    list->columns += length + 1;
}

void python_end_pairs(const PairList *list) {
    out_str(list->out, list->columns ? "\n        ],\n" : "],\n");
}

void python_argument(const char *name, int64_t value, int64_t fallback, Out *out) {
    if (value != fallback) {
        out_printf(out, "        %s=%" PRId64 ",\n", name, value);
    }
}

const char *python_copy_until(const char *text, const char *mark, Out *out) {
    const char *place = strstr(text, mark);
    assert(place);
    out_bytes(out, text, (size_t)(place - text));
    return place + strlen(mark);
}
