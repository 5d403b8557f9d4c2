/* element.h: gate schedules, and the network elements that `tsnc analyze` bounds. */
#pragma once

#include "base/arith.h"
#include "base/span.h"
#include "base/strmap.h"
#include "base/vec.h"

/* Half-open. */
typedef struct {
    Nanos start;
    Nanos end;
} Interval;

typedef VEC(Interval) Intervals;

typedef struct {
    const char *name;
    Span span;
    Nanos cycle;
    /* Within [0, cycle], sorted, not empty, and with a gap between neighbours. One that ends at
     * `cycle` and one that starts at 0 are still two entries, though the gate stays open. */
    const Interval *open;
    size_t open_count;
} Schedule;

typedef struct {
    Nanos time;
    int64_t bits;
} CurvePoint;

/* A continuous curve through (0, 0) and `points`, then rising by `final_rate`. Point times are
 * positive and strictly increasing; their bits never fall. So constant_rate has no point, and
 * rate_latency has the one point (latency, 0). */
typedef struct Service {
    const CurvePoint *points;
    size_t point_count;
    int64_t final_rate;          /* bit/s */
    const struct Service *rival; /* the curve is the maximum of this and that one; or NULL */
    /* A credit-based shaper has no point, and its idle slope as `final_rate`. */
    bool is_shaper;
    int64_t line_rate;  /* 0 if not given */
    int64_t lower_bits; /* the largest frame of lower priority; UNLIMITED if not given */
} Service;

/* A token bucket and the further ones right after it count as their minimum. */
typedef enum { ARRIVAL_TOKEN_BUCKET, ARRIVAL_BURSTS, ARRIVAL_FURTHER_BUCKET } ArrivalKind;

typedef struct {
    ArrivalKind kind;
    int64_t bits; /* the bucket's depth, or the size of each burst */
    int64_t rate; /* token bucket: bit/s */
    Nanos cycle;  /* bursts: one at offset + k * cycle, with 0 <= offset < cycle */
    Nanos offset;
} Arrival;

/* How many of `count` arrivals form the first term of their sum. */
static inline size_t arrival_term_length(const Arrival *arrivals, size_t count) {
    size_t length = 1;
    while (length < count && arrivals[length].kind == ARRIVAL_FURTHER_BUCKET) {
        length++;
    }
    return length;
}

typedef enum { MODE_BLOCKING, MODE_HALT_RESTART } GateMode;

/* At most one of `schedule` and `port` is not NONE; with neither, the element has no gate. */
typedef struct Element {
    const char *name;
    Span span;
    uint32_t schedule;
    uint32_t port;      /* a link, whose gate follows from a plan */
    int64_t guard_bits; /* port: the guard band before each window, as a size at the link's rate */
    Nanos guard_time;   /* port: the same as a time; at most one of the two is not 0 */
    GateMode mode;
    bool mode_is_stated;
    int64_t size_bits; /* of the largest frame and the smallest; both 0 for a fluid */
    int64_t min_size_bits;
    Service service;         /* for a port without one: the link's constant rate */
    const Arrival *arrivals; /* summed; none if there is a feeder */
    size_t arrival_count;
    const struct Element *feeder; /* whose output arrives here, or NULL; there is no circle */
    Nanos deadline;               /* or UNLIMITED */
    int64_t buffer_bits;          /* or UNLIMITED */
} Element;

enum { MAX_ELEMENTS_IN_ROW = 64 };

static inline bool element_has_gate(const Element *element) {
    return element->schedule != NONE || element->port != NONE;
}
