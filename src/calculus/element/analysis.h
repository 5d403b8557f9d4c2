/* analysis.h: the delay and backlog bounds of one element. docs/analysis.md states the method.
 *
 * For each of problem->elements: subject_resolve, then analysis_run with `with_chart`, then
 * plot_write (output/plot.h) for its picture and show_figure for its bounds. */
#pragma once

#include "calculus/element/subject.h"

typedef enum { CURVE_TIME_VARIANT, CURVE_DIRECT, CURVE_LEFTOVER, CURVE_KINDS } CurveKind;

/* An exact result, rounded up to a whole number unless noted. */
typedef struct {
    const char *digits; /* NULL if unbounded */
    int64_t value;      /* UNLIMITED if unbounded or past 64 bits */
} Figure;

typedef struct {
    Figure time; /* ns */
    Figure size; /* bits */
} Distances;

typedef struct {
    bool applies;        /* false for the leftover curve of a halt-restart element */
    Distances bounds;    /* delay and backlog */
    Distances pessimism; /* Δh and Δv against the time-variant curve; 0 for that curve itself */
} CurveResult;

typedef struct Chart Chart;

typedef struct {
    Subject subject;
    size_t interval_count; /* open intervals in a cycle, joined across its end */
    Nanos open_time;       /* in a cycle */
    Figure arrival_rate;   /* in the long run; bit/s, rounded up */
    Figure service_rate;   /* in the long run; bit/s, rounded down */
    CurveResult curves[CURVE_KINDS];
    /* When, on the gate's clock, the backlog begins that leads to the time-variant bounds. Whole
     * ns, rounded down; no digits where the bound has none. */
    Figure delay_start;
    Figure backlog_start;
    bool is_tight; /* else the time-variant bounds are the direct ones, and may be above the worst
                      case */
    Distances whole_frames; /* for a subject with frame sizes, which is judged by these */
    const char *unbounded;  /* why a time-variant bound is missing; else NULL */
    bool misses_deadline;   /* judged by analysis_bounds */
    bool misses_buffer;
    const Chart *chart; /* NULL unless asked for */
} Analysis;

/* Reports and returns false if the element is past the limits of calculus/workspace.h. A missed
 * deadline or buffer is a result, and is not reported. The result lives as long as `arena`. */
bool analysis_run(const Subject *subject, bool with_chart, Arena *arena, Diag *diag,
                  Analysis *analysis);

/* The tightest bounds that hold. */
static inline Distances analysis_bounds(const Analysis *analysis) {
    return analysis->subject.largest_bits ? analysis->whole_frames
                                          : analysis->curves[CURVE_TIME_VARIANT].bounds;
}

/* Reports each missed deadline or buffer as an error. Returns true if there is none. */
bool analysis_check(const Analysis *analysis, Diag *diag);

/* "time-variant", "direct" or "leftover". */
const char *curve_kind_name(CurveKind kind);

typedef enum { UNIT_TIME, UNIT_SIZE, UNIT_RATE } FigureUnit;

/* "4.176us", "1500bit", "250Mbps", or "unbounded". */
const char *show_figure(Figure figure, FigureUnit unit, Arena *arena);
