/* analysis.h: the delay and backlog bounds of one element. docs/analysis.md states the method.
 *
 * element_study_run analyses each of problem->elements. Then plot_write (output/plot.h) gives its
 * picture, and show_figure its bounds. */
#pragma once

#include "calculus/curves/deviation.h"
#include "calculus/element/subject.h"

typedef enum { CURVE_TIME_VARIANT, CURVE_DIRECT, CURVE_LEFTOVER, CURVE_KINDS } CurveKind;

/* An exact result, rounded up to a whole number unless noted. */
typedef struct {
    const char *digits; /* NULL if unbounded */
    int64_t value;      /* UNLIMITED if unbounded or past 64 bits */
} Figure;

#define NO_FIGURE ((Figure){NULL, UNLIMITED})

Figure figure_of(Rat whole, Arena *arena);

typedef struct {
    Figure time; /* ns */
    Figure size; /* bits */
} Distances;

/* From amounts that count 1/unit bit. */
Distances distances_of(Workspace *w, const Deviations *exact, int64_t unit, Arena *arena);

typedef struct {
    bool applies;        /* false for the leftover curve of a halt-restart element */
    Distances bounds;    /* delay and backlog */
    Distances pessimism; /* Δh and Δv against the time-variant curve; 0 for that curve itself */
} CurveResult;

typedef struct Chart Chart;
typedef struct Panel Panel;
typedef struct Analysis Analysis;

/* From entering the first element of a row to leaving the last. */
typedef struct {
    const Analysis *first;
    size_t length;
    bool has_time_variant;  /* false if that convolution is too large, or does not apply */
    Distances time_variant; /* by the convolution of the time-variant curves */
    Distances direct;       /* by that of the direct curves, or of straight lines below them */
    Distances sum;          /* of the single elements' bounds */
    Distances best;         /* the least of the three */
    Figure delay_start;     /* of the time-variant delay, as in Analysis */
    const Panel *panels[CURVE_KINDS]; /* NULL unless asked for, and worked out */
} RowBounds;

struct Analysis {
    ResolvedElement subject;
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
    const Chart *chart;     /* NULL unless asked for */
    const Analysis *feeder; /* NULL for none; the same for `row` */
    const RowBounds *row;
    bool is_done;
};

/* The analyses of a problem's elements. */
typedef struct {
    const Problem *problem;
    const Gates *gates; /* NULL without a plan */
    bool with_charts;
    const Budget *budget; /* may be NULL */
    Arena *arena;         /* holds the results */
    Analysis *analyses;   /* by element; zeroed at first */
} ElementStudy;

/* As subject_resolve, once for each element. */
bool element_study_resolve(const ElementStudy *study, uint32_t element, Diag *diag);

/* Analyses the element, after those that feed it. Reports and returns false if one cannot be
 * resolved, or is past the budget or the limits of a workspace. A missed deadline or buffer is a
 * result, and is not reported. */
bool element_study_run(const ElementStudy *study, uint32_t element, Diag *diag);

/* The tightest bounds that hold. */
static inline Distances analysis_bounds(const Analysis *analysis) {
    return analysis->subject.largest_bits ? analysis->whole_frames
                                          : analysis->curves[CURVE_TIME_VARIANT].bounds;
}

/* What `deadline` and `buffer` are held against: the delay from the start of the element's row, and
 * the element's own backlog. */
Distances analysis_judged(const Analysis *analysis);

/* Reports each missed deadline or buffer as an error. Returns true if there is none. */
bool analysis_check(const Analysis *analysis, Diag *diag);

/* "time-variant", "direct" or "leftover". */
const char *curve_kind_name(CurveKind kind);

typedef enum { UNIT_TIME, UNIT_SIZE, UNIT_RATE } FigureUnit;

/* "4.176us", "1500bit", "250Mbps", or "unbounded". */
const char *show_figure(Figure figure, FigureUnit unit, Arena *arena);
