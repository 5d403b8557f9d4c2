#include "import/number.h"

#include "import/codes.h"
#include "net/problem.h"

#include <inttypes.h>
#include <stdio.h>

const FieldRange delay_ns = {1, 0, MAX_TIME, "ns"};
const FieldRange period_ns = {1, 1, MAX_TIME, "ns"};
const FieldRange size_bytes = {1, 1, MAX_BITS / 8, "bytes"};
const FieldRange header_bytes = {1, 0, MAX_BITS / 8, "bytes"};
const FieldRange rate_mbps = {1000000, 1, MAX_RATE, "bit/s"};
const FieldRange rate_gbps = {1000000000, 1, MAX_RATE, "bit/s"};

/* False if it is not whole. Past 64 bits the result is UNLIMITED. */
static bool scale(Numeral number, int64_t factor, int64_t *value) {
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

NumberFault number_read(const char *text, DecimalMark mark, const FieldRange *measure,
                        int64_t *value) {
    Numeral number;
    NumeralStatus status = numeral_read(text, mark, &number);
    if (status != NUMERAL_READ) {
        return status == NUMERAL_AMBIGUOUS ? NUMBER_AMBIGUOUS : NUMBER_MALFORMED;
    }
    int64_t scaled = 0;
    if (!scale(number, measure->scale, &scaled)) {
        return NUMBER_NOT_WHOLE;
    }
    if ((number.negative && scaled != 0) || scaled < measure->least || scaled > measure->most) {
        return NUMBER_OUT_OF_RANGE;
    }
    *value = scaled;
    return NUMBER_GOOD;
}

void number_report(NumberFault fault, const char *text, const FieldRange *measure, FieldPlace field,
                   Diag *diag) {
    char cause[96] = "not a plain number";
    if (fault == NUMBER_AMBIGUOUS) {
        snprintf(cause, sizeof cause, "ambiguous: " NUMERAL_DOUBT, text[strcspn(text, ",.")]);
    } else if (fault == NUMBER_NOT_WHOLE) {
        snprintf(cause, sizeof cause, "not a whole number%s%s", *measure->unit ? " of " : "",
                 measure->unit);
    } else if (fault == NUMBER_OUT_OF_RANGE) {
        snprintf(cause, sizeof cause, "outside %" PRId64 " to %" PRId64 "%s%s", measure->least,
                 measure->most, *measure->unit ? " " : "", measure->unit);
    }
    diag_error(diag, fault == NUMBER_AMBIGUOUS ? E_IMPORT_AMBIGUOUS : E_IMPORT_VALUE, field.span,
               "`%s` of %s is `%s`, which is %s", field.name, field.owner, text, cause);
    if (fault == NUMBER_AMBIGUOUS) {
        diag_help(diag, NUMERAL_CURE);
    }
}
