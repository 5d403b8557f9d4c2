#include "sheet/numeral.h"

#include "base/mem.h"

enum { MOST_DIGITS = 24, MOST_EXPONENT = 1000 }; /* the digits times any scale fit 128 bits */

/* The length of the mark between groups of thousands that `text` starts with, or 0. */
static size_t group_mark(const char *text) {
    static const char *const marks[] = {",", ".", " ", "'", "_", "\u00a0", "\u202f", "\u2019"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (strncmp(text, marks[i], strlen(marks[i])) == 0) {
            return strlen(marks[i]);
        }
    }
    return 0;
}

static bool is_point(char c) {
    return c == '.' || c == ',';
}

static size_t digit_run(const char *text) {
    return strspn(text, "0123456789");
}

/* How many groups of three digits follow the leading digits, all after the same mark. */
static size_t count_groups(const char *text) {
    size_t lead = digit_run(text);
    size_t mark = group_mark(text + lead);
    size_t groups = 0;
    if (lead >= 1 && lead <= 3 && *text != '0' && mark > 0) {
        for (const char *at = text + lead;
             strncmp(at, text + lead, mark) == 0 && digit_run(at + mark) == 3; at += mark + 3) {
            groups++;
        }
    }
    return groups;
}

static const char *take_digits(const char *text, bool fraction, Numeral *number) {
    for (; is_digit(*text); text++) {
        if (number->count < MOST_DIGITS) {
            number->digits = 10 * number->digits + (*text - '0');
            number->count += number->digits > 0;
            number->exponent -= fraction;
        } else if (*text == '0') {
            number->exponent += !fraction;
        } else {
            break;
        }
    }
    return text;
}

static const char *take_exponent(const char *text, Numeral *number) {
    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    if (!is_digit(*digits)) {
        return text;
    }
    int64_t power = 0;
    for (; is_digit(*digits); digits++) {
        power = min64(10 * power + (*digits - '0'), MOST_EXPONENT);
    }
    number->exponent += text[1] == '-' ? -power : power;
    return digits;
}

static bool parse(const char *text, size_t groups, Numeral *number) {
    if (!is_digit(text[is_point(*text)])) {
        return false;
    }
    text = take_digits(text, false, number);
    char mark = *text;
    for (size_t group = 0; group < groups && !is_digit(*text); group++) {
        text = take_digits(text + group_mark(text), false, number);
    }
    if (is_point(*text) && (groups == 0 || *text != mark)) {
        text = take_digits(text + 1, true, number);
    }
    if (*text == 'e' || *text == 'E') {
        text = take_exponent(text, number);
    }
    return !*text;
}

static DecimalMark as_mark(char point) {
    return point == '.' ? MARK_POINT : MARK_COMMA;
}

/* Whether the text is like "1,500" or "1.500e3": one group, after what may be a decimal mark. */
static bool is_doubtful(const char *text) {
    const char *point = text + digit_run(text);
    return count_groups(text) == 1 && is_point(*point) && !is_point(point[4]);
}

DecimalMark numeral_mark_shown(const char *text) {
    size_t groups = count_groups(text);
    const char *point = text + strcspn(text, ",.");
    if (!*point || is_doubtful(text) || !parse(text, groups, &(Numeral){0})) {
        return MARK_UNKNOWN;
    }
    bool marks_thousands = groups > 0 && point == text + digit_run(text);
    return marks_thousands ? MARK_EITHER ^ as_mark(*point) : as_mark(*point);
}

NumeralStatus numeral_read(const char *text, DecimalMark mark, Numeral *number) {
    *number = (Numeral){.negative = *text == '-'};
    const char *digits = text + (number->negative || *text == '+');
    size_t groups = count_groups(digits);
    if (is_doubtful(digits)) {
        const char *point = digits + digit_run(digits);
        bool has_exponent = point[4] != '\0';
        if (has_exponent || mark == as_mark(*point) ||
            (mark == MARK_LIKELY_POINT && *point == '.')) {
            groups = 0;
        } else if (mark != MARK_POINT && mark != MARK_COMMA) {
            return NUMERAL_AMBIGUOUS;
        }
    }
    return parse(digits, groups, number) ? NUMERAL_READ : NUMERAL_MALFORMED;
}

/* The bytes that one mark, sign or `e` takes between two digits. */
static size_t joint_length(const char *text) {
    if (*text == 'e' || *text == 'E') {
        return 1U + (text[1] == '+' || text[1] == '-');
    }
    return group_mark(text);
}

Text numeral_split(Text text, char numeral[MOST_NUMERAL_BYTES + 1]) {
    size_t length = text.length < MOST_NUMERAL_BYTES ? text.length : MOST_NUMERAL_BYTES;
    memcpy(numeral, text.bytes, length);
    numeral[length] = '\0';
    size_t end = 0;
    size_t at = *numeral == '-' || *numeral == '+';
    for (at += is_point(numeral[at]); is_digit(numeral[at]); at += joint_length(numeral + at)) {
        at += digit_run(numeral + at);
        end = at;
    }
    numeral[end] = '\0';
    return text_trim((Text){text.bytes + end, text.length - end});
}
