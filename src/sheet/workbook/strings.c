#include "sheet/workbook/strings.h"

#include "base/span.h"

#include <ctype.h>
#include <utf8proc.h>

enum { ESCAPE_BYTES = 7, MOST_STRINGS = 32000000 };

void rich_text_enter(RichText *rich, PartReader *reader, const char *name) {
    rich->in_hint |= part_is(name, "rPh");
    reader->keeps_text = !rich->in_hint && part_is(name, "t");
}

void rich_text_leave(RichText *rich, PartReader *reader, const char *name) {
    rich->in_hint &= !part_is(name, "rPh");
    reader->keeps_text = false;
}

/* The character that "_x000D_" at the start of the text stands for, or -1. */
static int32_t escaped(Text text) {
    if (text.length < ESCAPE_BYTES || strncmp(text.bytes, "_x", 2) != 0 || text.bytes[6] != '_') {
        return -1;
    }
    for (size_t at = 2; at < 6; at++) {
        if (!isxdigit((unsigned char)text.bytes[at])) {
            return -1;
        }
    }
    int32_t point = (int32_t)strtol(text.bytes + 2, NULL, 16);
    return point > 0 && utf8proc_codepoint_valid(point) ? point : -1;
}

static bool needs_quotes(Text text) {
    bool needs = is_digit(text.bytes[0]) || strchr("+-.,=#", text.bytes[0]);
    for (size_t at = 0; at < text.length && !needs; at++) {
        char byte = text.bytes[at];
        needs = byte == SHEET_DELIMITER || byte == '"' || byte == '\n' || byte == '\r' ||
                (byte == '_' && escaped(text_after(text, at)) >= 0);
    }
    return needs;
}

/* Any line ending becomes \n. */
static void write_quoted(Text text, Out *out) {
    out_char(out, '"');
    for (bool follows_return = false; text.length > 0;) {
        int32_t point = escaped(text);
        utf8proc_uint8_t bytes[4] = {(utf8proc_uint8_t)text.bytes[0]};
        size_t length = point < 0 ? 1 : (size_t)utf8proc_encode_char(point, bytes);
        text = text_after(text, point < 0 ? 1 : ESCAPE_BYTES);
        if (bytes[0] == '\r' || bytes[0] == '"') {
            out_str(out, bytes[0] == '"' ? "\"\"" : "\n");
        } else if (bytes[0] != '\n' || !follows_return) {
            out_bytes(out, bytes, length);
        }
        follows_return = bytes[0] == '\r';
    }
    out_char(out, '"');
}

void strings_write_cell(Text text, Out *out) {
    text = text_trim(text);
    if (text.length > 0 && needs_quotes(text)) {
        write_quoted(text, out);
    } else {
        out_bytes(out, text.bytes, text.length);
    }
}

typedef struct {
    SharedStrings strings;
    RichText rich;
    size_t max_bytes;
} Collector;

static void enter(PartReader *reader, const char *name, const char **attributes) {
    (void)attributes;
    rich_text_enter(&((Collector *)reader->context)->rich, reader, name);
}

static void leave(PartReader *reader, const char *name) {
    Collector *collector = reader->context;
    SharedStrings *strings = &collector->strings;
    rich_text_leave(&collector->rich, reader, name);
    if (!part_is(name, "si")) {
        return;
    }
    strings_write_cell((Text){out_text(&reader->text), reader->text.used}, &strings->text);
    reader->text.used = 0;
    VEC_PUSH(&strings->ends, (uint32_t)strings->text.used);
    if (strings->text.used > collector->max_bytes || strings->ends.count > MOST_STRINGS) {
        package_exceed(reader->package, "its texts take more than the limit of %zu MiB",
                       collector->max_bytes >> 20);
    }
}

SharedStrings strings_read(Package *package, const char *part, size_t max_bytes) {
    Collector collector = {.strings.text = out_to_memory(), .max_bytes = max_bytes};
    if (part && package_has_part(package, part)) {
        package_read_part(package, part,
                          (PartReader){.enter = enter, .leave = leave, .context = &collector});
    }
    return collector.strings;
}

void strings_free(SharedStrings *strings) {
    out_discard(&strings->text);
    VEC_FREE(&strings->ends);
}
