/* records.h: a table whose columns a format prescribes. They may come in any order and case. */
#pragma once

#include "sheet/sheet.h"

enum { MOST_FORMAT_COLUMNS = 8 };

typedef struct {
    const char *name;  /* in lower case, with `_` between words; NULL after the last column */
    const char *alias; /* or NULL */
    bool optional;
} Column;

typedef struct {
    Sheet sheet;
    const Column *columns;
    uint32_t places[MOST_FORMAT_COLUMNS]; /* of each of them in the sheet, or NONE */
    DecimalMark mark;                     /* as their numbers show it */
} Records;

/* `what` names the file in messages. Warns of other columns. Reports and returns false on failure.
 * Either way the caller frees `sheet`. */
bool records_read(const Source *source, const Column *columns, const char *what, size_t most_rows,
                  Records *records, Arena *arena, Diag *diag);

/* For a column that the table has. */
const char *records_text(const Records *records, size_t row, size_t column, Arena *arena);
