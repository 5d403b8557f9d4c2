#include "lang/value/literal.h"

#include "base/text.h"
#include "lang/limits.h"

#include <strings.h>
#include <utf8proc.h>

typedef struct {
    Text name;
    Dimension dimension;
    int8_t exponent;      /* the unit is factor * 10^exponent of ns, bit or bit/ns */
    bool only_per_second; /* `Mb/s` is a rate to everyone, but `Mb` may be meant as bytes */
    int32_t factor;
} Unit;

/* clang-format off */
#define TIME(name, exponent)         {TEXT(name), {1, 0}, exponent, false, 1}
#define SIZE(name, exponent, factor) {TEXT(name), {0, 1}, exponent, false, factor}
#define BITS(name, exponent)         {TEXT(name), {0, 1}, exponent, true, 1}
#define RATE(name, exponent)         {TEXT(name), {-1, 1}, (exponent) - 9, false, 1}
#define HERTZ(name, exponent)        {TEXT(name), {-1, 0}, (exponent) - 9, false, 1}

/* The common ones come first. Any size followed by "/s" is a rate. */
static const Unit units[] = {
    {TEXT(""), {0, 0}, 0, false, 1},
    TIME("us", 3), TIME("ms", 6), TIME("ns", 0), SIZE("B", 0, 8), TIME("s", 9),
    RATE("Mbps", 6), RATE("Gbps", 9), RATE("kbps", 3), RATE("bps", 0),
    RATE("Kbps", 3), RATE("Tbps", 12),
    TIME("\u00b5s", 3), TIME("\u03bcs", 3), TIME("ps", -3),
    TIME("sec", 9), TIME("msec", 6), TIME("usec", 3), TIME("nsec", 0),
    SIZE("bit", 0, 1), SIZE("bits", 0, 1), SIZE("Bit", 0, 1),
    SIZE("byte", 0, 8), SIZE("bytes", 0, 8), SIZE("Byte", 0, 8), SIZE("Bytes", 0, 8),
    SIZE("kB", 3, 8), SIZE("MB", 6, 8), SIZE("GB", 9, 8),
    SIZE("KiB", 0, 8 << 10), SIZE("MiB", 0, 8 << 20),
    SIZE("kbit", 3, 1), SIZE("Mbit", 6, 1), SIZE("Gbit", 9, 1), SIZE("Tbit", 12, 1),
    SIZE("Kbit", 3, 1), SIZE("kBit", 3, 1), SIZE("MBit", 6, 1), SIZE("GBit", 9, 1),
    HERTZ("Hz", 0), HERTZ("kHz", 3), HERTZ("MHz", 6),
    BITS("b", 0), BITS("kb", 3), BITS("Kb", 3), BITS("Mb", 6), BITS("Gb", 9),
};
/* clang-format on */

static bool is_digit_or_mark(Text text, size_t at) {
    char c = text.bytes[at];
    return is_digit(c) ||
           ((c == '_' || c == '.') && at + 1 < text.length && is_digit(text.bytes[at + 1]));
}

static size_t mantissa_length(Text text) {
    size_t at = 0;
    while (at < text.length && is_digit_or_mark(text, at)) {
        at++;
    }
    return at;
}

static size_t number_length(Text text) {
    size_t mantissa = mantissa_length(text);
    if (mantissa + 1 >= text.length || (text.bytes[mantissa] | ' ') != 'e') {
        return mantissa;
    }
    size_t digits =
        mantissa + 1 + (text.bytes[mantissa + 1] == '-' || text.bytes[mantissa + 1] == '+');
    size_t at = digits;
    while (at < text.length && is_digit(text.bytes[at])) {
        at++;
    }
    return at > digits ? at : mantissa;
}

/* The bytes of a blank at the start of the text, or 0. */
static size_t blank_length(Text text) {
    if ((unsigned char)text.bytes[0] < 0x80) {
        return text.bytes[0] <= ' ';
    }
    utf8proc_int32_t point = 0;
    utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text.bytes,
                                               (utf8proc_ssize_t)text.length, &point);
    utf8proc_category_t category = utf8proc_category(point);
    return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_CF ? (size_t)length
                                                                                : 0;
}

Text literal_unit(Text literal) {
    for (size_t skip = number_length(literal); skip > 0;
         skip = literal.length ? blank_length(literal) : 0) {
        literal = (Text){literal.bytes + skip, literal.length - skip};
    }
    return literal;
}

static bool is_keyword(Text word) {
    static const Text keywords[] = {TEXT("for"),  TEXT("in"),  TEXT("if"),
                                    TEXT("else"), TEXT("and"), TEXT("or")};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (text_equal(word, keywords[i])) {
            return true;
        }
    }
    return false;
}

/* Splits "Mbit/s" into "Mbit" and "s". */
static Text split_at_slash(Text *unit) {
    const char *slash = memchr(unit->bytes, '/', unit->length);
    if (!slash) {
        return (Text){"", 0};
    }
    Text below = {slash + 1, unit->length - (size_t)(slash + 1 - unit->bytes)};
    unit->length -= below.length + 1;
    return below;
}

static bool find_unit(Text name, Unit *unit) {
    bool per_second = split_at_slash(&name).length > 0;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (text_equal(name, units[i].name)) {
            *unit = units[i];
            if (!per_second) {
                return !unit->only_per_second;
            }
            unit->dimension.time--;
            unit->exponent -= 9;
            return dimension_equal(unit->dimension, DIMENSION_RATE);
        }
    }
    return false;
}

