#include "base/span.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* Both count from 1. */
typedef struct {
    size_t row;
    size_t column;
} CellPlace;

static CellPlace place_in_sheet(Span span) {
    assert(span.source->sheet);
    CellPlace place = {1, 1};
    bool is_quoted = false;
    for (size_t at = 0; at < span.start && at < span.source->size; at++) {
        char byte = span.source->text[at];
        is_quoted ^= byte == '"';
        if (!is_quoted && byte == '\n') {
            place = (CellPlace){place.row + 1, 1};
        }
        place.column += !is_quoted && byte == SHEET_DELIMITER;
    }
    return place;
}

CellName span_cell_name(Span span) {
    CellPlace place = place_in_sheet(span);
    char letters[8] = "";
    size_t first = sizeof letters - 1;
    for (size_t rest = place.column; rest > 0 && first > 0; rest = (rest - 1) / 26) {
        letters[--first] = (char)('A' + (rest - 1) % 26);
    }
    CellName name;
    snprintf(name.text, sizeof name.text, "%s%zu", letters + first, place.row);
    return name;
}

size_t span_line(Span span) {
    if (span.source->sheet) {
        return place_in_sheet(span).row;
    }
    size_t line = span.source->lines_before + 1;
    for (size_t at = 0; at < span.start && at < span.source->size; at++) {
        line += span.source->text[at] == '\n';
    }
    return line;
}

size_t span_column(Span span) {
    if (span.source->sheet) {
        return place_in_sheet(span).column;
    }
    const char *file = span.source->text - span.source->bytes_before;
    const char *at =
        span.source->text + (span.start < span.source->size ? span.start : span.source->size);
    size_t column = 1;
    for (; at > file && at[-1] != '\n'; at--) {
        column += ((unsigned char)at[-1] & 0xc0) != 0x80; /* starts a character */
    }
    return column;
}

const Trace *span_table_step(Span span) {
    const Trace *trace = span.trace;
    while (trace && !(trace->at.source && trace->at.source->is_table)) {
        trace = trace->at.trace;
    }
    return trace;
}
