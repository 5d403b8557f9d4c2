#include "calculus/output/plot.h"

#include "base/text.h"
#include "calculus/element/chart.h"
#include "calculus/output/results.h"

#include <math.h>

/* In pixels. A panel's frame lies inside its cell by the four margins. */
enum {
    WIDTH = 1040,
    HEADING = 70,
    ROW = 350,
    ELEMENT_HEIGHT = HEADING + 2 * ROW + 10,
    ROW_HEADING = 44, /* above the panels of a row of elements */
    LEFT = 78,
    RIGHT = 26,
    TOP = 58,
    BOTTOM = 56,
    LETTER = 7, /* a generous mean width at the labels' size */
};

/* From Okabe and Ito's palette, which colour-blind readers can tell apart. */
#define INK "#1c2128"
#define FAINT "#59636e"
#define GRID "#e1e5ea"
#define CLOSED "#d9dde3"
#define ARRIVALS "#d55e00"
#define BEST_CASE "#8fb9d6"
static const char *const SERVICE_COLOURS[CURVE_KINDS] = {"#0072b2", "#009e73", "#b0559a"};

typedef struct {
    double from;
    double to;
    double start; /* the pixel of `from` */
    double end;
} Axis;

typedef struct {
    Out *out;
    Arena *arena;
    const Analysis *analysis;
    const RowBounds *row; /* if the panel is about the row that ends with the element */
    const Panel *panel;
    Axis x;
    Axis y;
} PlotFrame;

static double pixel(const Axis *axis, double value) {
    return axis->start + (value - axis->from) / (axis->to - axis->from) * (axis->end - axis->start);
}

static void write_text(Out *out, double x, double y, const char *attributes, const char *text) {
    out_printf(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    out_xml_text(out, text);
    out_str(out, "</text>\n");
}

static void write_line(Out *out, Point a, Point b, const char *colour, double width) {
    out_printf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"%g\"/>\n", a.x,
               a.y, b.x, b.y, colour, width);
}

static void write_box(Out *out, Point corner, double width, double height, const char *paint) {
    out_printf(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" %s/>\n", corner.x,
               corner.y, width, height, paint);
}

/* --- Axes --- */

typedef struct {
    double step;
    double scale; /* of the unit */
    const char *unit;
    int decimals;
} Ticks;

static Ticks choose_ticks(const Axis *axis, double spacing, const char *const units[4]) {
    double rough = (axis->to - axis->from) * spacing / fabs(axis->end - axis->start);
    double power = pow(10, floor(log10(rough)));
    double factor = rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10;
    Ticks ticks = {factor * power, 1, units[0], 0};
    for (size_t i = 1; i < 4 && axis->to >= 2000 * ticks.scale; i++) {
        ticks.scale *= 1000;
        ticks.unit = units[i];
    }
    ticks.decimals = (int)fmax(0, ceil(-log10(ticks.step / ticks.scale) - 1e-9));
    return ticks;
}

static void write_ticks(const PlotFrame *frame, const Axis *axis, const Ticks *ticks) {
    double first = ceil(axis->from / ticks->step);
    int count = (int)(floor(axis->to / ticks->step) - first) + 1;
    for (int i = 0; i < count; i++) {
        double value = (first + i) * ticks->step;
        double at = pixel(axis, value);
        const char *label =
            value / ticks->scale < 1e7
                ? arena_printf(frame->arena, "%.*f", ticks->decimals, value / ticks->scale)
                : arena_printf(frame->arena, "%g", value / ticks->scale);
        if (axis == &frame->x) {
            write_line(frame->out, (Point){at, frame->y.start}, (Point){at, frame->y.end}, GRID, 1);
            write_text(frame->out, at, frame->y.start + 19, "text-anchor=\"middle\"", label);
        } else {
            write_line(frame->out, (Point){frame->x.start, at}, (Point){frame->x.end, at}, GRID, 1);
            write_text(frame->out, frame->x.start - 9, at + 5, "text-anchor=\"end\"", label);
        }
    }
}

