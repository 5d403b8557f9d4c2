/* sheet.h: a CSV table as programs and spreadsheets save it, for `table` and the importers.
 *
 * Cells are split at commas, semicolons, tabs or bars. Lines above the header and empty rows are
 * skipped. */
#pragma once

#include "base/diag.h"
#include "sheet/header.h"
#include "sheet/numeral.h"

typedef struct {
    uint32_t start; /* in the source */
    uint32_t first_cell;
} Row;

typedef struct {
    const Source *source;
    char delimiter;
    size_t body; /* where the rows start */
    Span header; /* the whole file if there is none */
    const Heading *headings;
    uint32_t column_count;
    VEC(Row) rows;
    VEC(Cell) cells;
} Sheet;

/* These give a sheet without rows. The first finds the header by the keys of `wanted`, and the
 * second is for a file that has none. */
Sheet sheet_open(const Source *source, const StrMap *wanted, Arena *arena);
Sheet sheet_open_headless(const Source *source, const Heading *headings, uint32_t count);

/* Reports faulty rows, and then returns false. */
bool sheet_read_rows(Sheet *sheet, size_t most_rows, Diag *diag);
void sheet_free(Sheet *sheet);

/* A row that ends early has empty cells at the end of its last one. */
Cell sheet_cell(const Sheet *sheet, size_t row, uint32_t column);

static inline Span sheet_row_span(const Sheet *sheet, size_t row) {
    return row_span(sheet->source, sheet->rows.items[row].start);
}

/* The decimal marks that the numbers of one column, or of all, show. These read every row. */
DecimalMark sheet_column_mark(const Sheet *sheet, uint32_t column);
DecimalMark sheet_mark(const Sheet *sheet);
