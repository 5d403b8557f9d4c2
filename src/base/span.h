/* span.h: places in the user's files. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A text file, decoded: valid UTF-8 with no NUL or byte-order mark, and lines that end in \n. */
typedef struct Source Source;
struct Source {
    const char *name; /* as the user wrote it */
    char *text;       /* followed by two NULs, as Flex needs to scan in place */
    size_t size;
    bool is_guessed; /* it was no Unicode, and so is read as Windows-1252 */
    bool is_table;   /* a trace that starts here tells one row from another */
    /* Or NULL. The text then stands for the workbook's sheet of this name: a line for each row,
     * SHEET_DELIMITER between cells, and quotes as in CSV. */
    const char *sheet;
    /* A span counts in 32 bits, so a large file has parts: each starts SOURCE_PART_BYTES after the
     * one before, and runs to the file's end. parts[0] is this one. NULL for a file in one piece.
     */
    const Source *parts;
    size_t bytes_before;
    size_t lines_before;
};

enum { SOURCE_PART_BYTES = 1 << 22, SHEET_DELIMITER = '|' };

typedef struct Trace Trace;

/* A zeroed span is nowhere. */
typedef struct {
    const Source *source;
    const Trace *trace; /* how evaluation got here; NULL at the top level */
    uint32_t start;     /* byte offset, or WHOLE_FILE */
    uint32_t length;
} Span;

#define WHOLE_FILE UINT32_MAX
#define NO_SPAN ((Span){0})

/* One loop iteration, template call, import, or cell or row of a table. `at.trace` leads further
 * out. */
struct Trace {
    Span at;
    const char *label; /* "in the iteration with i = 3" */
};

static inline Span span_in(const Source *source, size_t start, size_t length) {
    if (source && source->parts) {
        source = &source->parts[start / SOURCE_PART_BYTES];
        start %= SOURCE_PART_BYTES;
    }
    return (Span){source, NULL, (uint32_t)start, (uint32_t)length};
}

static inline Span span_of_file(const Source *source) {
    return (Span){source, NULL, WHOLE_FILE, 0};
}

/* The innermost step of the span's trace that is a cell or row of a table, or NULL. */
const Trace *span_table_step(Span span);

/* The line on which a span starts, or its row in a sheet, from 1. Takes time linear in the offset.
 */
size_t span_line(Span span);

/* Its column there, in characters or in cells, from 1. */
size_t span_column(Span span);

typedef struct {
    char text[32];
} CellName;

/* "C5", for a span in a sheet. */
CellName span_cell_name(Span span);
