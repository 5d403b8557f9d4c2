/* write_text.h: what the model writers share. */
#pragma once

#include "model/core/legend.h"
#include "model/files/writer.h"

/* Writes a comment in short lines, each after `marker`. A line break in the text is kept. */
void write_comment(const char *marker, const char *text, Out *out);

void write_heading(const Model *model, const char *marker, Out *out);

/* Returns its length. */
static inline size_t write_row_name(const Row *row, Out *out) {
    size_t length = strlen(row->name);
    const char suffix[] = {'_', '_', row->letter};
    out_bytes(out, row->name, length);
    if (row->letter) {
        out_bytes(out, suffix, sizeof suffix);
        length += sizeof suffix;
    }
    return length;
}

/* Writes the comments that stand before this row, if any. `next` starts at 0, and rows rise. */
static inline void write_topic(const Model *model, size_t row, size_t *next, const char *marker,
                               Out *out) {
    if (*next < model->comments.count && model->comments.items[*next].row == row) {
        write_comment(marker, model->comments.items[(*next)++].text, out);
    }
    if (model->legend && model->legend->annotations) {
        write_comment(marker, model->legend->annotations[row], out);
    }
}
