#include "lsp/position.h"

#include "base/out.h"

#include <ctype.h>

/* Of the character that this byte starts; 0 for a byte within one. */
static int units_of(char byte) {
    unsigned char value = (unsigned char)byte;
    return (value & 0xc0) == 0x80 ? 0 : 1 + (value >= 0xf0);
}

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\r';
}

size_t position_offset(Text text, const json_t *position) {
    json_int_t lines = json_integer_value(json_object_get(position, "line"));
    json_int_t units = json_integer_value(json_object_get(position, "character"));
    size_t at = 0;
    for (; lines > 0 && at < text.length; at++) {
        bool starts_pair =
            text.bytes[at] == '\r' && at + 1 < text.length && text.bytes[at + 1] == '\n';
        lines -= ends_line(text.bytes[at]) && !starts_pair;
    }
    for (;
         at < text.length && !ends_line(text.bytes[at]) && (units > 0 || !units_of(text.bytes[at]));
         at++) {
        units -= units_of(text.bytes[at]);
    }
    return at;
}

static json_t *position_at(Text text, size_t offset) {
    json_int_t line = 0;
    json_int_t units = 0;
    for (size_t at = 0; at < offset && at < text.length; at++) {
        line += text.bytes[at] == '\n';
        units = text.bytes[at] == '\n' ? 0 : units + units_of(text.bytes[at]);
    }
    return json_pack("{sIsI}", "line", line, "character", units);
}

json_t *position_range(Text text, size_t start, size_t end) {
    return json_pack("{soso}", "start", position_at(text, start), "end", position_at(text, end));
}

const char *path_of_uri(const char *uri, Arena *arena) {
    static const char scheme[] = "file://";
    const char *at =
        strncmp(uri, scheme, strlen(scheme)) == 0 ? strchr(uri + strlen(scheme), '/') : NULL;
    if (!at) {
        return arena_text(arena, uri, strlen(uri));
    }
    char *path = ARENA_ARRAY(arena, char, strlen(at) + 1);
    for (char *next = path; *at; at++, next++) {
        *next = *at;
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            *next = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
    }
    return path;
}

const char *uri_of_path(const char *path, Arena *arena) {
    Out out = out_to_memory();
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        out_printf(&out, (*at < 0x80 && isalnum(*at)) || strchr("/-._~", *at) ? "%c" : "%%%02X",
                   *at);
    }
    const char *uri = arena_printf(arena, "file://%s", out_text(&out));
    out_discard(&out);
    return uri;
}
