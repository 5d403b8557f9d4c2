#include "calculus/element/chart.h"

enum {
    MOST_DRAWN_PIECES = 1000, /* a curve with more is drawn through this many of its points */
    MOST_DRAWN_CLOSINGS = 300,
    INTERVALS_IN_VIEW = 12,
    MOST_BURST_PAIRS = 2000000, /* spent on an arrival curve just to draw it */
};

typedef struct {
    Workspace *w;
    const Curves *curves; /* NULL for a single panel */
    int64_t unit;
    Arena *arena;
} Painter;

static Point point_of(const Painter *painter, double shift, Rat x, Rat y) {
    return (Point){shift + rat_approximate(x), rat_approximate(y) / (double)painter->unit};
}

/* From (shift, 0), so that a jump at the very start is drawn too. */
static Polyline outline(const Painter *painter, const Curve *curve, Rat span, double shift) {
    Workspace *w = painter->w;
    int64_t pieces = curve_count_between(w, curve, rat(0), span);
    size_t room = 2 * (size_t)min64(pieces, MOST_DRAWN_PIECES) + 1;
    Point *points = ARENA_ARRAY(painter->arena, Point, room);
    size_t count = 0;
    points[count++] = (Point){shift, 0};
    if (pieces > MOST_DRAWN_PIECES) {
        for (int64_t i = 0; i <= MOST_DRAWN_PIECES; i++) {
            Rat x = rat_div(w, rat_mul(w, span, rat(i)), rat(MOST_DRAWN_PIECES));
            points[count++] = point_of(painter, shift, x, curve_at(w, curve, x));
        }
        return (Polyline){points, count};
    }
    Curve part = curve_unroll(w, curve, span);
    for (size_t i = 0; i < part.count; i++) {
        const Piece *piece = &part.pieces[i];
        Rat end = i + 1 < part.count ? piece[1].x : span;
        points[count++] = point_of(painter, shift, piece->x, piece->y);
        points[count++] = point_of(painter, shift, end, piece_at(w, piece, end));
    }
    return (Polyline){points, count};
}

/* Long enough for the marks with room to spare, and for some of the gate's rhythm. */
static Rat choose_span(const Painter *painter, const Deviations *bounds, Rat start) {
    Workspace *w = painter->w;
    const Server *server = &painter->curves->server;
    Rat delay_end = rat_add(w, bounds->delay.time, bounds->delay.value);
    Rat marked = rat_sub(w, rat_max(delay_end, bounds->backlog.time), start);
    Rat rhythm = rat(max64(2 * server->settling, 1000));
    if (server->open_count) {
        int64_t few = server->cycle * INTERVALS_IN_VIEW / (int64_t)server->open_count;
        rhythm = rat(min64(few, server->cycle * 3 / 2));
    } else if (painter->curves->traffic.bursts.period) {
        rhythm = rat_max(rhythm, rat(painter->curves->traffic.period));
    }
    if (rat_sign(marked) <= 0) {
        return rat_max(rhythm, rat(1));
    }
    Rat least = rat_div(w, rat_mul(w, marked, rat(8)), rat(5));
    return rat_ceil(w, rat_max(least, rat_min(rhythm, rat_mul(w, marked, rat(3)))));
}

static BoundMark mark_of(const Painter *painter, const Curve *arrivals, Deviation bound,
                         int64_t unit, double shift) {
    Rat x = rat_sub(painter->w, bound.time, bound.start);
    return (BoundMark){bound.bounded && rat_sign(bound.value) > 0,
                       point_of(painter, shift, x, curve_at(painter->w, arrivals, x)),
                       rat_approximate(bound.value) / (double)unit};
}

static Panel panel_of(const Painter *painter, CurveKind kind, const Curve *arrivals,
                      const Curve *service, const Deviations *bounds, Rat span, double from) {
    int64_t unit = painter->unit;
    return (Panel){.kind = kind,
                   .from = from,
                   .to = from + rat_approximate(span),
                   .arrivals = outline(painter, arrivals, span, from),
                   .service = outline(painter, service, span, from),
                   .delay = mark_of(painter, arrivals, bounds->delay, 1, from),
                   .backlog = mark_of(painter, arrivals, bounds->backlog, unit, from)};
}

Panel chart_panel(Workspace *w, int64_t unit, CurveKind kind, const Curve *arrivals,
                  const Curve *service, const Deviations *bounds, Rat span, Arena *arena) {
    Painter painter = {w, NULL, unit, arena};
    return panel_of(&painter, kind, arrivals, service, bounds, span,
                    rat_approximate(bounds->delay.start));
}

