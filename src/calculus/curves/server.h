/* server.h: a server behind its gate, and the time-variant service curve β(s, t) that it offers.
 *
 * β(s, t) = by_end(t) - by_start(s). The one exception is a server that restarts, when s and t lie
 * in the same open interval: then β(s, t) = alone(t - s). */
#pragma once

#include "calculus/curves/curve.h"
#include "net/element.h"

/* Curves that go on for ever are compared up to here: 36 years. */
#define FAR_FUTURE (INT64_C(1) << 60)

typedef enum {
    SERVER_BLOCKED,    /* runs on from time 0; also any server with a constant rate */
    SERVER_RESTARTED,  /* starts anew in each open interval */
    SERVER_UNHINDERED, /* would restart, but its gate never closes: β(s, t) = alone(t - s) */
} ServerKind;

typedef struct {
    ServerKind kind;
    int64_t
        unit; /* amounts count 1/unit bit, chosen so that slopes are whole where that is cheap */
    /* The gate's shortest period, and its open intervals, joined across the cycle's end: the last
     * may end beyond it. A gate that never closes or never opens has a cycle of 1 and no interval.
     */
    Nanos cycle;
    const Interval *open;
    size_t open_count;
    Nanos origin; /* time 0 here, on the element's clock; a restarted server begins at an opening */
    Nanos settling; /* β(s, t + cycle) = β(s, t) + per_cycle once t - s is this long */
    Rat per_cycle;
    Curve alone; /* the service curve without a gate */
    Curve by_end;
    Curve by_start;
} Server;

Server server_build(Workspace *w, const Element *element, const Schedule *schedule);

/* The same blocked server behind a gate that never closes. */
Server server_without_gate(Workspace *w, const Server *server);

/* The open interval with this index, counted on through the cycles. */
Interval server_interval(const Server *server, int64_t index);

/* No fewer than the open intervals that start before `until`. */
int64_t server_intervals_before(Workspace *w, const Server *server, Rat until);

/* x -> β(start, start + x), built up to `until`. */
Curve server_from(Workspace *w, const Server *server, Rat start, Rat until);

/* x -> β(end - x, end), built up to `until`. Past x = end it goes on as β(0, x). */
Curve server_up_to(Workspace *w, const Server *server, Rat end, Rat until);

/* Whether the last interval runs into the first of the next cycle. */
bool schedule_wraps(const Schedule *schedule);
