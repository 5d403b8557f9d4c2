/* row.h: splits CSV text into rows and cells. */
#pragma once

#include "base/arena.h"
#include "base/slice.h"
#include "base/span.h"
#include "base/vec.h"

#include <csv.h>

enum { MAX_SHEET_COLUMNS = 16384 };

/* Its text, trimmed and without the quotes around it, as a part of the source. */
typedef struct {
    uint32_t start;
    uint32_t length : 31;
    uint32_t has_quotes : 1; /* within it, where each stands twice */
} Cell;

/* Start it with row_reader_new, and set `at` and `delimiter` at will. */
typedef struct {
    const Source *source;
    size_t at; /* where the next row starts */
    char delimiter;
    VEC(Cell) cells; /* of the last row, up to MAX_SHEET_COLUMNS; without empty ones at its end */
    size_t width;    /* their number, were there no limit */
    size_t slots;    /* and with the empty ones */
    struct csv_parser quoted;
} RowReader;

RowReader row_reader_new(const Source *source);
void row_reader_free(RowReader *reader);

/* Reads the row at `at`, which goes on over further lines while a quote is open, but starts none
 * after the offset `limit`. Returns false if the quote is not closed by then. */
bool row_read(RowReader *reader, size_t limit);

/* The line from `start` to its end. */
Span row_span(const Source *source, size_t start);

/* It lies in the source, or else in `arena`. */
Text cell_text(const Source *source, Cell cell, Arena *arena);
