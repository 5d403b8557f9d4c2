#include "sheet/workbook/numbers.h"

#include "base/strmap.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum {
    TYPED_DIGITS = 15, /* a spreadsheet keeps no more of what is typed */
    MOST_STYLES = 1000000,
    MOST_UNIT_BYTES = 20,
    SECONDS_PER_DAY = 86400,
    DAYS_FROM_1900_TO_1970 = 25569,
    DAYS_FROM_1904_TO_1970 = 24107,
    LAST_DAY = 2958465, /* 9999-12-31 */
};

/* The literal words that follow the digits of a format, such as the "ms" of `0.0\ "ms"`. */
typedef struct {
    char text[MOST_UNIT_BYTES + 1];
    size_t length;
    bool is_plain; /* the number is shown as it is: not scaled, and under no condition */
} Suffix;

static void add_literal(Suffix *suffix, Text literal) {
    for (size_t at = 0; at < literal.length; at++) {
        unsigned char byte = (unsigned char)literal.bytes[at];
        suffix->is_plain &= suffix->length < MOST_UNIT_BYTES &&
                            (byte == ' ' || byte == '/' || byte >= 0x80 || isalpha(byte));
        if (suffix->is_plain) {
            suffix->text[suffix->length++] = (char)byte;
        }
    }
}

/* The length of the first piece of a format: a "literal", a [directive], an escape or a letter. */
static size_t piece_length(const char *code) {
    if (*code == '"' || *code == '[') {
        size_t inner = strcspn(code + 1, *code == '"' ? "\"" : "]");
        return 1 + inner + (code[1 + inner] != '\0');
    }
    if (strncmp(code, "General", strlen("General")) == 0) {
        return strlen("General");
    }
    size_t length = strchr("\\_*", *code) && code[1] ? 2 : 1;
    while ((code[length] & 0xc0) == 0x80) {
        length++;
    }
    return length;
}

/* Only the part before a `;` is for positive numbers. */
static NumberFormat format_of_code(const char *code, Arena *arena) {
    NumberFormat format = {0};
    Suffix suffix = {0};
    bool has_condition = false;
    for (size_t length = 0; *code && *code != ';'; code += length) {
        length = piece_length(code);
        if (strchr("0#?G", *code)) {
            suffix = (Suffix){.is_plain = code[length] != ','};
        } else if (*code == '"' || *code == '\\') {
            add_literal(&suffix, (Text){code + 1, length - 1 - (*code == '"' && length > 1)});
        } else if (*code == '[') {
            has_condition |= code[1] == '<' || code[1] == '>' || code[1] == '=';
        } else if (strchr("dmyhsDMYHS", *code)) {
            format.is_date = true;
        } else if (!strchr("_*.", *code)) {
            add_literal(&suffix, (Text){code, length});
        }
    }
    Text unit = text_trim((Text){suffix.text, suffix.length});
    if (suffix.is_plain && !has_condition && unit.length > 0) {
        format.unit = arena_text(arena, unit.bytes, unit.length);
    }
    return format;
}

/* These ids stand for formats that a file need not spell out. */
static bool is_built_in_date(int64_t id) {
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
           (id >= 50 && id <= 58);
}

typedef struct {
    NumberFormats of_styles;
    NumberFormats spelled;
    StrMap spelled_ids;
    bool in_cell_styles;
} Collector;

static void enter(PartReader *reader, const char *name, const char **attributes) {
    Collector *collector = reader->context;
    Arena *arena = &reader->package->arena;
    const char *id = part_attribute(attributes, "numFmtId", "0");
    collector->in_cell_styles |= part_is(name, "cellXfs");
    if (collector->spelled.count + collector->of_styles.count > MOST_STYLES) {
        package_exceed(reader->package, "it has more than %d styles", MOST_STYLES);
    } else if (part_is(name, "numFmt") && part_number(id) >= 0) {
        strmap_add(&collector->spelled_ids, arena, arena_text(arena, id, strlen(id)), strlen(id),
                   (uint32_t)collector->spelled.count);
        VEC_PUSH(&collector->spelled,
                 format_of_code(part_attribute(attributes, "formatCode", ""), arena));
    } else if (collector->in_cell_styles && part_is(name, "xf")) {
        uint32_t spelled = strmap_get(&collector->spelled_ids, id, strlen(id));
        NumberFormat built_in = {.is_date = is_built_in_date(part_number(id))};
        VEC_PUSH(&collector->of_styles,
                 spelled == NONE ? built_in : collector->spelled.items[spelled]);
    }
}

static void leave(PartReader *reader, const char *name) {
    ((Collector *)reader->context)->in_cell_styles &= !part_is(name, "cellXfs");
}

NumberFormats number_formats_read(Package *package, const char *part) {
    Collector collector = {0};
    if (part && package_has_part(package, part)) {
        package_read_part(package, part,
                          (PartReader){.enter = enter, .leave = leave, .context = &collector});
    }
    VEC_FREE(&collector.spelled);
    return collector.of_styles;
}

/* As "2024-01-31", "08:30:00" or both, so that it is never taken for a number. */
static void write_date(double days, bool from_1904, Out *out) {
    int64_t seconds = llround(fmin(fmax(days, 0), LAST_DAY) * SECONDS_PER_DAY);
    int64_t epoch = from_1904 ? DAYS_FROM_1904_TO_1970 : DAYS_FROM_1900_TO_1970;
    time_t instant = seconds - epoch * SECONDS_PER_DAY;
    struct tm parts;
    char text[32];
    gmtime_r(&instant, &parts);
    if (seconds < SECONDS_PER_DAY) {
        strftime(text, sizeof text, "\"%H:%M:%S\"", &parts);
    } else if (seconds % SECONDS_PER_DAY == 0) {
        strftime(text, sizeof text, "\"%Y-%m-%d\"", &parts);
    } else {
        strftime(text, sizeof text, "\"%Y-%m-%d %H:%M:%S\"", &parts);
    }
    out_str(out, text);
}

/* Whether it is a few digits, with or without decimals, and so needs no rounding. */
static bool is_as_typed(const char *stored) {
    size_t at = 0;
    size_t points = 0;
    for (; is_digit(stored[at]) || (at > 0 && stored[at] == '.'); at++) {
        points += stored[at] == '.';
    }
    return !stored[at] && at > 0 && at <= TYPED_DIGITS && points <= 1 && stored[at - 1] != '.';
}

bool number_write_cell(const char *stored, NumberFormat format, bool dates_from_1904, Out *out) {
    char rounded[32];
    if (format.is_date || !is_as_typed(stored)) {
        char *end = NULL;
        double value = strtod(stored, &end);
        if (end == stored || *end || !isfinite(value)) {
            return false;
        }
        if (format.is_date) {
            write_date(value, dates_from_1904, out);
            return true;
        }
        snprintf(rounded, sizeof rounded, "%.*g", TYPED_DIGITS, value);
        stored = rounded;
    }
    out_str(out, stored);
    const char *point = strchr(stored, '.');
    if (point && strlen(point) == 4) {
        out_char(out, '0'); /* the point of 1.125 could also mark thousands */
    }
    if (format.unit) {
        out_char(out, ' ');
        out_str(out, format.unit);
    }
    return true;
}
