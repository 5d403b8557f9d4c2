#include "sheet/workbook/grid.h"

#include "base/arith.h"
#include "sheet/workbook/numbers.h"
#include "sheet/workbook/strings.h"

enum { MOST_ROWS = 4000000, MOST_MERGES = 4000000, MOST_ERROR_BYTES = 40 };

/* Both count from 0. */
typedef struct {
    int64_t row;
    int64_t column;
} GridPlace;

typedef enum { CELL_NUMBER, CELL_SHARED, CELL_TEXT, CELL_TRUTH, CELL_ERROR } CellType;

/* The cell that is being read. */
typedef struct {
    CellType type;
    int64_t style;
    bool has_formula;
    bool has_value;
    bool in_string;
    RichText rich;
} OpenCell;

typedef struct {
    Grid grid;
    const Contents *contents;
    SharedStrings strings;
    NumberFormats formats;
    size_t max_bytes;
    bool in_data;
    GridPlace at;      /* of the last row and cell in the file */
    GridPlace written; /* where the text ends */
    OpenCell cell;
} GridReader;

/* Reads "C5", and returns what follows it; NULL if it is no cell of a sheet. */
static const char *read_place(const char *text, GridPlace *place) {
    int64_t column = 0;
    for (; *text >= 'A' && *text <= 'Z' && column <= MAX_SHEET_COLUMNS; text++) {
        column = 26 * column + (*text - 'A' + 1);
    }
    int64_t row = 0;
    for (; is_digit(*text) && row <= MOST_ROWS; text++) {
        row = 10 * row + (*text - '0');
    }
    *place = (GridPlace){row - 1, column - 1};
    return column >= 1 && column <= MAX_SHEET_COLUMNS && row >= 1 && row <= MOST_ROWS ? text : NULL;
}

static void enter_row(GridReader *reader, const char **attributes, Package *package) {
    const char *number = part_attribute(attributes, "r", NULL);
    int64_t row = number ? part_number(number) - 1 : reader->at.row + 1;
    if (row <= reader->at.row || row >= MOST_ROWS) {
        package_fail(package, "the row after row %d is out of order, or past row %d",
                     (int)reader->at.row + 1, MOST_ROWS);
    }
    reader->at = (GridPlace){row, -1};
}

static CellType type_of(const char *word) {
    if (part_is(word, "s")) {
        return CELL_SHARED;
    }
    if (part_is(word, "n")) {
        return CELL_NUMBER;
    }
    if (part_is(word, "b")) {
        return CELL_TRUTH;
    }
    return part_is(word, "e") ? CELL_ERROR : CELL_TEXT;
}

static void enter_cell(GridReader *reader, const char **attributes, Package *package) {
    GridPlace place = {reader->at.row, reader->at.column + 1};
    bool is_placed = place.column < MAX_SHEET_COLUMNS;
    reader->cell = (OpenCell){0};
    for (; *attributes; attributes += 2) {
        if (part_is(attributes[0], "r")) {
            is_placed = read_place(attributes[1], &place) != NULL;
        } else if (part_is(attributes[0], "t")) {
            reader->cell.type = type_of(attributes[1]);
        } else if (part_is(attributes[0], "s")) {
            reader->cell.style = part_number(attributes[1]);
        }
    }
    if (!is_placed || place.row < 0 || place.row != reader->at.row ||
        place.column <= reader->at.column) {
        package_fail(package, "a cell of row %d is out of order, or past column %d",
                     (int)reader->at.row + 1, MAX_SHEET_COLUMNS);
    }
    reader->at = place;
}

static void add_merge(GridReader *reader, const char *range, Package *package) {
    GridPlace first;
    GridPlace last;
    const char *colon = read_place(range, &first);
    if (reader->grid.merges.count == MOST_MERGES) {
        package_exceed(package, "the sheet has more than %d merged ranges", MOST_MERGES);
    } else if (colon && *colon == ':' && read_place(colon + 1, &last) && last.row >= first.row &&
               last.column >= first.column) {
        VEC_PUSH(&reader->grid.merges, (Merge){(uint32_t)first.row, (uint32_t)first.column,
                                               (uint32_t)last.row, (uint32_t)last.column});
    }
}

static void enter(PartReader *part, const char *name, const char **attributes) {
    GridReader *reader = part->context;
    OpenCell *cell = &reader->cell;
    if (!reader->in_data) {
        reader->in_data = part_is(name, "sheetData");
        if (part_is(name, "mergeCell")) {
            add_merge(reader, part_attribute(attributes, "ref", ""), part->package);
        }
    } else if (cell->in_string) {
        rich_text_enter(&cell->rich, part, name);
    } else if (part_is(name, "c")) {
        enter_cell(reader, attributes, part->package);
        part->text.used = 0;
    } else if (part_is(name, "v") || part_is(name, "is")) {
        cell->has_value = true;
        cell->in_string = name[0] == 'i';
        part->keeps_text = !cell->in_string;
    } else if (part_is(name, "f")) {
        cell->has_formula = true;
    } else if (part_is(name, "row")) {
        enter_row(reader, attributes, part->package);
    }
}

