#include "sheet/merges.h"

static size_t count_filled(const RowReader *reader) {
    size_t count = 0;
    for (size_t i = 0; i < reader->cells.count; i++) {
        count += reader->cells.items[i].length > 0;
    }
    return count;
}

static void open_ranges(MergeFiller *filler, uint32_t row, const RowReader *reader) {
    /* A lone value across a row is the title of a section, and belongs to no other column. */
    bool is_title = count_filled(reader) == 1;
    for (Merges *rest = &filler->rest; rest->count > 0 && rest->items->top <= row;
         rest->items++, rest->count--) {
        Merge range = *rest->items;
        if (range.top < row || range.left >= reader->cells.count) {
            continue;
        }
        if (is_title || range.left >= filler->columns) {
            range.right = range.left;
        } else if (range.right >= filler->columns) {
            range.right = filler->columns - 1;
        }
        VEC_PUSH(&filler->open, (OpenMerge){range, reader->cells.items[range.left]});
    }
}

static void fill(RowReader *reader, const OpenMerge *merge) {
    while (reader->cells.count <= merge->range.right) {
        Cell blank = {.start = merge->value.start};
        VEC_PUSH(&reader->cells, blank);
    }
    for (uint32_t column = merge->range.left; column <= merge->range.right; column++) {
        reader->cells.items[column] = merge->value;
    }
    reader->width = reader->cells.count;
}

void merges_fill(MergeFiller *filler, uint32_t row, RowReader *reader) {
    if (reader->width == 0 || (filler->rest.count == 0 && filler->open.count == 0)) {
        return;
    }
    open_ranges(filler, row, reader);
    size_t kept = 0;
    for (size_t i = 0; i < filler->open.count && filler->work <= MOST_MERGED_CELLS; i++) {
        OpenMerge merge = filler->open.items[i];
        if (merge.range.bottom >= row && merge.value.length > 0) {
            size_t before = reader->cells.count;
            fill(reader, &merge);
            filler->work += merge.range.right - merge.range.left + 1 + reader->cells.count - before;
            filler->open.items[kept++] = merge;
        }
    }
    filler->open.count = kept;
}
