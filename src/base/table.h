/* table.h: text in aligned columns. */
#pragma once

#include "base/arena.h"
#include "base/out.h"
#include "base/vec.h"

typedef struct {
    const char *alignment; /* a letter per column: 'l' or 'r' */
    Arena arena;
    VEC(const char *) cells;
} Table;

/* Cells fill the rows from left to right. */
void table_cell(Table *table, const char *text);

/* Writes the table with two spaces between columns, and releases it. */
void table_write(Table *table, Out *out);
