/* merges.h: the merged cells of a workbook's sheet. Each shows the value of its first cell. */
#pragma once

#include "sheet/row.h"

/* Rows and columns count from 0, and both ends are included. */
typedef struct {
    uint32_t top;
    uint32_t left;
    uint32_t bottom;
    uint32_t right;
} Merge;

/* Sorted by `top`. */
typedef struct {
    const Merge *items;
    size_t count;
} Merges;

typedef struct {
    Merge range;
    Cell value;
} OpenMerge;

/* Follows a RowReader down the sheet. Set `rest` and `columns`, and release `open` at the end. */
typedef struct {
    Merges rest;
    uint32_t columns; /* a value spreads to the right up to this many; 0 for only downwards */
    VEC(OpenMerge) open;
    size_t work; /* cells filled so far */
} MergeFiller;

enum { MOST_MERGED_CELLS = 32000000 };

/* Fills the merged cells of the row just read. Ranges that start above the first row that it is
 * given are passed over, and an empty row stays empty. */
void merges_fill(MergeFiller *filler, uint32_t row, RowReader *reader);
