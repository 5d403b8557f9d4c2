/* curves.h: the exact results for one element, from which its figures and its chart are taken.
 * Times are on the server's clock, and amounts in its unit. */
#pragma once

#include "calculus/curves/deviation.h"
#include "calculus/element/analysis.h"
#include "calculus/element/traffic.h"

typedef struct {
    Server server;
    Traffic traffic;
    bool overloaded;
    bool has_worst_start;       /* else the direct curve's bounds stand for the time-variant ones */
    size_t kind_count;          /* the kinds below this one apply */
    Curve service[CURVE_KINDS]; /* for CURVE_TIME_VARIANT, its best case */
    Deviations bounds[CURVE_KINDS];
    Deviations pessimism[CURVE_KINDS];
} Curves;

Curves curves_compute(Workspace *w, const ResolvedElement *subject);

/* For a subject with frame sizes. The backlog is in bits. */
Deviations curves_whole_frames(Workspace *w, const ResolvedElement *subject);
