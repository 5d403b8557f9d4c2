/* placement.h: where and when a flow's frames travel.
 *
 * A route is a tree for each copy, with every time relative to the phase. So it is rigid: a planner
 * slides it along the cycle, waits and all. timing.h makes routes, and holds.h says what they hold.
 */
#pragma once

#include "net/traffic.h"

typedef struct {
    LinkId link;
    uint32_t back : 24; /* how many places earlier its parent stands; 0 out of the talker */
    uint32_t copy : 6;
    uint32_t is_rest : 1; /* of a frame as in flow_part_is_rest */
    uint32_t waits : 1;   /* the frame stays behind a shut gate until `offset` */
    Nanos offset;         /* from the phase to the earliest start; on the tick, and not wrapped */
    /* What it reserves of the wire from there on, with the spread of its start, the margin and the
     * distance to the next frame; on the tick. No two windows on a link may overlap. */
    Nanos window;
} Hop;

/* Hops come copy by copy, and each after its parent. Those out of the talker share one offset in
 * each copy, and the least of these offsets is 0. */
typedef struct {
    const Hop *hops;
    uint32_t hop_count;
    Priority priority;
    uint16_t messages; /* 0 unless it has several instances; see instances.h */
    Nanos latency;     /* both the worst over listeners and copies */
    Nanos jitter;
} Route;

typedef struct {
    Route route; /* without hops for a flow that is left out */
    Nanos phase;
} Placement;

/* After which the route's holds come again. */
static inline Nanos route_period(const Flow *flow, const Route *route) {
    return route->messages ? cycles_floor(flow->traffic->cycle, route->messages) : flow->cycle;
}

/* The hop that leads to one of a route's hops; NULL out of the talker. */
static inline const Hop *hop_parent(const Hop *hop) {
    return hop->back ? hop - hop->back : NULL;
}

static inline bool is_placed(const Placement *placement) {
    return placement->route.hop_count > 0;
}

/* Whether they have the same links in the same order, whatever their times and priorities. */
bool same_route(const Route *a, const Route *b);

bool route_has_waits(const Route *route);
