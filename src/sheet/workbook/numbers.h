/* numbers.h: the numbers of a workbook as their authors typed them. The file stores binary
 * fractions, and only a cell's format tells a date from a number, or gives it a unit. */
#pragma once

#include "base/vec.h"
#include "sheet/workbook/package.h"

typedef struct {
    bool is_date;     /* or a time of day */
    const char *unit; /* the "ms" of the format `0.0 "ms"`, or NULL */
} NumberFormat;

/* By the style of a cell. */
typedef VEC(NumberFormat) NumberFormats;

/* `part` may be NULL. */
NumberFormats number_formats_read(Package *package, const char *part);

/* Writes the stored number as a cell of Source.sheet. Returns false if it is no number. */
bool number_write_cell(const char *stored, NumberFormat format, bool dates_from_1904, Out *out);
