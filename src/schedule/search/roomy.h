/* roomy.h: short routes that keep off full and dear links.
 *
 * A link's toll is the time of its hop, times a factor that rises steeply with its load, and with
 * its price if it has one. A path is found by A* among those that are at most a few hops longer
 * than the quickest, so the effort follows the route's length and not the network's size. */
#pragma once

#include "net/route/router.h"
#include "schedule/timetable/timetable.h"

typedef struct RoomyRouter RoomyRouter;

/* Borrows both. */
RoomyRouter *roomy_new(Timetable *timetable, Router *router);
void roomy_free(RoomyRouter *roomy);

typedef struct {
    const double *prices; /* by link, or NULL */
    double top_price;
    uint64_t noise; /* seeds a random rise of each toll; 0 for none */
} RoomyTolls;

/* Starts on a flow that has a route. */
void roomy_begin(RoomyRouter *roomy, FlowId flow, RoomyTolls tolls);

/* The cheapest route, where the links of those given before cost more. NULL if it finds no new one.
 * The route holds until the next call. */
const Route *roomy_next(RoomyRouter *roomy);
