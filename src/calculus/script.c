#include "calculus/script.h"

#include "base/embedded.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <utf8proc.h>

/* The line of the fixed part that the elements replace. */
static const char PLACEHOLDER[] = "ELEMENTS: dict[str, Element] = {}\n";

/* Lines stay within flake8's default of 79 columns. */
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

/* A long text becomes adjacent literals, one on each line. */
static void write_literal(const char *text, const char *indent, Out *out) {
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

/* A list of pairs, filled into lines. */
typedef struct {
    Out *out;
    size_t columns; /* 0 before the first pair */
} PairList;

static void add_pair(PairList *list, int64_t first, int64_t second) {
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

static void end_pairs(const PairList *list) {
    out_str(list->out, list->columns ? "\n        ],\n" : "],\n");
}

static void write_arrivals(const Element *element, Out *out) {
    out_str(out, "        arrivals=[\n");
    for (size_t i = 0; i < element->arrival_count; i++) {
        const Arrival *arrival = &element->arrivals[i];
        if (arrival->kind == ARRIVAL_TOKEN_BUCKET) {
            out_printf(out, "            TokenBucket(depth=%" PRId64 ", rate=%" PRId64 "),\n",
                       arrival->bits, arrival->rate);
        } else {
            out_printf(out,
                       "            Bursts(size=%" PRId64 ", cycle=%" PRId64 ",\n"
                       "                   offset=%" PRId64 "),\n",
                       arrival->bits, arrival->cycle, arrival->offset);
        }
    }
    out_str(out, "        ],\n");
}

static void write_element(const Subject *subject, Out *out) {
    const Element *element = subject->element;
    out_str(out, "    ");
    write_literal(element->name, "    ", out);
    out_printf(out, ": Element(\n        cycle=%" PRId64 ",\n        open=[",
               subject->schedule.cycle);
    PairList open = {out, 0};
    for (size_t i = 0; i < subject->schedule.open_count; i++) {
        add_pair(&open, subject->schedule.open[i].start, subject->schedule.open[i].end);
    }
    end_pairs(&open);
    out_printf(out, "        halt_restart=%s,\n        points=[",
               element->mode == MODE_HALT_RESTART ? "True" : "False");
    PairList points = {out, 0};
    for (size_t i = 0; i < element->service.point_count; i++) {
        add_pair(&points, element->service.points[i].time, element->service.points[i].bits);
    }
    end_pairs(&points);
    out_printf(out, "        final_rate=%" PRId64 ",\n", element->service.final_rate);
    write_arrivals(element, out);
    if (element->deadline != UNLIMITED) {
        out_printf(out, "        deadline=%" PRId64 ",\n", element->deadline);
    }
    if (element->buffer_bits != UNLIMITED) {
        out_printf(out, "        buffer=%" PRId64 ",\n", element->buffer_bits);
    }
    out_str(out, "    ),\n");
}

void script_write(const Subject *subjects, size_t count, Out *out) {
    const char *fixed = embedded_find("src/calculus/assets/analysis.py")->text;
    const char *place = strstr(fixed, PLACEHOLDER);
    assert(place);
    out_bytes(out, fixed, (size_t)(place - fixed));
    out_str(out, "ELEMENTS: dict[str, Element] = {\n");
    for (size_t i = 0; i < count; i++) {
        write_element(&subjects[i], out);
    }
    out_str(out, "}\n");
    out_str(out, place + strlen(PLACEHOLDER));
}
