/* header.h: finds the header of a table and its delimiter, and reads the headings. */
#pragma once

#include "base/strmap.h"
#include "sheet/merges.h"

/* For "Frame size [B]". */
typedef struct {
    const char *text; /* all of that */
    const char *name; /* "frame_size"; empty if it has no letter or digit */
    const char *key;  /* "framesize", which "FrameSize" has too */
    Text unit;        /* "B"; whatever stands in the brackets */
    Span span;
} Heading;

Heading heading_read(Text text, Span span, Arena *arena);

/* Moves the reader to the header: among the first lines, split at any of the usual delimiters, the
 * first that has most of the `wanted` keys, and then the most cells. */
void header_find(RowReader *reader, const StrMap *wanted);

/* The same in a workbook's sheet, where a heading may be merged with the cell above it. Leaves the
 * header in the reader, and returns its row. `start` is where that begins. */
uint32_t header_read_of_worksheet(RowReader *reader, Merges merges, const StrMap *wanted,
                                  size_t *start);

/* For a table without one: moves the reader past comments, and takes the delimiter that most often
 * gives `width` cells. */
void header_find_none(RowReader *reader, size_t width);
