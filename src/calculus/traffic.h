/* traffic.h: an element's arrivals, in the unit and on the clock of its server.
 * At most α(s, t) = depth + rate * (t - s) + the bursts at times in [s, t] arrive in [s, t]. */
#pragma once

#include "calculus/server.h"

typedef struct {
    Rat depth; /* of all token buckets together */
    Rat rate;
    Curve bursts;  /* a staircase: their sum on [0, t] */
    Nanos period;  /* of that staircase; 1 without bursts */
    Rat mean_rate; /* α(s, t) <= slack + mean_rate * (t - s) */
    Rat slack;
} Traffic;

Traffic traffic_build(Workspace *w, const Element *element, const Server *server);

/* x -> α(start, start + x), built up to `until`. */
Curve traffic_from(Workspace *w, const Traffic *traffic, Rat start, Rat until);

/* x -> α(end - x, end), built up to `until`, which is positive and at most `end`. */
Curve traffic_up_to(Workspace *w, const Traffic *traffic, Rat end, Rat until);

/* The least time-invariant arrival curve, t -> the supremum over s of α(s, s + t). It holds at
 * least up to `until`. */
Curve traffic_envelope(Workspace *w, const Traffic *traffic, Rat until);

/* An interval length from which traffic that does not overload `service` sets no new bound. Past
 * `settled`, the service that the curve stands for repeats with `cycle`. */
Rat traffic_horizon(Workspace *w, const Traffic *traffic, const Curve *service, Rat settled,
                    Nanos cycle);

/* The least common multiple of the cycles of the element's bursts, or UNLIMITED. */
Nanos burst_period(const Element *element);
