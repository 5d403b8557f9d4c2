/* detour.h: finds a route and a phase together, beyond any list of candidates.
 *
 * An A* search in order of latency carries along the set of phases that are still free. A phase
 * that has reached a node is not brought there again, which keeps the search small and its routes
 * loop-free, but may miss a route that only works by arriving later. */
#pragma once

#include "net/route/router.h"
#include "schedule/timetable/limits.h"

typedef struct Detour Detour;

/* Borrows both. */
Detour *detour_new(Timetable *timetable, Router *router);
void detour_free(Detour *detour);

/* Starts a search for a flow that is a path, does not wait, and is not on the timetable, among the
 * given phases. It finds nothing for a flow that needs instances. */
void detour_begin(Detour *detour, FlowId flow, Priority priority, Interval phases);

/* The search's next route that meets the deadline and has free phases; false when it has no more.
 * `phases` gets sorted runs of them, which ignore limits.h and `due`. Both hold until the next
 * call. Neither the timetable nor the router may be used in between, but for timetable queries. */
bool detour_next(Detour *detour, Route *route, const Intervals **phases);

/* The first route that keeps the limits, at its first free phase in `phases`. Its hops hold until
 * the next search: copy them before placing the flow. */
bool detour_find(Detour *detour, FlowId flow, Priority priority, Interval phases,
                 Placement *placement);