/* Those that may meet the span; none if they are too many to tell apart. */
static Polyline closed_intervals(const Painter *painter, Rat start, Rat span) {
    const Server *server = &painter->curves->server;
    Point *closed = ARENA_ARRAY(painter->arena, Point, MOST_DRAWN_CLOSINGS);
    size_t count = 0;
    double phase = rat_approximate(rat_mod(painter->w, start, rat(server->cycle)));
    double end = phase + rat_approximate(span);
    double shift = rat_approximate(start) - phase + (double)server->origin;
    for (int64_t i = -1; server->open_count && (double)server_interval(server, i).end < end; i++) {
        Point gap = {(double)server_interval(server, i).end,
                     (double)server_interval(server, i + 1).start};
        if (gap.y > phase) {
            if (count == MOST_DRAWN_CLOSINGS) {
                return (Polyline){0};
            }
            closed[count++] = (Point){gap.x + shift, gap.y + shift};
        }
    }
    return (Polyline){closed, count};
}

static Curve arrivals_from(const Painter *painter, Rat start) {
    Workspace *w = painter->w;
    const Traffic *traffic = &painter->curves->traffic;
    Rat period = rat(traffic->period);
    Curve arrivals = traffic_from(w, traffic, start, period);
    curve_repeat(w, &arrivals, rat(0), traffic->period, rat_mul(w, traffic->mean_rate, period));
    return arrivals;
}

static Curve service_from(const Painter *painter, Rat start) {
    const Server *server = &painter->curves->server;
    Curve service = server_from(painter->w, server, start, rat(server->settling + server->cycle));
    curve_repeat(painter->w, &service, rat(server->settling), server->cycle, server->per_cycle);
    return service;
}

static Panel variant_panel(const Painter *painter, const Deviations *bounds, Rat start) {
    Curve arrivals = arrivals_from(painter, start);
    Curve service = service_from(painter, start);
    Rat span = choose_span(painter, bounds, start);
    double from = rat_approximate(start) + (double)painter->curves->server.origin;
    Panel panel = panel_of(painter, CURVE_TIME_VARIANT, &arrivals, &service, bounds, span, from);
    panel.closed = closed_intervals(painter, start, span);
    return panel;
}

static void add_variant_panels(const Painter *painter, Chart *chart) {
    Deviations bounds = painter->curves->bounds[CURVE_TIME_VARIANT];
    Deviation hidden = deviation_unbounded();
    bool apart = bounds.delay.bounded && !rat_equal(bounds.delay.start, bounds.backlog.start);
    if (apart) {
        Deviations delay_only = {bounds.delay, hidden};
        chart->variant[chart->variant_count++] =
            variant_panel(painter, &delay_only, bounds.delay.start);
        bounds.delay = hidden;
    }
    chart->variant[chart->variant_count++] = variant_panel(painter, &bounds, bounds.backlog.start);
}

/* The arrival curve up to `span`, if that is cheap; else only as far as the bounds needed it. */
static Rat affordable_span(const Painter *painter, Rat span, Rat needed) {
    const Traffic *traffic = &painter->curves->traffic;
    Rat length = rat_min(span, rat(traffic->period));
    int64_t in_view = curve_count_between(painter->w, &traffic->bursts, rat(0), length);
    bool cheap = capped_mul(in_view, (int64_t)traffic->bursts.count) <= MOST_BURST_PAIRS;
    return cheap ? span : needed;
}

static void add_invariant_panels(const Painter *painter, Chart *chart) {
    Workspace *w = painter->w;
    const Curves *curves = painter->curves;
    Rat span = rat(1);
    Rat needed = rat(0);
    for (size_t kind = CURVE_DIRECT; kind < curves->kind_count; kind++) {
        const Deviations *bounds = &curves->bounds[kind];
        span = rat_max(span, choose_span(painter, bounds, rat(0)));
        needed = rat_max(needed, rat_max(bounds->delay.time, bounds->backlog.time));
    }
    Rat known = affordable_span(painter, span, rat_add(w, needed, rat(1)));
    Curve arrivals = traffic_envelope(w, &curves->traffic, known);
    for (CurveKind kind = CURVE_DIRECT; kind < curves->kind_count; kind++) {
        Panel panel = panel_of(painter, kind, &arrivals, &curves->service[kind],
                               &curves->bounds[kind], span, 0);
        if (rat_less(known, span)) {
            panel.arrivals = outline(painter, &arrivals, known, 0);
        }
        panel.best_case = outline(painter, &curves->service[CURVE_TIME_VARIANT], span, 0);
        chart->invariant[chart->invariant_count++] = panel;
    }
}

const Chart *chart_build(Workspace *w, const Curves *curves, Arena *arena) {
    Painter painter = {w, curves, curves->server.unit, arena};
    Chart *chart = ARENA_NEW(arena, Chart);
    if (curves->has_worst_start) {
        add_variant_panels(&painter, chart);
    }
    add_invariant_panels(&painter, chart);
    return chart;
}
