#include "import/sheet.h"

#include "base/strmap.h"
#include "import/codes.h"

#include <csv.h>
#include <ctype.h>

enum { MOST_TITLE_LINES = 100 };

typedef struct {
    struct csv_parser parser;
    const Source *source;
    Arena *arena;
    size_t at; /* where the next line starts */
    VEC(const char *) cells;
    Span span;
    bool row_ended;
} Reader;

/* The length of the space, plain or not, with which the text starts or ends. */
static size_t space_at_edge(const char *text, size_t length, bool at_end) {
    static const char *const spaces[] = {" ", "\t", "\n", "\u00a0", "\u202f", "\u200b", "\ufeff"};
    for (size_t i = 0; i < COUNT_OF(spaces); i++) {
        size_t size = strlen(spaces[i]);
        if (size <= length && memcmp(at_end ? text + length - size : text, spaces[i], size) == 0) {
            return size;
        }
    }
    return 0;
}

static void take_cell(void *bytes, size_t length, void *context) {
    Reader *reader = context;
    const char *text = bytes;
    for (size_t space; (space = space_at_edge(text, length, false)) > 0; text += space) {
        length -= space;
    }
    for (size_t space; (space = space_at_edge(text, length, true)) > 0;) {
        length -= space;
    }
    VEC_PUSH(&reader->cells, length ? arena_text(reader->arena, text, length) : "");
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    ((Reader *)context)->row_ended = true;
}

/* Reads the row at `at`, which goes on over further lines while a quote is open, unless
 * `one_line`. Empty cells at its end are dropped. Returns false if the quote is never closed. */
static bool read_row(Reader *reader, char delimiter, bool one_line) {
    const Source *source = reader->source;
    csv_set_delim(&reader->parser, (unsigned char)delimiter);
    reader->cells.count = 0;
    reader->row_ended = false;
    reader->span = span_in(source, reader->at, strcspn(source->text + reader->at, "\n"));
    do {
        size_t length = strcspn(source->text + reader->at, "\n");
        csv_parse(&reader->parser, source->text + reader->at, length, take_cell, end_row, reader);
        csv_parse(&reader->parser, "\n", 1, take_cell, end_row, reader);
        reader->at += length + 1;
    } while (!reader->row_ended && !one_line && reader->at < source->size);
    if (csv_error(&reader->parser)) {
        mem_exhausted(); /* outside strict mode there is no other error */
    }
    csv_fini(&reader->parser, NULL, NULL, NULL);
    while (reader->cells.count > 0 && !*reader->cells.items[reader->cells.count - 1]) {
        reader->cells.count--;
    }
    return reader->row_ended;
}

/* "T Proc", "t-proc" and "tProc" are all "t_proc". */
static bool is_header(const char *cell, const char *name) {
    while (name) {
        cell += strspn(cell, " _-");
        name += *name == '_';
        if (!*cell || tolower((unsigned char)*cell) != *name) {
            return !*cell && !*name;
        }
        cell++;
        name++;
    }
    return false;
}

static size_t count_headers(const Reader *reader, const char *name, uint32_t *place) {
    size_t count = 0;
    for (uint32_t i = 0; i < reader->cells.count; i++) {
        if (is_header(reader->cells.items[i], name) && count++ == 0) {
            *place = i;
        }
    }
    return count;
}

/* A line, read as the header. */
typedef struct {
    size_t at;
    char delimiter;
    size_t found;         /* columns that are not optional */
    const char *missing;  /* the first such column, or NULL */
    const char *repeated; /* or NULL */
    uint32_t places[SHEET_MOST_COLUMNS];
} Header;

static Header try_header(Reader *reader, const Column *columns, size_t at, char delimiter) {
    Header header = {.at = at, .delimiter = delimiter};
    reader->at = at;
    read_row(reader, delimiter, true);
    for (size_t i = 0; columns[i].name; i++) {
        header.places[i] = NONE;
        size_t count = count_headers(reader, columns[i].name, &header.places[i]);
        count = count ? count : count_headers(reader, columns[i].alias, &header.places[i]);
        header.repeated = count > 1 ? columns[i].name : header.repeated;
        header.found += count > 0 && !columns[i].optional;
        if (count == 0 && !columns[i].optional && !header.missing) {
            header.missing = columns[i].name;
        }
    }
    return header;
}

