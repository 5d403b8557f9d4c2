/* traffic.h: an element's arrivals, in the unit and on the clock of its server.
 * At most α(s, t) = depth + rate * (t - s) + the bursts at times in [s, t] arrive in [s, t].
 * That leaves out any minimum of buckets and any loose bursts, which only the envelope counts. */
#pragma once

#include "calculus/curves/server.h"
#include "calculus/element/subject.h"

typedef struct {
    Rat depth; /* of all token buckets together */
    Rat rate;
    Curve bursts;  /* a staircase: their sum on [0, t] */
    Nanos period;  /* of that staircase; 1 without bursts */
    Rat mean_rate; /* α(s, t) <= slack + mean_rate * (t - s) */
    Rat slack;
    Curve minima; /* the sum of the minima of buckets; without a piece if there is none */
    Curve *loose; /* staircases, each with its own period and no place on the clock */
    size_t loose_count;
    Nanos common_period; /* of all bursts; may be UNLIMITED */
} Traffic;

Traffic traffic_build(Workspace *w, const ResolvedElement *subject, const Server *server);

/* Whether α(s, t) is all of it. */
static inline bool traffic_is_tied(const Traffic *traffic) {
    return traffic->minima.count == 0 && traffic->loose_count == 0;
}

/* For each of the element's arrivals its group if it is loose, counted from 0; else NONE. Release
 * with free(). */
uint32_t *burst_groups(const ResolvedElement *subject);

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
