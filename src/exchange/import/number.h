/* number.h: the numbers of imported files, read exactly. */
#pragma once

#include "base/diag.h"
#include "base/text.h"

/* What a field holds, and its range in the spec's own unit: ns, bits or bit/s. */
typedef struct {
    int64_t scale; /* the spec's units in one of the file's */
    int64_t least;
    int64_t most;
    const char *unit; /* the spec's */
} Measure;

extern const Measure delay_ns, period_ns, size_bytes, header_bytes, rate_mbps, rate_gbps;

/* Where a value stands, for messages. */
typedef struct {
    Span span;
    const char *owner; /* "stream `f1`" */
    const char *name;  /* "period" */
} Field;

/* Reads digits with a decimal point or comma, an exponent, and groups of thousands. `1,000` may be
 * either, and is refused; so is `1.000` unless `point_is_decimal`. Reports and returns false on
 * failure. */
bool number_read(const char *text, bool point_is_decimal, const Measure *measure, Field field,
                 int64_t *value, Diag *diag);
