/* sheet.h: a CSV table as programs and spreadsheets save it.
 *
 * Cells are split at commas, semicolons, tabs or bars, whichever gives a row with the wanted
 * headers. Those may come in any order and case. Rows above the header and empty rows are skipped.
 */
#pragma once

#include "import/number.h"

enum { SHEET_MOST_COLUMNS = 8 };

typedef struct {
    const char *name;  /* in lower case, with `_` between words; NULL after the last column */
    const char *alias; /* or NULL */
    bool optional;
} Column;

typedef struct {
    Span span;
    const char *cells[SHEET_MOST_COLUMNS]; /* in the order of the columns; trimmed, never NULL */
} Row;

typedef struct {
    size_t most_rows; /* set by the caller, with all else zeroed */
    VEC(Row) rows;
    DecimalMark mark; /* as its numbers show it */
} Sheet;

/* `what` names the file in messages. Warns of other columns. Reports and returns false on failure.
 * Either way the caller frees `rows`; the cells live as long as `arena`. */
bool sheet_read(const Source *source, const Column *columns, const char *what, Sheet *sheet,
                Arena *arena, Diag *diag);
