/* grid.h: the cells of one sheet, from its XML to the text of Source.sheet. */
#pragma once

#include "sheet/merges.h"
#include "sheet/workbook/contents.h"

typedef struct {
    Out text;
    VEC(Merge) merges; /* sorted by `top` */
} Grid;

/* The text may take `max_bytes`. Release the result even after a fault. */
Grid grid_read(Package *package, const Contents *contents, const char *part, size_t max_bytes);
void grid_free(Grid *grid);
