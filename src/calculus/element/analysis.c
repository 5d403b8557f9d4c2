#include "calculus/element/analysis.h"

#include "base/text.h"
#include "calculus/codes.h"
#include "calculus/element/chart.h"
#include "calculus/element/curves.h"
#include "calculus/element/row.h"

#include <inttypes.h>

typedef struct {
    Analysis *analysis;
    Arena *arena;
    bool with_chart;
} Request;

const char *curve_kind_name(CurveKind kind) {
    static const char *const names[] = {"time-variant", "direct", "leftover"};
    return names[kind];
}

static Figure start_on_clock(Workspace *w, const Server *server, Deviation bound, Arena *arena) {
    Rat start = rat_add(w, rat_floor(w, bound.start), rat(server->origin));
    return bound.bounded ? figure_of(start, arena) : NO_FIGURE;
}

static const char *why_unbounded(const Analysis *analysis, const Curves *curves, Arena *arena) {
    if (analysis->subject.is_flooded) {
        return "the element that feeds it has no bound";
    }
    if (!analysis->open_time) {
        return "the gate never opens";
    }
    if (analysis->subject.shaper && !rat_sign(curves->server.per_cycle)) {
        return "the shaper's credit has no limit";
    }
    if (rat_sign(curves->server.per_cycle) > 0) {
        return arena_printf(arena, "overload: %s arrive in the long run, and only %s are served",
                            show_figure(analysis->arrival_rate, UNIT_RATE, arena),
                            show_figure(analysis->service_rate, UNIT_RATE, arena));
    }
    if (curves->server.kind == SERVER_RESTARTED) {
        return "the gate always closes before the restarted server has served anything";
    }
    return "the service comes to a stop";
}

static void analyse(Workspace *w, void *context) {
    const Request *request = context;
    Analysis *analysis = request->analysis;
    Arena *arena = request->arena;
    Curves curves = curves_compute(w, &analysis->subject);
    const Server *server = &curves.server;

    for (size_t kind = 0; kind < curves.kind_count; kind++) {
        analysis->curves[kind] =
            (CurveResult){true, distances_of(w, &curves.bounds[kind], server->unit, arena),
                          distances_of(w, &curves.pessimism[kind], server->unit, arena)};
    }
    Rat to_bps = rat_div(w, rat(NANOS_PER_SECOND), rat(server->unit));
    Rat served = rat_mul(w, curve_rate(w, &curves.service[CURVE_DIRECT]), to_bps);
    analysis->service_rate = figure_of(rat_floor(w, served), arena);
    analysis->arrival_rate =
        figure_of(rat_ceil(w, rat_mul(w, curves.traffic.mean_rate, to_bps)), arena);

    const Deviations *bounds = &curves.bounds[CURVE_TIME_VARIANT];
    bool has_start = curves.has_worst_start;
    analysis->delay_start = has_start ? start_on_clock(w, server, bounds->delay, arena) : NO_FIGURE;
    analysis->backlog_start =
        has_start ? start_on_clock(w, server, bounds->backlog, arena) : NO_FIGURE;
    analysis->is_tight = has_start || curves.overloaded || curves.traffic.common_period == 1;
    analysis->unbounded = bounds->delay.bounded ? NULL : why_unbounded(analysis, &curves, arena);
    if (analysis->subject.largest_bits) {
        Deviations whole = curves_whole_frames(w, &analysis->subject);
        analysis->whole_frames = distances_of(w, &whole, 1, arena);
        if (!whole.delay.bounded && !analysis->unbounded) {
            analysis->unbounded = "whole frames may leave too much of the open time unused";
        }
    }
    if (request->with_chart) {
        w->steps = w->next_look =
            0; /* a picture should not cost an analysis that has just made it */
        analysis->chart = chart_build(w, &curves, arena);
    }
}

static void report_too_large(const Analysis *analysis, Diag *diag) {
    const Element *element = analysis->subject.element;
    Nanos cycle = analysis->subject.schedule.cycle;
    diag_error(diag, E_ANALYSIS_TOO_LARGE, element->span,
               "element `%s` is too large to analyse exactly", element->name);
    diag_note(diag, NO_SPAN, "its gate has %zu open interval%s in a cycle of %s",
              analysis->interval_count, plural(analysis->interval_count), show_time(cycle).text);
    const Service *service = &element->service;
    if (service->point_count) {
        diag_note(diag, NO_SPAN, "its service has %zu bend%s, and is straight only after %s",
                  service->point_count, plural(service->point_count),
                  show_time(service->points[service->point_count - 1].time).text);
    }
    if (burst_period(element) == 1) {
        diag_help(diag, "use fewer intervals, or a service that settles sooner");
        return;
    }
    Nanos period = capped_lcm(burst_period(element), cycle);
    diag_note(diag, NO_SPAN, "its gate and bursts repeat together only after %s",
              period == UNLIMITED ? "centuries" : show_time(period).text);
    diag_help(diag, "its backlog may last for very long: leave it more spare capacity, or replace "
                    "bursts by a token_bucket of their size and mean rate");
}

