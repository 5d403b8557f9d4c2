/* chart.h: what the plot of one element shows, in approximate ns and bits. */
#pragma once

#include "calculus/element/curves.h"

typedef struct {
    double x;
    double y;
} Point;

typedef struct {
    const Point *points;
    size_t count;
} Polyline;

/* A bound: to the right of `at` for a delay, and below it for a backlog. */
typedef struct {
    bool shown;
    Point at;
    double length;
} BoundMark;

struct Panel {
    CurveKind kind;
    double from; /* the time axis: the gate's clock, or for a time-invariant curve a length */
    double to;
    Polyline arrivals;
    Polyline service;
    Polyline best_case; /* beside a time-invariant curve */
    Polyline closed;    /* beside the time-variant curve: x and y start and end a closed interval */
    BoundMark delay;
    BoundMark backlog;
};

/* The time-variant curve has two panels if the worst delay and backlog have different starts. */
struct Chart {
    Panel variant[2];
    size_t variant_count;
    Panel invariant[2];
    size_t invariant_count;
};

/* Of two curves that begin at the start of the delay in `bounds`, and count 1/unit bit. */
Panel chart_panel(Workspace *w, int64_t unit, CurveKind kind, const Curve *arrivals,
                  const Curve *service, const Deviations *bounds, Rat span, Arena *arena);

/* Lives as long as `arena`. */
const Chart *chart_build(Workspace *w, const Curves *curves, Arena *arena);
