/* deviation.h: how far a demand runs ahead of a service. Neither curve ever falls, and the service
 * has no jump. Either may repeat. */
#pragma once

#include "calculus/curves/curve.h"

typedef struct {
    bool bounded;
    Rat value; /* a supremum, and at least 0 */
    Rat time;  /* the first at which the demand takes or approaches it */
    Rat start; /* of the interval that leads there; 0 for a time-invariant curve */
} Deviation;

typedef struct {
    Deviation delay;   /* horizontal */
    Deviation backlog; /* vertical */
} Deviations;

/* These look at the demand on [0, until), and at the service for as long as it takes. */
Deviation horizontal_deviation(Workspace *w, const Curve *demand, const Curve *service, Rat until);
Deviation vertical_deviation(Workspace *w, const Curve *demand, const Curve *service, Rat until);
Deviations deviations_between(Workspace *w, const Curve *demand, const Curve *service, Rat until);

/* The horizontal deviation, if the service must pass the demand and not only reach it. */
Deviation wait_until_passed(Workspace *w, const Curve *demand, const Curve *service, Rat until);

/* The larger one; `a` if they are equal. */
Deviation deviation_max(Deviation a, Deviation b);
Deviations deviations_max(Deviations a, Deviations b);

/* From curves that begin at `start` to times on the clock. */
Deviations deviations_starting_at(Workspace *w, Deviations deviations, Rat start);

Deviation deviation_zero(void);
Deviation deviation_unbounded(void);
