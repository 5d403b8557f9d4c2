/* data_table.h: a table that a spec has read. */
#pragma once

#include "lang/value/value.h"
#include "sheet/sheet.h"

/* What is known of it is worked out when a cell first needs it. */
struct DataColumn {
    DataTable *table;
    const Heading *heading;
    uint32_t index;
    uint32_t twin; /* another column of the same key, or NONE */
    Value unit;    /* one of the heading's unit; a plain 1 if it has none that is known */
    bool has_mark;
    DecimalMark mark;     /* with what the other columns show */
    bool doubts_zeros;    /* only they show it, and next to a bare `96`, `1,000` is hardly 1 */
    size_t rows_searched; /* none of them has a separator of items in this column */
};

struct DataTable {
    Sheet sheet;
    DataColumn *columns;
    StrMap column_ids; /* by name and by key */
    Value rows;        /* a list */
    bool has_mark;
    DecimalMark mark; /* that all its numbers show */
};

/* A zeroed one is no cell. */
typedef struct {
    const DataColumn *column;
    uint32_t row;
} CellId;