static void write_axes(const PlotFrame *frame) {
    Out *out = frame->out;
    Ticks times = choose_ticks(&frame->x, 52, (const char *const[]){"ns", "µs", "ms", "s"});
    Ticks sizes = choose_ticks(&frame->y, 30, (const char *const[]){"bit", "kbit", "Mbit", "Gbit"});
    write_ticks(frame, &frame->x, &times);
    write_ticks(frame, &frame->y, &sizes);
    out_printf(out, "<path d=\"M%.1f %.1fV%.1fH%.1f\" fill=\"none\" stroke=\"" FAINT "\"/>\n",
               frame->x.start, frame->y.end, frame->y.start, frame->x.end);

    bool on_clock = frame->panel->kind == CURVE_TIME_VARIANT;
    write_text(out, (frame->x.start + frame->x.end) / 2, frame->y.start + 40,
               "text-anchor=\"middle\" fill=\"" FAINT "\"",
               arena_printf(frame->arena, "%s (%s)",
                            on_clock ? "time t on the gate's clock" : "interval length t",
                            times.unit));
    write_text(out, -(frame->y.start + frame->y.end) / 2, frame->x.start - 52,
               "transform=\"rotate(-90)\" text-anchor=\"middle\" fill=\"" FAINT "\"",
               arena_printf(frame->arena, "data (%s)", sizes.unit));
}

/* --- Curves and marks --- */

static Point to_pixels(const PlotFrame *frame, Point point) {
    return (Point){pixel(&frame->x, point.x), pixel(&frame->y, point.y)};
}

static void write_points(const PlotFrame *frame, Polyline line, bool backwards) {
    Point last = {-1, -1};
    for (size_t i = 0; i < line.count; i++) {
        Point at = to_pixels(frame, line.points[backwards ? line.count - 1 - i : i]);
        if (fabs(at.x - last.x) + fabs(at.y - last.y) >= 0.1) {
            out_printf(frame->out, "%.1f,%.1f ", at.x, at.y);
            last = at;
        }
    }
}

static void write_curve(const PlotFrame *frame, Polyline line, const char *colour, double width) {
    out_printf(frame->out, "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" points=\"",
               colour, width);
    write_points(frame, line, false);
    out_str(frame->out, "\"/>\n");
}

static void write_background(const PlotFrame *frame) {
    const Panel *panel = frame->panel;
    for (size_t i = 0; i < panel->closed.count; i++) {
        double left = pixel(&frame->x, fmax(panel->closed.points[i].x, panel->from));
        double right = pixel(&frame->x, fmin(panel->closed.points[i].y, panel->to));
        write_box(frame->out, (Point){left, frame->y.end}, right - left,
                  frame->y.start - frame->y.end, "fill=\"" CLOSED "\" fill-opacity=\"0.6\"");
    }
    if (panel->best_case.count) {
        out_str(frame->out, "<polygon fill=\"" BEST_CASE "\" fill-opacity=\"0.3\" points=\"");
        write_points(frame, panel->best_case, false);
        write_points(frame, panel->service, true);
        out_str(frame->out, "\"/>\n");
    }
}

/* Horizontal or vertical, with a head at each end if there is room. */
static void write_arrow(Out *out, Point a, Point b) {
    write_line(out, a, b, INK, 1.6);
    double length = hypot(b.x - a.x, b.y - a.y);
    if (length < 1) {
        return;
    }
    double size = fmin(9, length / 2.5);
    Point along = {(b.x - a.x) / length * size, (b.y - a.y) / length * size};
    for (int sign = 1; sign >= -1; sign -= 2) {
        Point tip = sign > 0 ? a : b;
        Point base = {tip.x + sign * along.x, tip.y + sign * along.y};
        out_printf(out, "<path d=\"M%.1f %.1fL%.1f %.1fL%.1f %.1fz\"/>\n", tip.x, tip.y,
                   base.x + along.y * 0.42, base.y + along.x * 0.42, base.x - along.y * 0.42,
                   base.y - along.x * 0.42);
    }
}

enum { LABEL_HEIGHT = 20 };

static double label_width(const char *text) {
    return (double)text_width(text, strlen(text)) * (LETTER + 1) + 6;
}

/* `corner` is the top left one; the label is moved into the frame. Returns where it went. */
static Point write_label(const PlotFrame *frame, Point corner, const char *text) {
    double width = label_width(text);
    corner.x = fmax(fmin(corner.x, frame->x.end - width), frame->x.start + 3);
    corner.y = fmax(fmin(corner.y, frame->y.start - LABEL_HEIGHT - 3), frame->y.end);
    write_box(frame->out, corner, width, LABEL_HEIGHT,
              "rx=\"4\" fill=\"#fff\" fill-opacity=\"0.88\" stroke=\"" CLOSED "\"");
    write_text(frame->out, corner.x + width / 2, corner.y + 15,
               "text-anchor=\"middle\" font-weight=\"bold\" font-size=\"13\"", text);
    return corner;
}

