/* sweep.h: where a flow that fits nowhere would push aside the least. */
#pragma once

#include "schedule/timetable/timetable.h"

/* The weight of a flow that must stay. Other weights are far smaller: at most MOST_WEIGHT. */
#define IMMOVABLE (INT64_C(1) << 40)
#define MOST_WEIGHT (INT64_C(1) << 28)

typedef struct Sweep Sweep;

/* Borrows `timetable` and `rng`. */
Sweep *sweep_new(Timetable *timetable, Rng *rng);
void sweep_free(Sweep *sweep);

/* Finds the phase in `phases` at which the flows in the way weigh least, with ties at random, and
 * returns their weight: IMMOVABLE or more if there is no such phase. `weights` has an entry for
 * each flow. Ignores limits.h. Where short cycles repeat very often within the flow's own, it
 * looks at a random part of the range. */
int64_t sweep_cheapest(Sweep *sweep, FlowId flow, const Route *route, Interval phases,
                       const int64_t *weights, Nanos *phase);
