/* numeral.h: numbers as spreadsheets write them, read exactly: with a decimal point or comma, an
 * exponent, and groups of thousands. */
#pragma once

#include "base/arith.h"
#include "base/slice.h"

/* digits * 10^exponent */
typedef struct {
    Wide digits; /* at most 24 */
    int64_t exponent;
    int count; /* of digits, without leading zeros */
    bool negative;
} Numeral;

/* What is known of a file's decimal mark. It decides whether `1,500` has thousands or decimals. */
typedef enum {
    MARK_UNKNOWN = 0,
    MARK_POINT = 1,
    MARK_COMMA = 2,
    MARK_EITHER = MARK_POINT | MARK_COMMA,
    MARK_LIKELY_POINT, /* `1.500` has decimals, but `1,500` stays in doubt */
} DecimalMark;

/* What the text proves: "0,1" and "1.000.000" show a decimal comma, and "1,500" nothing. */
DecimalMark numeral_mark_shown(const char *text);

typedef enum { NUMERAL_READ, NUMERAL_MALFORMED, NUMERAL_AMBIGUOUS } NumeralStatus;

/* For messages about an ambiguous one. The first takes the mark. */
#define NUMERAL_DOUBT "`%c` may mark thousands or decimals"
#define NUMERAL_CURE "save numbers with no mark between thousands, and not with three decimals"

NumeralStatus numeral_read(const char *text, DecimalMark mark, Numeral *number);

enum { MOST_NUMERAL_BYTES = 100 };

/* Copies the "1,5" of "1,5 ms", which is empty if no number leads, and returns the "ms". */
Text numeral_split(Text text, char numeral[MOST_NUMERAL_BYTES + 1]);
