#include "sheet/header.h"

#include <utf8proc.h>

enum {
    MOST_TITLE_LINES = 100,
    MOST_HEADING_BYTES = 1000, /* the rest of a longer one is not looked at */
    WRAPPED_BYTES = 4096,      /* how far line breaks within headings may carry a header */
};

/* A comma comes last, since it also stands within the cells of the others. */
static const char delimiters[] = ";\t|,";

/* Takes a last "[...]" or "(...)" off the text, and returns what it holds. */
static Text take_unit(Text *text) {
    int last = text->length ? text->bytes[text->length - 1] : ' ';
    for (size_t at = text->length; (last == ']' || last == ')') && at-- > 1;) {
        if (text->bytes[at] == (last == ']' ? '[' : '(')) {
            Text unit = {text->bytes + at + 1, text->length - at - 2};
            text->length = at;
            return text_trim(unit);
        }
    }
    return (Text){"", 0};
}

static utf8proc_int32_t lower_or_blank(utf8proc_int32_t point, void *context) {
    (void)context;
    utf8proc_category_t category = utf8proc_category(point);
    bool is_kept = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NL;
    return is_kept ? utf8proc_tolower(point) : ' ';
}

/* Letters in lower case, composed, and digits; a blank for all else. Release it with free(). */
static char *fold(Text text) {
    utf8proc_uint8_t *folded = NULL;
    if (utf8proc_map_custom((const utf8proc_uint8_t *)text.bytes, (utf8proc_ssize_t)text.length,
                            &folded, UTF8PROC_STABLE | UTF8PROC_COMPOSE, lower_or_blank,
                            NULL) < 0) {
        mem_exhausted();
    }
    return (char *)folded;
}

static const char *join_words(const char *words, const char *joint, Arena *arena) {
    char *joined = ARENA_ARRAY(arena, char, strlen(words) + 1);
    size_t length = 0;
    for (const char *at = words; *at; at++) {
        if (*at == ' ') {
            continue;
        }
        if (length > 0 && at[-1] == ' ' && *joint) {
            joined[length++] = *joint;
        }
        joined[length++] = *at;
    }
    return joined;
}

Heading heading_read(Text text, Span span, Arena *arena) {
    if (text.length > MOST_HEADING_BYTES) {
        for (text.length = MOST_HEADING_BYTES; (text.bytes[text.length] & 0xc0) == 0x80;) {
            text.length--;
        }
    }
    Heading heading = {.text = arena_text(arena, text.bytes, text.length), .span = span};
    text.bytes = heading.text;
    heading.unit = take_unit(&text);
    char *words = fold(text);
    heading.name = join_words(words, "_", arena);
    heading.key = join_words(words, "", arena);
    free(words);
    return heading;
}

/* How many different keys of `wanted` the last row has. */
static size_t count_wanted(const RowReader *reader, const StrMap *wanted) {
    Arena arena = {0};
    StrMap found = {0};
    for (size_t i = 0; i < reader->cells.count; i++) {
        Text text = cell_text(reader->source, reader->cells.items[i], &arena);
        const char *key = text.length ? heading_read(text, NO_SPAN, &arena).key : "";
        if (*key && strmap_get(wanted, key, strlen(key)) != NONE) {
            strmap_add(&found, &arena, key, strlen(key), 0);
        }
    }
    arena_free(&arena);
    return found.count;
}

static size_t next_line(const Source *source, size_t at) {
    return at + row_span(source, at).length + 1;
}

/* One way to read one line. */
typedef struct {
    size_t at;
    char delimiter;
    size_t found;
    size_t width;
} Candidate;

static void try_line(RowReader *reader, size_t at, char delimiter) {
    reader->at = at;
    reader->delimiter = delimiter;
    row_read(reader, at + WRAPPED_BYTES);
}

static bool is_better(Candidate one, Candidate other) {
    return one.found > other.found || (one.found == other.found && one.width > other.width);
}

void header_find(RowReader *reader, const StrMap *wanted) {
    Candidate best = {.delimiter = ','};
    size_t at = 0;
    for (int line = 0; line < MOST_TITLE_LINES && at < reader->source->size; line++) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            try_line(reader, at, *delimiter);
            Candidate next = {at, *delimiter, count_wanted(reader, wanted), reader->width};
            best = is_better(next, best) ? next : best;
        }
        at = next_line(reader->source, at);
    }
    reader->at = best.at;
    reader->delimiter = best.delimiter;
}

/* Reads the first `count` rows, and returns the best of them. */
static uint32_t read_top_rows(RowReader *reader, Merges merges, const StrMap *wanted,
                              uint32_t count, Candidate *best) {
    MergeFiller filler = {.rest = merges};
    uint32_t best_row = 0;
    *best = (Candidate){0};
    reader->at = 0;
    for (uint32_t row = 0; row < count && reader->at < reader->source->size; row++) {
        size_t at = reader->at;
        row_read(reader, reader->source->size);
        merges_fill(&filler, row, reader);
        Candidate next = {at, SHEET_DELIMITER, count_wanted(reader, wanted), reader->width};
        if (is_better(next, *best)) {
            *best = next;
            best_row = row;
        }
    }
    VEC_FREE(&filler.open);
    return best_row;
}

uint32_t header_read_of_worksheet(RowReader *reader, Merges merges, const StrMap *wanted,
                                  size_t *start) {
    Candidate best;
    uint32_t row = read_top_rows(reader, merges, wanted, MOST_TITLE_LINES, &best);
    read_top_rows(reader, merges, wanted, row + 1, &best);
    *start = best.at;
    return row;
}

static bool is_comment(const char *line) {
    return *line == '\n' || strncmp(line, "# ", 2) == 0 || strncmp(line, "sep=", 4) == 0;
}

void header_find_none(RowReader *reader, size_t width) {
    const Source *source = reader->source;
    Candidate best = {.delimiter = ','};
    while (best.at < source->size && is_comment(source->text + best.at)) {
        best.at = next_line(source, best.at);
    }
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        Candidate next = {.at = best.at, .delimiter = *delimiter};
        reader->at = best.at;
        for (int line = 0; line < MOST_TITLE_LINES && reader->at < source->size; line++) {
            try_line(reader, reader->at, *delimiter);
            next.found += reader->width == width || reader->slots == width;
            next.width += reader->slots;
        }
        bool is_closer = best.found == 0 && next.width > best.width;
        best = next.found > best.found || is_closer ? next : best;
    }
    reader->at = best.at;
    reader->delimiter = best.delimiter;
}