/* A program that cannot calculate stores no result, or a 0 and a plea to calculate on loading. */
static bool lacks_result(const GridReader *reader, Text stored) {
    const OpenCell *cell = &reader->cell;
    if (!cell->has_formula) {
        return false;
    }
    bool is_placeholder = reader->contents->is_uncalculated && text_is(stored, "0");
    return !cell->has_value || (cell->type != CELL_TEXT && (stored.length == 0 || is_placeholder));
}

static void move_to_cell(GridReader *reader) {
    Out *out = &reader->grid.text;
    if (reader->at.row > reader->written.row) {
        out_repeat(out, '\n', (size_t)(reader->at.row - reader->written.row));
        reader->written.column = 0;
    }
    out_repeat(out, SHEET_DELIMITER, (size_t)(reader->at.column - reader->written.column));
    reader->written = reader->at;
}

/* Such as "#DIV/0!". */
static void write_error(Text stored, Out *out) {
    out_char(out, '#');
    for (size_t at = 0; at < stored.length && at < MOST_ERROR_BYTES; at++) {
        char byte = stored.bytes[at];
        if ((byte >= '/' && byte <= '_') || byte == '!') {
            out_char(out, byte);
        }
    }
}

/* Returns false if the value is not of the cell's type. `stored` ends in NUL. */
static bool write_value(GridReader *reader, Text stored) {
    Out *out = &reader->grid.text;
    const OpenCell *cell = &reader->cell;
    switch (cell->type) {
    case CELL_SHARED: {
        size_t index = (size_t)part_number(stored.bytes);
        if (index >= reader->strings.ends.count) {
            return false;
        }
        Text text = strings_at(&reader->strings, index);
        out_bytes(out, text.length ? text.bytes : "", text.length);
        return true;
    }
    case CELL_TEXT:
        strings_write_cell(stored, out);
        return true;
    case CELL_TRUTH:
        out_str(out, text_is(stored, "0") || text_is(stored, "false") ? "FALSE" : "TRUE");
        return true;
    case CELL_ERROR:
        write_error(stored, out);
        return true;
    default: {
        bool has_format = (size_t)cell->style < reader->formats.count;
        return number_write_cell(
            stored.bytes, has_format ? reader->formats.items[cell->style] : (NumberFormat){0},
            reader->contents->dates_from_1904, out);
    }
    }
}

static void leave_cell(GridReader *reader, PartReader *part) {
    Text stored = {out_text(&part->text), part->text.used};
    bool is_uncalculated = lacks_result(reader, stored);
    if (stored.length == 0 && !is_uncalculated) {
        return;
    }
    move_to_cell(reader);
    if (is_uncalculated) {
        out_str(&reader->grid.text, "=?");
    } else if (!write_value(reader, stored)) {
        package_fail(part->package, "cell %d of row %d holds a value that is not of its type",
                     (int)reader->at.column + 1, (int)reader->at.row + 1);
    }
    part->text.used = 0;
    reader->cell = (OpenCell){0};
    if (reader->grid.text.used > reader->max_bytes) {
        package_exceed(part->package, "as text, the sheet takes more than the limit of %zu MiB",
                       reader->max_bytes >> 20);
    }
}

static void leave(PartReader *part, const char *name) {
    GridReader *reader = part->context;
    part->keeps_text = false;
    if (reader->cell.in_string) {
        rich_text_leave(&reader->cell.rich, part, name);
        reader->cell.in_string = !part_is(name, "is");
    } else if (reader->in_data && part_is(name, "c") && reader->at.column >= 0) {
        leave_cell(reader, part);
    } else if (part_is(name, "sheetData")) {
        reader->in_data = false;
    }
}

static int by_top(const void *a, const void *b) {
    const Merge *one = a;
    const Merge *other = b;
    return one->top != other->top ? COMPARE(one->top, other->top) : COMPARE(one->left, other->left);
}

Grid grid_read(Package *package, const Contents *contents, const char *part, size_t max_bytes) {
    GridReader reader = {.grid.text = out_to_memory(),
                         .contents = contents,
                         .strings = strings_read(package, contents->strings, max_bytes),
                         .max_bytes = max_bytes,
                         .at = {-1, -1}};
    reader.formats = number_formats_read(package, contents->styles);
    package_read_part(package, part,
                      (PartReader){.enter = enter, .leave = leave, .context = &reader});
    strings_free(&reader.strings);
    VEC_FREE(&reader.formats);
    VEC_SORT(&reader.grid.merges, by_top);
    return reader.grid;
}

void grid_free(Grid *grid) {
    out_discard(&grid->text);
    VEC_FREE(&grid->merges);
}
