/* cycle.h: a cycle of any exact length, such as 1s / 4800. */
#pragma once

#include "base/text.h"

/* `count` cycles take exactly `span`. The two have no common divisor, so `count` is 1 for a cycle
 * of whole nanoseconds. */
typedef struct {
    Nanos span;
    int64_t count;
} Cycle;

static inline Cycle cycle_whole(Nanos length) {
    return (Cycle){length, 1};
}

static inline bool cycle_equal(Cycle a, Cycle b) {
    return a.span == b.span && a.count == b.count;
}

/* The length of `k` cycles, rounded down and up. `k` is not negative. */
static inline Nanos cycles_floor(Cycle cycle, int64_t k) {
    return (Nanos)((Wide)cycle.span * k / cycle.count);
}

static inline Nanos cycles_ceil(Cycle cycle, int64_t k) {
    return (Nanos)(((Wide)cycle.span * k + cycle.count - 1) / cycle.count);
}

/* How many cycles take `period`, which is a multiple of the span. */
static inline int64_t cycles_in(Cycle cycle, Nanos period) {
    return capped_mul(period / cycle.span, cycle.count);
}

/* Exact, and valid in a spec: "250us", "625us / 3". */
Shown show_cycle(Cycle cycle);
