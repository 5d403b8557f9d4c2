/* subject.h: an element together with its gate's schedule, which for a port comes from a plan.
 * It is all that the analysis and the emitted script start from. */
#pragma once

#include "plan/gates/gates.h"

typedef struct {
    const Element *element; /* for a shaper: a constant rate, and its credit as one more bucket */
    Schedule schedule;
    const char *port;   /* "sw1 -> sw2"; NULL for an element with a schedule of its own */
    const char *shaper; /* what was made of a `cbs` service, in words; else NULL */
    /* The frames' sizes on the wire, if they are to be bounded as wholes; else 0. */
    int64_t largest_bits;
    int64_t smallest_bits;
    bool may_starve; /* it is a fluid, and a frame may be too long for every opening */
    /* Bursts are taken in groups with short common periods, each at its worst place on the clock.
     */
    bool is_loose;
    int64_t credit_bits; /* the most that its shaper may have; else 0 */
    /* For an element with a feeder. */
    int64_t packet_bits;      /* the largest frame that goes from that one to this; 0 for a fluid */
    size_t own_arrival_count; /* the arrivals after these come from the feeder */
    bool is_flooded;          /* the feeder has no bound, so nothing limits what arrives */
} ResolvedElement;

/* What the element adds to the burst of a row in which it is not the first. */
static inline int64_t subject_row_burst(const ResolvedElement *subject) {
    return capped_add(subject->credit_bits, subject->packet_bits);
}

/* `gates` is NULL without a plan. Reports and returns false for a port without a plan, or one whose
 * gate list cannot be built, or a `size` that the service cannot take. Warns of what the element
 * likely does not mean. The result lives as long as `arena`. */
bool subject_resolve(const Problem *problem, const Gates *gates, const Element *element,
                     Arena *arena, Diag *diag, ResolvedElement *subject);

/* Whether the bounds take frames as divisible at a closing of the gate, with no guard band. */
bool subject_divides_frames(const ResolvedElement *subject);