/* The first line that has all columns, else the one that has the most. */
static Header find_header(Reader *reader, const Column *columns) {
    Header best = try_header(reader, columns, 0, ',');
    size_t at = 0;
    for (int line = 0; line < MOST_TITLE_LINES && at < reader->source->size; line++) {
        for (const char *delimiter = ",;\t|"; *delimiter && best.missing; delimiter++) {
            Header header = try_header(reader, columns, at, *delimiter);
            best = header.found > best.found ? header : best;
        }
        at += strcspn(reader->source->text + at, "\n") + 1;
    }
    return try_header(reader, columns, best.at, best.delimiter);
}

static void report_header(const Reader *reader, const Header *header, const Column *columns,
                          const char *what, Diag *diag) {
    if (!header->missing) {
        diag_error(diag, E_IMPORT_LAYOUT, reader->span, "the %s has two columns named `%s`", what,
                   header->repeated);
        return;
    }
    diag_error(diag, E_IMPORT_LAYOUT, header->found ? reader->span : span_of_file(reader->source),
               "the %s has no column `%s`", what, header->missing);
    Out names = out_to_memory();
    for (size_t i = 0; columns[i].name; i++) {
        if (!columns[i].optional) {
            out_printf(&names, "%s%s", i ? ", " : "", columns[i].name);
        }
    }
    diag_help(diag, "it needs a header row with %s%s", out_text(&names),
              header->found ? "" : "; are the two files in the right order?");
    out_discard(&names);
}

static void warn_of_other_columns(const Reader *reader, const Header *header, const Column *columns,
                                  Diag *diag) {
    for (uint32_t place = 0; place < reader->cells.count; place++) {
        bool known = !*reader->cells.items[place];
        for (size_t i = 0; columns[i].name; i++) {
            known |= header->places[i] == place;
        }
        if (!known) {
            diag_warning(diag, W_IMPORT_UNKNOWN_FIELD, span_of_file(reader->source),
                         "column `%s` is unknown, and has no effect on the spec",
                         reader->cells.items[place]);
        }
    }
}

static bool read_rows(Reader *reader, const Header *header, const Column *columns, Sheet *sheet,
                      Diag *diag) {
    size_t width = reader->cells.count;
    size_t errors = diag->error_count;
    while (reader->at < reader->source->size) {
        if (!read_row(reader, header->delimiter, false)) {
            diag_error(diag, E_IMPORT_SYNTAX, reader->span, "a quote in this row is never closed");
        } else if (reader->cells.count > width) {
            diag_error(diag, E_IMPORT_LAYOUT, reader->span,
                       "this row has %zu cells, but the header has %zu", reader->cells.count,
                       width);
            diag_help(diag, "put a cell that holds `%c` in double quotes", header->delimiter);
        } else if (reader->cells.count > 0 && sheet->rows.count == sheet->most_rows) {
            diag_error(diag, E_IMPORT_UNSUPPORTED, reader->span,
                       "the table has more than the %zu rows that a spec can hold",
                       sheet->most_rows);
            break;
        } else if (reader->cells.count > 0) {
            Row row = {.span = reader->span};
            for (size_t i = 0; columns[i].name; i++) {
                uint32_t place = header->places[i];
                row.cells[i] = place < reader->cells.count ? reader->cells.items[place] : "";
                sheet->mark |= number_mark_shown(row.cells[i]);
            }
            VEC_PUSH(&sheet->rows, row);
        }
    }
    if (sheet->mark == MARK_UNKNOWN && header->delimiter == ',') {
        sheet->mark = MARK_LIKELY_POINT;
    }
    return diag->error_count == errors;
}

static int is_padding(unsigned char c) {
    return c == ' ';
}

bool sheet_read(const Source *source, const Column *columns, const char *what, Sheet *sheet,
                Arena *arena, Diag *diag) {
    Reader reader = {.source = source, .arena = arena};
    csv_init(&reader.parser, CSV_REPALL_NL);
    csv_set_space_func(&reader.parser, is_padding);
    csv_set_blk_size(&reader.parser, source->size + 2); /* it would grow by small steps */
    Header header = find_header(&reader, columns);
    bool good = !header.missing && !header.repeated;
    if (good) {
        warn_of_other_columns(&reader, &header, columns, diag);
        good = read_rows(&reader, &header, columns, sheet, diag);
    } else {
        report_header(&reader, &header, columns, what, diag);
    }
    csv_free(&reader.parser);
    VEC_FREE(&reader.cells);
    return good;
}