size_t literal_length(Text match) {
    Text name = literal_unit(match);
    Text below = split_at_slash(&name);
    if (is_keyword(name)) {
        return number_length(match);
    }
    Unit unit;
    bool is_rate = (text_is(below, "s") || text_is(below, "sec")) &&
                   (!find_unit(name, &unit) || dimension_equal(unit.dimension, DIMENSION_SIZE));
    return below.length == 0 || is_rate ? match.length : match.length - below.length - 1;
}

/* Reads "e-3". Sticks far beyond any exponent that a number can have. */
static int64_t read_exponent(Text text) {
    int64_t exponent = 0;
    for (size_t at = 1; at < text.length; at++) {
        if (is_digit(text.bytes[at])) {
            exponent = min64(exponent * 10 + (text.bytes[at] - '0'), INT32_MAX);
        }
    }
    return text.length > 1 && text.bytes[1] == '-' ? -exponent : exponent;
}

static int64_t power_of_ten(int exponent) {
    int64_t power = 1;
    for (; exponent > 0; exponent--) {
        power *= 10;
    }
    return power;
}

/* Nearly every literal is a few digits with a unit right behind them, and whole. */
static bool read_whole(Text literal, Value *value) {
    int64_t whole = 0;
    size_t digits = text_leading_count(literal, &whole);
    Unit unit;
    if (digits == 0 || !find_unit(text_after(literal, digits), &unit) || unit.exponent < 0) {
        return false;
    }
    bool fits = checked_mul(whole, unit.factor * power_of_ten(unit.exponent), &whole);
    *value = value_number(rat(whole), unit.dimension);
    return fits;
}

LiteralStatus literal_read(Text literal, Arena *arena, Value *value) {
    if (read_whole(literal, value)) {
        return LITERAL_READ;
    }
    Unit unit;
    if (!find_unit(literal_unit(literal), &unit)) {
        return LITERAL_UNKNOWN_UNIT;
    }
    size_t mantissa = mantissa_length(literal);
    int64_t exponent = unit.exponent + read_exponent((Text){literal.bytes + mantissa,
                                                            number_length(literal) - mantissa});
    char digits[MAX_TEXT_BYTES + 1];
    size_t count = 0;
    bool after_point = false;
    for (size_t at = 0; at < mantissa; at++) {
        after_point |= literal.bytes[at] == '.';
        if (is_digit(literal.bytes[at])) {
            digits[count++] = literal.bytes[at];
            exponent -= after_point;
        }
    }
    digits[count] = '\0';
    Rat number;
    if (!number_from_digits(arena, digits, exponent, &number) ||
        (unit.factor != 1 && !number_apply(arena, '*', number, rat(unit.factor), &number))) {
        return LITERAL_TOO_LARGE;
    }
    *value = value_number(number, unit.dimension);
    return LITERAL_READ;
}

bool unit_read(Text name, Value *one) {
    Unit unit;
    Text above = name;
    Text below = split_at_slash(&above);
    bool is_whole = above.length == name.length || text_is(below, "s") || text_is(below, "sec");
    if (!is_whole || !find_unit(name, &unit)) {
        return false;
    }
    int64_t power = power_of_ten(abs(unit.exponent));
    *one =
        value_number(unit.exponent < 0 ? rat_ratio(unit.factor, power) : rat(unit.factor * power),
                     unit.dimension);
    return true;
}

const char *unit_ambiguity(Text unit) {
    static const char *const cures[][2] = {
        {"b", "write `bit` for bits or `B` for bytes"},
        {"kb",
         "write `kbit` for 1000 bits, `kB` for 1000 bytes, `KiB` for 1024, or `kbps` for a rate"},
        {"mb", "write `Mbit` for megabits, `MB` for megabytes, or `Mbps` for a rate"},
        {"gb", "write `Gbit` for gigabits, `GB` for gigabytes, or `Gbps` for a rate"},
        {"bps", "write `bps` for bits a second, or `B/s` for bytes"},
        {"kbps", "write `kbps` for kilobits a second, or `kB/s` for kilobytes"},
        {"mbps", "write `Mbps` for megabits a second, or `MB/s` for megabytes"},
        {"gbps", "write `Gbps` for gigabits a second, or `GB/s` for gigabytes"},
        {"k", "write `kbps` for a rate, or `kB` or `kbit` for a size"},
        {"m", "write `ms` for a time, `Mbps` for a rate, or `MB` or `Mbit` for a size"},
        {"g", "write `Gbps` for a rate, or `GB` or `Gbit` for a size"},
    };
    split_at_slash(&unit);
    for (size_t i = 0; i < COUNT_OF(cures); i++) {
        if (strlen(cures[i][0]) == unit.length &&
            strncasecmp(cures[i][0], unit.bytes, unit.length) == 0) {
            return cures[i][1];
        }
    }
    return NULL;
}

const char *unit_like(const char *unit) {
    Suggestion suggestion = {.word = unit};
    for (size_t i = 1; i < COUNT_OF(units); i++) {
        if (!units[i].only_per_second) {
            suggestion_offer(&suggestion, units[i].name.bytes);
        }
    }
    return suggestion.best;
}
