/* workbook.h: a sheet of an Office Open XML workbook (.xlsx), as the text of a table.
 *
 * The text is that of Source.sheet. A cell without quotes that starts like a number holds one,
 * and has no other reading. One without quotes that starts with `=` is a formula with no stored
 * result, and one that starts with `#` a formula's error. */
#pragma once

#include "base/diag.h"
#include "sheet/merges.h"

typedef struct {
    Source *source;
    Merges merges;
    size_t unpacked_bytes; /* that it took to read */
} Worksheet;

/* Whether the file starts like an archive, or like a workbook of the older binary kind. */
bool workbook_detect(const char *path);

typedef struct {
    const char *path;
    const char *sheet; /* in any case; NULL for the first that is not hidden */
    size_t max_bytes;  /* of the file, and of the text */
    Span blame;        /* where it was asked for */
} WorksheetQuery;

/* Reports and returns false on failure. The result lives as long as `arena`. */
bool workbook_read(const WorksheetQuery *query, Worksheet *worksheet, Arena *arena, Diag *diag);
