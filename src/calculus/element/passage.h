/* passage.h: the time-variant convolution with one gated server, within a stretch of the clock. */
#pragma once

#include "calculus/curves/server.h"

/* A server of a row. Its amounts times `scale` are in the row's unit. */
typedef struct {
    Server server;
    Rat scale;
} RowServer;

/* The times from `anchor` on, or back from it, as distances x from it. None lies before time 0. */
typedef struct {
    Rat anchor;
    Rat length;
    bool is_backward;
} ClockView;

/* x -> the infimum over y of input(y) + the service between y and x. Seen forward, that is the
 * least that the server puts out. `input` is used up; one without a piece stands for a burst
 * without limit at the anchor, so that the result is the server's own curve. */
Curve passage_through(Workspace *w, const RowServer *stage, ClockView view, Curve input);

typedef struct {
    Rat *items;
    size_t count;
    size_t capacity;
} Instants;

void instants_add(Workspace *w, Instants *instants, Rat time);

/* Adds the times in [from, to) at which β(s, t) may bend as s or t passes them. */
void passage_add_bends(Workspace *w, const Server *server, Rat from, Rat to, Instants *instants);
