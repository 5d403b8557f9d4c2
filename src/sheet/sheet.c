#include "sheet/sheet.h"

#include "sheet/codes.h"

Sheet sheet_open(const Source *source, const StrMap *wanted, Arena *arena) {
    RowReader reader = row_reader_new(source);
    header_find(&reader, wanted);
    Sheet sheet = {source, reader.delimiter, .header = row_span(source, reader.at)};
    if (!row_read(&reader, source->size)) {
        reader.at = sheet.header.start; /* so that the open quote is met again, and reported */
    }
    Heading *headings = ARENA_ARRAY(arena, Heading, reader.cells.count);
    for (size_t i = 0; i < reader.cells.count; i++) {
        Cell cell = reader.cells.items[i];
        headings[i] = heading_read(cell_text(source, cell, arena),
                                   span_in(source, cell.start, cell.length), arena);
    }
    sheet.headings = headings;
    sheet.column_count = (uint32_t)reader.cells.count;
    sheet.body = reader.at;
    row_reader_free(&reader);
    return sheet;
}

Sheet sheet_open_headless(const Source *source, const Heading *headings, uint32_t count) {
    RowReader reader = row_reader_new(source);
    header_find_none(&reader, count);
    Sheet sheet = {source,   reader.delimiter,     reader.at, span_of_file(source),
                   headings, .column_count = count};
    row_reader_free(&reader);
    return sheet;
}

static void report_width(const Sheet *sheet, size_t start, size_t width, Diag *diag) {
    diag_error(diag, E_IMPORT_LAYOUT, row_span(sheet->source, start),
               "this row has %zu cells, but the %s has %u", width,
               sheet->header.start == WHOLE_FILE ? "list of columns" : "header",
               sheet->column_count);
    if (sheet->delimiter == '\t') {
        diag_help(diag, "give each column a heading");
    } else {
        diag_help(diag, "put a cell that holds `%c` in double quotes", sheet->delimiter);
    }
}

static void add_row(Sheet *sheet, size_t start, const RowReader *reader) {
    VEC_PUSH(&sheet->rows, (Row){(uint32_t)start, (uint32_t)sheet->cells.count});
    VEC_RESERVE(&sheet->cells, sheet->cells.count + reader->width);
    memcpy(sheet->cells.items + sheet->cells.count, reader->cells.items,
           reader->width * sizeof(Cell));
    sheet->cells.count += reader->width;
}

/* Other code pages come out as runs of accented letters, and UTF-8 as pairs that start with Ã or Â.
 */
static void check_code_page(const Source *source, Diag *diag) {
    enum { ODD_RUN_BYTES = 8 };
    for (const char *at = source->text; source->is_guessed && *at;) {
        size_t run = 0;
        while ((unsigned char)at[run] >= 0x80) {
            run++;
        }
        bool is_pair = run > 2 && (strncmp(at, "\u00c3", 2) == 0 || strncmp(at, "\u00c2", 2) == 0);
        if (run >= ODD_RUN_BYTES || is_pair) {
            diag_warning(diag, W_CODE_PAGE, span_in(source, (size_t)(at - source->text), run),
                         "the file is not UTF-8, and as Windows-1252 this text looks garbled");
            diag_help(diag, "save it as CSV in UTF-8");
            return;
        }
        at += run ? run : 1;
    }
}

bool sheet_read_rows(Sheet *sheet, size_t most_rows, Diag *diag) {
    const Source *source = sheet->source;
    size_t errors = diag->error_count;
    RowReader reader = row_reader_new(source);
    reader.delimiter = sheet->delimiter;
    check_code_page(source, diag);
    for (reader.at = sheet->body; reader.at < source->size;) {
        size_t start = reader.at;
        if (!row_read(&reader, source->size)) {
            diag_error(diag, E_IMPORT_SYNTAX, row_span(source, start),
                       "a quote in this row is never closed");
        } else if (reader.width > sheet->column_count) {
            report_width(sheet, start, reader.width, diag);
        } else if (reader.width > 0 && sheet->rows.count == most_rows) {
            diag_error(diag, E_IMPORT_UNSUPPORTED, row_span(source, start),
                       "the table has more than the %zu rows that a spec can hold", most_rows);
            break;
        } else if (reader.width > 0) {
            add_row(sheet, start, &reader);
        }
    }
    row_reader_free(&reader);
    return diag->error_count == errors;
}

void sheet_free(Sheet *sheet) {
    VEC_FREE(&sheet->rows);
    VEC_FREE(&sheet->cells);
}

Cell sheet_cell(const Sheet *sheet, size_t row, uint32_t column) {
    const Row *rows = sheet->rows.items;
    size_t end = row + 1 < sheet->rows.count ? rows[row + 1].first_cell : sheet->cells.count;
    if (rows[row].first_cell + column < end) {
        return sheet->cells.items[rows[row].first_cell + column];
    }
    Cell last = sheet->cells.items[end - 1];
    return (Cell){.start = last.start + last.length};
}

static DecimalMark mark_of(const Sheet *sheet, Cell cell) {
    char numeral[MOST_NUMERAL_BYTES + 1];
    numeral_split((Text){sheet->source->text + cell.start, cell.length}, numeral);
    return numeral_mark_shown(numeral);
}

DecimalMark sheet_column_mark(const Sheet *sheet, uint32_t column) {
    DecimalMark mark = MARK_UNKNOWN;
    for (size_t row = 0; row < sheet->rows.count; row++) {
        mark |= mark_of(sheet, sheet_cell(sheet, row, column));
    }
    return mark;
}

DecimalMark sheet_mark(const Sheet *sheet) {
    DecimalMark mark = MARK_UNKNOWN;
    for (size_t i = 0; i < sheet->cells.count; i++) {
        mark |= mark_of(sheet, sheet->cells.items[i]);
    }
    return mark;
}
