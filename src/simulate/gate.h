/* gate.h: when a gate of a port's list is open. Times are by the port's clock. */
#pragma once

#include "simulate/lists.h"

/* Later than anything that happens; sums with other times stay within 64 bits. */
#define NEVER (INT64_C(1) << 62)

typedef struct {
    Interval time;     /* from Gate.origin */
    Nanos open_before; /* how long the gate has been open in this cycle */
} GateOpening;

typedef struct {
    Nanos origin; /* a time at which it opens, so that no opening crosses the cycle's end */
    Nanos cycle;
    Nanos open_time; /* in each cycle */
    Nanos longest;   /* opening; NEVER if it never shuts */
    const GateOpening *openings;
    size_t count;
    size_t recent; /* the opening at which the last search started */
} Gate;

/* A gate that is open whenever that of one of the classes is. It lives as long as `arena`. */
Gate gate_of(const PortList *list, uint8_t classes, Arena *arena);

/* The first opening that, from `time` on, has `needed` left; both ends NEVER if none has. It may
 * have started before `time`. `needed` is positive. */
Interval gate_find(Gate *gate, Nanos time, Nanos needed);

/* How long it is open between two times. */
Nanos gate_open_time(const Gate *gate, Nanos from, Nanos to);

/* When it will have been open for a positive `amount` since `from`; or NEVER. */
Nanos gate_after_open_time(const Gate *gate, Nanos from, Wide amount);
