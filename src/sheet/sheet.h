/* sheet.h: a table in CSV or in a workbook, as people save it, for `table` and the importers.
 *
 * CSV is split at commas, semicolons, tabs or bars. Lines above the header and empty rows are
 * skipped. */
#pragma once

#include "base/diag.h"
#include "sheet/header.h"
#include "sheet/numeral.h"

typedef struct {
    uint32_t start; /* in the source */
    uint32_t first_cell;
} SheetRow;

typedef struct {
    const Source *source;
    char delimiter;
    size_t body;       /* where the rows start */
    uint32_t body_row; /* in a workbook: the number of that row, from 0 */
    Merges merges;
    Span header; /* the whole file if there is none */
    const Heading *headings;
    uint32_t column_count;
    VEC(SheetRow) rows;
    VEC(Cell) cells;
} Sheet;

/* These give a sheet without rows. The first finds the header by the keys of `wanted`, and the
 * second is for a file that has none. Only a workbook has merged cells. */
Sheet sheet_open(const Source *source, Merges merges, const StrMap *wanted, Arena *arena);
Sheet sheet_open_headless(const Source *source, Merges merges, const Heading *headings,
                          uint32_t count);

/* Reports faulty rows, and then returns false. */
bool sheet_read_rows(Sheet *sheet, size_t most_rows, Diag *diag);
void sheet_free(Sheet *sheet);

/* A row that ends early has empty cells at the end of its last one. */
Cell sheet_cell(const Sheet *sheet, size_t row, uint32_t column);

/* What is wrong with a formula in a workbook's cell, as a clause; NULL if the cell has a value. */
const char *sheet_cell_fault(const Sheet *sheet, Cell cell);

static inline Span sheet_row_span(const Sheet *sheet, size_t row) {
    return row_span(sheet->source, sheet->rows.items[row].start);
}

/* The decimal marks that the numbers of one column, or of all, show. These read every row. */
DecimalMark sheet_column_mark(const Sheet *sheet, uint32_t column);
DecimalMark sheet_mark(const Sheet *sheet);

/* Warns if a file of any kind is read as Windows-1252, and looks as if it were in something else.
 */
void warn_of_code_page(const Source *source, Diag *diag);
