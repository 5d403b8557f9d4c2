/* number.h: the numbers of imported files, read exactly. */
#pragma once

#include "base/diag.h"
#include "base/text.h"
#include "sheet/numeral.h"

/* What a field holds, and its range in the spec's own unit: ns, bits or bit/s. */
typedef struct {
    int64_t scale; /* the spec's units in one of the file's */
    int64_t least;
    int64_t most;
    const char *unit; /* the spec's; empty for a count */
} FieldRange;

extern const FieldRange delay_ns, period_ns, size_bytes, header_bytes, rate_mbps, rate_gbps;

/* Where a value stands, for messages. */
typedef struct {
    Span span;
    const char *owner; /* "stream `f1`" */
    const char *name;  /* "period" */
} FieldPlace;

typedef enum {
    NUMBER_GOOD,
    NUMBER_MALFORMED,
    NUMBER_AMBIGUOUS,
    NUMBER_NOT_WHOLE,
    NUMBER_OUT_OF_RANGE,
} NumberFault;

/* On a fault `value` stays as it was. */
NumberFault number_read(const char *text, DecimalMark mark, const FieldRange *measure,
                        int64_t *value);

void number_report(NumberFault fault, const char *text, const FieldRange *measure, FieldPlace field,
                   Diag *diag);
