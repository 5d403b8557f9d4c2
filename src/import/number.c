#include "import/number.h"

#include "import/codes.h"
#include "lang/slice.h"
#include "net/problem.h"

#include <inttypes.h>
#include <stdio.h>

const Measure delay_ns = {1, 0, MAX_TIME, "ns"};
const Measure period_ns = {1, 1, MAX_TIME, "ns"};
const Measure size_bytes = {1, 1, MAX_BITS / 8, "bytes"};
const Measure header_bytes = {1, 0, MAX_BITS / 8, "bytes"};
const Measure rate_mbps = {1000000, 1, MAX_RATE, "bit/s"};
const Measure rate_gbps = {1000000000, 1, MAX_RATE, "bit/s"};

enum { MOST_DIGITS = 24, MOST_EXPONENT = 1000 }; /* the digits times any scale fit 128 bits */

/* digits * 10^exponent */
typedef struct {
    Wide digits;
    int64_t exponent;
    int count; /* of digits, without leading zeros */
} Decimal;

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

static const char *take_digits(const char *text, bool fraction, Decimal *number) {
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

static const char *take_exponent(const char *text, Decimal *number) {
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

static bool parse(const char *text, size_t groups, Decimal *number) {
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

/* False if it is not whole. Past 64 bits the result is UNLIMITED. */
static bool scale(Decimal number, int64_t factor, int64_t *value) {
    Wide whole = number.digits * factor;
    for (; number.exponent < 0 && whole != 0; number.exponent++, whole /= 10) {
        if (whole % 10 != 0) {
            return false;
        }
    }
    for (; number.exponent > 0 && whole < UNLIMITED; number.exponent--) {
        whole *= 10;
    }
    *value = whole < UNLIMITED ? (int64_t)whole : UNLIMITED;
    return true;
}

static DecimalMark as_mark(char point) {
    return point == '.' ? MARK_POINT : MARK_COMMA;
}

/* Whether the text is like "1,500" or "1.500e3": one group, after what may be a decimal mark. */
static bool is_doubtful(const char *text) {
    const char *point = text + digit_run(text);
    return count_groups(text) == 1 && is_point(*point) && !is_point(point[4]);
}

DecimalMark number_mark_shown(const char *text) {
    size_t groups = count_groups(text);
    const char *point = text + strcspn(text, ",.");
    if (!*point || is_doubtful(text) || !parse(text, groups, &(Decimal){0})) {
        return MARK_UNKNOWN;
    }
    bool marks_thousands = groups > 0 && point == text + digit_run(text);
    return marks_thousands ? MARK_EITHER ^ as_mark(*point) : as_mark(*point);
}

NumberFault number_read(const char *text, DecimalMark mark, const Measure *measure,
                        int64_t *value) {
    bool negative = *text == '-';
    const char *digits = text + (negative || *text == '+');
    size_t groups = count_groups(digits);
    if (is_doubtful(digits)) {
        const char *point = digits + digit_run(digits);
        bool has_exponent = point[4] != '\0';
        if (has_exponent || mark == as_mark(*point) ||
            (mark == MARK_LIKELY_POINT && *point == '.')) {
            groups = 0;
        } else if (mark != MARK_POINT && mark != MARK_COMMA) {
            return NUMBER_AMBIGUOUS;
        }
    }
    Decimal number = {0};
    int64_t scaled = 0;
    if (!parse(digits, groups, &number)) {
        return NUMBER_MALFORMED;
    }
    if (!scale(number, measure->scale, &scaled)) {
        return NUMBER_NOT_WHOLE;
    }
    if ((negative && scaled != 0) || scaled < measure->least || scaled > measure->most) {
        return NUMBER_OUT_OF_RANGE;
    }
    *value = scaled;
    return NUMBER_GOOD;
}

void number_report(NumberFault fault, const char *text, const Measure *measure, Field field,
                   Diag *diag) {
    char cause[96] = "not a plain number";
    if (fault == NUMBER_AMBIGUOUS) {
        snprintf(cause, sizeof cause, "ambiguous: `%c` may mark thousands or decimals",
                 text[strcspn(text, ",.")]);
    } else if (fault == NUMBER_NOT_WHOLE) {
        snprintf(cause, sizeof cause, "not a whole number of %s", measure->unit);
    } else if (fault == NUMBER_OUT_OF_RANGE) {
        snprintf(cause, sizeof cause, "outside %" PRId64 " to %" PRId64 " %s", measure->least,
                 measure->most, measure->unit);
    }
    diag_error(diag, fault == NUMBER_AMBIGUOUS ? E_IMPORT_AMBIGUOUS : E_IMPORT_VALUE, field.span,
               "`%s` of %s is `%s`, which is %s", field.name, field.owner, text, cause);
    if (fault == NUMBER_AMBIGUOUS) {
        diag_help(diag, "save numbers with no mark between thousands, and not with three decimals");
    }
}
