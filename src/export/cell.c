#include "export/cell.h"

#include <csv.h>

bool cell_is_ascii(const char *text) {
    while (text && *text && (unsigned char)*text < 0x80) {
        text++;
    }
    return !text || !*text;
}

/* A spreadsheet takes text that starts with one of these for a formula, unless `'` comes first. */
static bool looks_like_formula(const char *text) {
    while (*text == ' ') {
        text++;
    }
    return *text && strchr("=+-@", *text);
}

/* Semicolons are quoted too, since some spreadsheets split at them. */
static void write_quoted(const char *text, Out *out) {
    size_t length = strlen(text);
    if (strcspn(text, ",;\"\r\n") == length) {
        out_bytes(out, text, length);
    } else {
        size_t room = 2 * length + 2;
        size_t written = csv_write(out_reserve(out, room), room, text, length);
        out->used += written;
    }
}

void cell_write(const char *text, Out *out) {
    out_char(out, ',');
    if (text && looks_like_formula(text)) {
        Out marked = out_to_memory();
        out_printf(&marked, "'%s", text);
        write_quoted(out_text(&marked), out);
        out_discard(&marked);
    } else if (text) {
        write_quoted(text, out);
    }
}
