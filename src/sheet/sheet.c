#include "sheet/sheet.h"

#include "sheet/codes.h"

/* Leaves the header in the reader. */
static void read_header(Sheet *sheet, RowReader *reader, const StrMap *wanted) {
    const Source *source = sheet->source;
    size_t start = 0;
    if (source->sheet) {
        sheet->body_row = header_read_of_worksheet(reader, sheet->merges, wanted, &start) + 1;
    } else {
        header_find(reader, wanted);
        start = reader->at;
        if (!row_read(reader, source->size)) {
            reader->at = start; /* so that the open quote is met again, and reported */
        }
    }
    sheet->delimiter = reader->delimiter;
    sheet->header = row_span(source, start);
}

Sheet sheet_open(const Source *source, Merges merges, const StrMap *wanted, Arena *arena) {
    RowReader reader = row_reader_new(source);
    Sheet sheet = {.source = source, .merges = merges};
    read_header(&sheet, &reader, wanted);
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

Sheet sheet_open_headless(const Source *source, Merges merges, const Heading *headings,
                          uint32_t count) {
    RowReader reader = row_reader_new(source);
    if (!source->sheet) {
        header_find_none(&reader, count);
    }
    Sheet sheet = {.source = source,
                   .delimiter = reader.delimiter,
                   .body = reader.at,
                   .merges = merges,
                   .header = span_of_file(source),
                   .headings = headings,
                   .column_count = count};
    row_reader_free(&reader);
    return sheet;
}

static void report_width(const Sheet *sheet, size_t start, size_t width, Diag *diag) {
    diag_error(diag, E_IMPORT_LAYOUT, row_span(sheet->source, start),
               "this row has %zu cells, but the %s has %u", width,
               sheet->header.start == WHOLE_FILE ? "list of columns" : "header",
               sheet->column_count);
    if (sheet->delimiter == '\t' || sheet->source->sheet) {
        diag_help(diag, "give each column a heading");
    } else {
        diag_help(diag, "put a cell that holds `%c` in double quotes", sheet->delimiter);
    }
}

static void add_row(Sheet *sheet, size_t start, const RowReader *reader) {
    VEC_PUSH(&sheet->rows, (SheetRow){(uint32_t)start, (uint32_t)sheet->cells.count});
    VEC_RESERVE(&sheet->cells, sheet->cells.count + reader->width);
    memcpy(sheet->cells.items + sheet->cells.count, reader->cells.items,
           reader->width * sizeof(Cell));
    sheet->cells.count += reader->width;
}

/* Other code pages come out as runs of accented letters, and UTF-8 as pairs that start with Ã or Â.
 */
void warn_of_code_page(const Source *source, Diag *diag) {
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
            diag_help(diag, "save it in UTF-8");
            return;
        }
        at += run ? run : 1;
    }
}

/* In a workbook, a cell beside the table is a note, and no sign of a stray delimiter. */
static void drop_notes(const Sheet *sheet, RowReader *reader) {
    if (!sheet->source->sheet || sheet->header.start == WHOLE_FILE) {
        return;
    }
    while (reader->width > sheet->column_count ||
           (reader->width > 0 && reader->cells.items[reader->width - 1].length == 0)) {
        reader->cells.count = --reader->width;
    }
}

bool sheet_read_rows(Sheet *sheet, size_t most_rows, Diag *diag) {
    const Source *source = sheet->source;
    size_t errors = diag->error_count;
    RowReader reader = row_reader_new(source);
    reader.delimiter = sheet->delimiter;
    warn_of_code_page(source, diag);
    MergeFiller filler = {.rest = sheet->merges, .columns = sheet->column_count};
    uint32_t row = sheet->body_row;
    for (reader.at = sheet->body; reader.at < source->size; row++) {
        size_t start = reader.at;
        bool is_closed = row_read(&reader, source->size);
        drop_notes(sheet, &reader);
        merges_fill(&filler, row, &reader);
        if (filler.work > MOST_MERGED_CELLS) {
            diag_error(diag, E_IMPORT_UNSUPPORTED, row_span(source, start),
                       "the table has more than the limit of %d merged cells", MOST_MERGED_CELLS);
            break;
        }
        if (!is_closed) {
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
    VEC_FREE(&filler.open);
    row_reader_free(&reader);
    return diag->error_count == errors;
}

void sheet_free(Sheet *sheet) {
    VEC_FREE(&sheet->rows);
    VEC_FREE(&sheet->cells);
}

Cell sheet_cell(const Sheet *sheet, size_t row, uint32_t column) {
    const SheetRow *rows = sheet->rows.items;
    size_t end = row + 1 < sheet->rows.count ? rows[row + 1].first_cell : sheet->cells.count;
    if (rows[row].first_cell + column < end) {
        return sheet->cells.items[rows[row].first_cell + column];
    }
    Cell last = sheet->cells.items[end - 1];
    return (Cell){.start = last.start + last.length};
}

/* Whether a workbook's cell is without quotes; workbook.h says what that means. */
static bool is_bare(const Sheet *sheet, Cell cell) {
    const Source *source = sheet->source;
    return source->sheet && cell.length > 0 &&
           (cell.start == 0 || source->text[cell.start - 1] != '"');
}

const char *sheet_cell_fault(const Sheet *sheet, Cell cell) {
    if (!is_bare(sheet, cell)) {
        return NULL;
    }
    char first = sheet->source->text[cell.start];
    return first == '=' ? "has no stored result" : first == '#' ? "ended in an error" : NULL;
}

/* A workbook's numbers say nothing of the mark that its author types in a text. */
static DecimalMark mark_of(const Sheet *sheet, Cell cell) {
    if (is_bare(sheet, cell)) {
        return MARK_UNKNOWN;
    }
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