/* Both arrows lie between the curves, so the labels go outside: the delay's to the right of the
 * service, and the backlog's above the arrivals. */
static void write_marks(const PlotFrame *frame) {
    const Panel *panel = frame->panel;
    Distances bounds = frame->analysis->curves[panel->kind].bounds;
    if (frame->row) {
        bounds = panel->kind == CURVE_TIME_VARIANT ? frame->row->time_variant : frame->row->direct;
    }
    Point taken = {-WIDTH, 0};
    double taken_width = 0;
    if (panel->delay.shown) {
        Point at = panel->delay.at;
        Point end = to_pixels(frame, (Point){at.x + panel->delay.length, at.y});
        const char *text = arena_printf(frame->arena, "delay %s",
                                        show_figure(bounds.time, UNIT_TIME, frame->arena));
        write_arrow(frame->out, to_pixels(frame, at), end);
        taken = write_label(frame, (Point){end.x + 10, end.y + 2}, text);
        taken_width = label_width(text);
    }
    if (panel->backlog.shown) {
        Point at = panel->backlog.at;
        Point top = to_pixels(frame, at);
        const char *text = arena_printf(frame->arena, "backlog %s",
                                        show_figure(bounds.size, UNIT_SIZE, frame->arena));
        write_arrow(frame->out, top, to_pixels(frame, (Point){at.x, at.y - panel->backlog.length}));
        double width = label_width(text);
        Point corner = {fmax(top.x - width + 14, frame->x.start + 3), top.y - LABEL_HEIGHT - 9};
        if (corner.x < taken.x + taken_width && taken.x < corner.x + width &&
            fabs(corner.y - taken.y) < LABEL_HEIGHT + 2) {
            corner.y = taken.y - LABEL_HEIGHT - 2;
        }
        write_label(frame, corner, text);
    }
}

/* --- Panels --- */

/* Returns where the next key goes. */
static double write_key(const PlotFrame *frame, double x, const char *colour, double thickness,
                        const char *text) {
    double y = frame->y.end - 16;
    write_line(frame->out, (Point){x, y}, (Point){x + 18, y}, colour, thickness);
    write_text(frame->out, x + 23, y + 4, "font-size=\"13\"", text);
    return x + 36 + (double)text_width(text, strlen(text)) * (LETTER - 0.5);
}

static const char *panel_title(const PlotFrame *frame) {
    const Analysis *analysis = frame->analysis;
    const Panel *panel = frame->panel;
    Arena *arena = frame->arena;
    if (frame->row) {
        return panel->kind == CURVE_DIRECT
                   ? "Convolution of the direct curves"
                   : arena_printf(arena, "Time-variant convolution from the worst start, s = %s",
                                  show_figure(frame->row->delay_start, UNIT_TIME, arena));
    }
    if (panel->kind != CURVE_TIME_VARIANT) {
        Distances pessimism = analysis->curves[panel->kind].pessimism;
        return arena_printf(arena, "%s curve: Δh %s, Δv %s",
                            panel->kind == CURVE_DIRECT ? "Direct" : "Leftover",
                            show_figure(pessimism.time, UNIT_TIME, arena),
                            show_figure(pessimism.size, UNIT_SIZE, arena));
    }
    Figure start = panel->delay.shown ? analysis->delay_start : analysis->backlog_start;
    if (!start.digits) {
        return "Time-variant curve";
    }
    return arena_printf(arena, "Time-variant curve from the worst start, s = %s",
                        show_figure(start, UNIT_TIME, arena));
}

static void write_legend(const PlotFrame *frame) {
    const Panel *panel = frame->panel;
    bool on_clock = panel->kind == CURVE_TIME_VARIANT;
    write_text(frame->out, frame->x.start, frame->y.end - 35, "font-weight=\"bold\"",
               panel_title(frame));
    double x = frame->x.start;
    x = write_key(frame, x, ARRIVALS, 2.5, on_clock ? "arrivals α(s, t)" : "arrivals α(t)");
    x = write_key(frame, x, SERVICE_COLOURS[panel->kind], 2.5,
                  on_clock ? "service β(s, t)" : "service β(t)");
    if (panel->closed.count) {
        write_key(frame, x, CLOSED, 12, "gate closed");
    } else if (panel->best_case.count) {
        write_key(frame, x, BEST_CASE, 1.5, "β(s, s + t) at best");
    }
}

