#include "base/table.h"

#include "base/text.h"

#include <assert.h>

void table_cell(Table *table, const char *text) {
    VEC_PUSH(&table->cells, arena_text(&table->arena, text, strlen(text)));
}

void table_write(Table *table, Out *out) {
    size_t columns = strlen(table->alignment);
    assert(columns > 0);
    size_t *widths = ARENA_ARRAY(&table->arena, size_t, columns);
    for (size_t i = 0; i < table->cells.count; i++) {
        size_t width = text_width(table->cells.items[i], strlen(table->cells.items[i]));
        widths[i % columns] = width > widths[i % columns] ? width : widths[i % columns];
    }
    size_t owed = 0; /* spaces are written only before text, so that no line ends in them */
    for (size_t i = 0; i < table->cells.count; i++) {
        const char *cell = table->cells.items[i];
        size_t column = i % columns;
        size_t padding = widths[column] - text_width(cell, strlen(cell));
        bool right = table->alignment[column] == 'r';
        owed += right ? padding : 0;
        if (*cell) {
            out_repeat(out, ' ', owed);
            out_str(out, cell);
            owed = 0;
        }
        owed += (right ? 0 : padding) + 2;
        if (column + 1 == columns) {
            out_char(out, '\n');
            owed = 0;
        }
    }
    VEC_FREE(&table->cells);
    arena_free(&table->arena);
}
