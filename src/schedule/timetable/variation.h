/* variation.h: random waits, send times and priorities, with no regard for other flows. */
#pragma once

#include "schedule/timetable/timetable.h"

/* Any one of a set that is not empty. */
Priority priority_drawn(PrioritySet set, Rng *rng);

/* The route as it is, or a variation on its links, with all instances packed closely. New hops live
 * as long as `arena`. */
Route route_varied(const Timetable *timetable, FlowId flow, const Route *route, Rng *rng,
                   Arena *arena);