static double highest(const Panel *panel) {
    const Polyline lines[] = {panel->arrivals, panel->service, panel->best_case};
    double top = 0;
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        top = lines[i].count ? fmax(top, lines[i].points[lines[i].count - 1].y) : top;
    }
    return top > 0 ? top * 1.12 : 1;
}

static void write_row(PlotFrame frame, const Panel *panels, size_t count, double top) {
    double cell = (double)WIDTH / (double)count;
    for (size_t i = 0; i < count; i++) {
        const Panel *panel = &panels[i];
        double left = cell * (double)i;
        frame.panel = panel;
        frame.x = (Axis){panel->from, panel->to, left + LEFT, left + cell - RIGHT};
        frame.x.to = fmax(panel->to, panel->from * (1 + 1e-9)); /* wide enough for doubles */
        frame.y = (Axis){0, highest(panel), top + ROW - BOTTOM, top + TOP};
        write_legend(&frame);
        write_background(&frame);
        write_axes(&frame);
        if (panel->best_case.count) {
            write_curve(&frame, panel->best_case, BEST_CASE, 1.5);
        }
        write_curve(&frame, panel->service, SERVICE_COLOURS[panel->kind], 2.5);
        write_curve(&frame, panel->arrivals, ARRIVALS, 2.5);
        write_marks(&frame);
    }
}

static void write_end_to_end(PlotFrame frame, double top) {
    const RowBounds *row = frame.row = frame.analysis->row;
    write_text(frame.out, LEFT, top + 28, "font-size=\"17\" font-weight=\"bold\"",
               arena_printf(frame.arena,
                            "From %s to here: delay %s. The single bounds add up to %s.",
                            row->first->subject.element->name,
                            show_figure(row->best.time, UNIT_TIME, frame.arena),
                            show_figure(row->sum.time, UNIT_TIME, frame.arena)));
    Panel panels[CURVE_KINDS];
    size_t count = 0;
    for (CurveKind kind = 0; kind < CURVE_KINDS; kind++) {
        if (row->panels[kind]) {
            panels[count++] = *row->panels[kind];
        }
    }
    write_row(frame, panels, count, top + ROW_HEADING);
}

static size_t height_of(const Analysis *analysis) {
    const RowBounds *row = analysis->row;
    bool has_panels = row && (row->panels[CURVE_TIME_VARIANT] || row->panels[CURVE_DIRECT]);
    return ELEMENT_HEIGHT + (row ? (size_t)ROW_HEADING : 0) + (has_panels ? (size_t)ROW : 0);
}

static void write_element(const Analysis *analysis, double top, Out *out) {
    Arena arena = {0};
    const char *about = describe_gate(analysis, &arena);
    write_text(out, LEFT, top + 32, "font-size=\"21\" font-weight=\"bold\"",
               analysis->subject.element->name);
    write_text(out, LEFT, top + 53, "fill=\"" FAINT "\"", about);
    if (analysis->unbounded) {
        write_text(out, LEFT, top + 71, "fill=\"" ARRIVALS "\"",
                   arena_printf(&arena, "unbounded (%s)", analysis->unbounded));
    }
    PlotFrame frame = {.out = out, .arena = &arena, .analysis = analysis};
    const Chart *chart = analysis->chart;
    if (chart->variant_count == 0) {
        write_text(out, LEFT, top + HEADING + TOP, "font-weight=\"bold\"",
                   "The direct curve stands for the time-variant one");
    }
    write_row(frame, chart->variant, chart->variant_count, top + HEADING);
    write_row(frame, chart->invariant, chart->invariant_count, top + HEADING + ROW);
    if (analysis->row) {
        write_end_to_end(frame, top + ELEMENT_HEIGHT);
    }
    arena_free(&arena);
}

void plot_write(const Analysis *analyses, size_t count, Out *out) {
    size_t height = 0;
    for (size_t i = 0; i < count; i++) {
        height += height_of(&analyses[i]);
    }
    out_printf(out,
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%zu\" "
               "viewBox=\"0 0 %d %zu\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" "
               "font-size=\"14\" fill=\"" INK "\" stroke-linejoin=\"round\">\n"
               "<title>Service curves and bounds</title>\n",
               WIDTH, height, WIDTH, height);
    write_box(out, (Point){0, 0}, WIDTH, (double)height, "fill=\"#fff\"");
    for (size_t i = 0, top = 0; i < count; top += height_of(&analyses[i++])) {
        write_element(&analyses[i], (double)top, out);
    }
    out_str(out, "</svg>\n");
}
