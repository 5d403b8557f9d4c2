/* row.c: a cell without quotes runs to the next delimiter; libcsv finds the end of any other. */
#include "sheet/row.h"

static int is_padding(unsigned char c) {
    return c == ' ';
}

RowReader row_reader_new(const Source *source) {
    RowReader reader = {.source = source, .delimiter = source->sheet ? SHEET_DELIMITER : ','};
    csv_init(&reader.quoted, CSV_REPALL_NL);
    csv_set_space_func(&reader.quoted, is_padding);
    csv_set_blk_size(&reader.quoted, source->size + 2); /* it would grow by small steps */
    return reader;
}

void row_reader_free(RowReader *reader) {
    csv_free(&reader->quoted);
    VEC_FREE(&reader->cells);
}

/* The next delimiter, or the end of the line. */
static size_t next_stop(const RowReader *reader, size_t at) {
    const char *text = reader->source->text;
    while (text[at] != reader->delimiter && text[at] != '\n' && text[at]) {
        at++;
    }
    return at;
}

static void note_end(void *bytes, size_t length, void *has_ended) {
    (void)bytes;
    (void)length;
    *(bool *)has_ended = true;
}

/* Moves `at` from the opening quote to the stop behind the closing one. */
static bool pass_quoted(RowReader *reader, size_t *at, size_t limit) {
    const char *text = reader->source->text;
    bool has_ended = false;
    csv_set_delim(&reader->quoted, (unsigned char)reader->delimiter);
    for (size_t start = *at;; start = *at + 1) {
        *at = next_stop(reader, start);
        csv_parse(&reader->quoted, text + start, *at - start, NULL, NULL, NULL);
        csv_parse(&reader->quoted, text[*at] ? text + *at : "\n", 1, note_end, NULL, &has_ended);
        if (has_ended || !text[*at] || (text[*at] == '\n' && *at >= limit)) {
            break;
        }
    }
    if (csv_error(&reader->quoted)) {
        mem_exhausted(); /* outside strict mode there is no other error */
    }
    csv_fini(&reader->quoted, NULL, NULL, NULL);
    return has_ended;
}

static Cell cell_between(const RowReader *reader, size_t start, size_t end, bool is_quoted) {
    const char *source = reader->source->text;
    Text text = text_trim((Text){source + start, end - start});
    if (is_quoted) {
        bool is_closed = text.length >= 2 && text.bytes[text.length - 1] == '"';
        text = text_trim((Text){text.bytes + 1, text.length - 1 - is_closed});
    }
    return (Cell){(uint32_t)(text.bytes - source), text.length & INT32_MAX,
                  is_quoted && memchr(text.bytes, '"', text.length)};
}

bool row_read(RowReader *reader, size_t limit) {
    const char *text = reader->source->text;
    bool is_closed = true;
    reader->cells.count = reader->width = reader->slots = 0;
    do {
        size_t start = reader->at;
        while (text[start] == ' ') {
            start++;
        }
        size_t end = start;
        bool is_quoted = text[start] == '"';
        if (is_quoted) {
            is_closed = pass_quoted(reader, &end, limit);
        } else {
            end = next_stop(reader, start);
        }
        Cell cell = cell_between(reader, start, end, is_quoted);
        if (++reader->slots <= MAX_SHEET_COLUMNS) {
            VEC_PUSH(&reader->cells, cell);
        }
        reader->width = cell.length ? reader->slots : reader->width;
        reader->at = end + 1;
    } while (text[reader->at - 1] == reader->delimiter);
    reader->cells.count = reader->width < MAX_SHEET_COLUMNS ? reader->width : MAX_SHEET_COLUMNS;
    return is_closed;
}

Span row_span(const Source *source, size_t start) {
    return span_in(source, start, strcspn(source->text + start, "\n"));
}

Text cell_text(const Source *source, Cell cell, Arena *arena) {
    Text text = {source->text + cell.start, cell.length};
    if (!cell.has_quotes) {
        return text;
    }
    char *bytes = ARENA_ARRAY(arena, char, text.length + 1);
    size_t length = 0;
    for (size_t at = 0; at < text.length; at++) {
        bytes[length++] = text.bytes[at];
        at += text.bytes[at] == '"' && text.bytes[at + 1] == '"';
    }
    return (Text){bytes, length};
}