static void report_out_of_time(const Element *element, Diag *diag) {
    diag_error(diag, E_ANALYSIS_OUT_OF_TIME, element->span,
               "the time limit ended before element `%s` was analysed", element->name);
    diag_help(diag, "raise --time-limit, or leave it out");
}

static bool run_alone(const ElementStudy *study, Analysis *analysis, Diag *diag) {
    ResolvedElement *subject = &analysis->subject;
    const Schedule *schedule = &subject->schedule;
    analysis->interval_count = schedule->open_count;
    analysis->interval_count -= schedule->open_count > 1 && schedule_wraps(schedule);
    for (size_t i = 0; i < schedule->open_count; i++) {
        analysis->open_time += schedule->open[i].end - schedule->open[i].start;
    }
    Request request = {analysis, study->arena, study->with_charts};
    bool is_done = workspace_run_within(study->budget, analyse, &request);
    if (!is_done && !subject->is_loose && burst_period(subject->element) > 1) {
        subject->is_loose = true;
        is_done = workspace_run_within(study->budget, analyse, &request);
    }
    if (!is_done && study->budget && budget_spent(study->budget)) {
        report_out_of_time(subject->element, diag);
    } else if (!is_done) {
        report_too_large(analysis, diag);
    }
    return is_done;
}

bool element_study_resolve(const ElementStudy *study, uint32_t element, Diag *diag) {
    ResolvedElement *subject = &study->analyses[element].subject;
    if (!subject->element &&
        !subject_resolve(study->problem, study->gates, &study->problem->elements[element],
                         study->arena, diag, subject)) {
        *subject = (ResolvedElement){0};
    }
    return subject->element != NULL;
}

Distances analysis_judged(const Analysis *analysis) {
    Distances own = analysis_bounds(analysis);
    const RowBounds *row = analysis->row;
    return row ? (Distances){row->best.time,
                             row->best.size.value < own.size.value ? row->best.size : own.size}
               : own;
}

bool element_study_run(const ElementStudy *study, uint32_t element, Diag *diag) {
    Analysis *analysis = &study->analyses[element];
    const Element *stated = &study->problem->elements[element];
    uint32_t feeder = stated->feeder ? (uint32_t)(stated->feeder - study->problem->elements) : NONE;
    if (analysis->is_done) {
        return true;
    }
    if (!element_study_resolve(study, element, diag) ||
        (feeder != NONE && !element_study_run(study, feeder, diag))) {
        return false;
    }
    if (feeder != NONE) {
        analysis->feeder = &study->analyses[feeder];
        row_feed(&analysis->subject, analysis->feeder, study->arena);
    }
    if (!run_alone(study, analysis, diag)) {
        *analysis = (Analysis){0};
        return false;
    }
    if (feeder != NONE) {
        row_bound(analysis, study->with_charts, study->budget, study->arena);
    }
    if (feeder != NONE && study->budget && budget_spent(study->budget)) {
        report_out_of_time(stated, diag); /* the row's bound may be far from its best */
        *analysis = (Analysis){0};
        return false;
    }
    Distances bounds = analysis_judged(analysis);
    analysis->misses_deadline = bounds.time.value > stated->deadline;
    analysis->misses_buffer = bounds.size.value > stated->buffer_bits;
    analysis->is_done = true;
    return true;
}

static void note_cause(const Analysis *analysis, Figure start, Arena *arena, Diag *diag) {
    if (start.digits && !analysis->subject.largest_bits) {
        diag_note(diag, NO_SPAN, "the worst case starts at %s on the gate's clock",
                  show_figure(start, UNIT_TIME, arena));
    } else if (analysis->unbounded) {
        diag_note(diag, NO_SPAN, "%s", analysis->unbounded);
    }
}

bool analysis_check(const Analysis *analysis, Diag *diag) {
    const Element *element = analysis->subject.element;
    Distances bounds = analysis_judged(analysis);
    Arena arena = {0};
    if (analysis->misses_deadline) {
        diag_error(diag, E_DEADLINE_NOT_MET, element->span,
                   "element `%s` misses its deadline of %s: the worst delay%s is %s", element->name,
                   show_time(element->deadline).text,
                   analysis->row ? " from the start of its row" : "",
                   show_figure(bounds.time, UNIT_TIME, &arena));
        note_cause(analysis, analysis->row ? analysis->row->delay_start : analysis->delay_start,
                   &arena, diag);
    }
    if (analysis->misses_buffer) {
        diag_error(diag, E_BUFFER_TOO_SMALL, element->span,
                   "element `%s` overflows its buffer of %" PRId64 "bit: the worst backlog is %s",
                   element->name, element->buffer_bits,
                   show_figure(bounds.size, UNIT_SIZE, &arena));
        note_cause(analysis, analysis->backlog_start, &arena, diag);
    }
    arena_free(&arena);
    return !analysis->misses_deadline && !analysis->misses_buffer;
}
