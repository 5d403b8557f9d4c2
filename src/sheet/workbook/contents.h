/* contents.h: which sheets a workbook has, and in which parts of the archive they lie. */
#pragma once

#include "base/vec.h"
#include "sheet/workbook/package.h"

typedef struct {
    const char *name;
    const char *part;
    bool is_hidden;
} SheetEntry;

/* Its texts lie in the package's arena. Release `sheets`. */
typedef struct {
    VEC(SheetEntry) sheets; /* those with cells, in the order of their tabs */
    const char *strings;    /* the parts that all sheets share, or NULL */
    const char *styles;
    bool dates_from_1904;
    bool is_uncalculated; /* the program that wrote it asks for all formulas to be worked out */
} Contents;

Contents contents_read(Package *package);
