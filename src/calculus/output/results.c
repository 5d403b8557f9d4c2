#include "calculus/output/results.h"

#include "base/table.h"
#include "base/text.h"

#include <inttypes.h>

const char *describe_gate(const Analysis *analysis, Arena *arena) {
    const Subject *subject = &analysis->subject;
    const char *open = analysis->open_time ? "always open" : "never open";
    if (analysis->open_time && analysis->open_time < subject->schedule.cycle) {
        open = arena_printf(arena, "open for %s of every %s in %zu interval%s",
                            show_time(analysis->open_time).text,
                            show_time(subject->schedule.cycle).text, analysis->interval_count,
                            plural(analysis->interval_count));
    }
    return arena_printf(
        arena, "%s%s, %s", subject->port ? arena_printf(arena, "port %s, ", subject->port) : "",
        subject->element->mode == MODE_BLOCKING ? "blocking" : "halt-restart", open);
}

static void add_distances(Table *table, Distances distances, bool shown) {
    table_cell(table, shown ? show_figure(distances.time, UNIT_TIME, &table->arena) : "");
    table_cell(table, shown ? show_figure(distances.size, UNIT_SIZE, &table->arena) : "");
}

static void write_curves(const Analysis *analysis, Out *out) {
    static const char *const headings[] = {"  curve", "delay", "backlog", "Δh", "Δv"};
    Table table = {.alignment = "lrrrr"};
    for (size_t i = 0; i < COUNT_OF(headings); i++) {
        table_cell(&table, headings[i]);
    }
    for (CurveKind kind = 0; kind < CURVE_KINDS && analysis->curves[kind].applies; kind++) {
        table_cell(&table, arena_printf(&table.arena, "  %s", curve_kind_name(kind)));
        add_distances(&table, analysis->curves[kind].bounds, true);
        add_distances(&table, analysis->curves[kind].pessimism, kind != CURVE_TIME_VARIANT);
    }
    if (analysis->subject.largest_bits) {
        table_cell(&table, "  whole frames");
        add_distances(&table, analysis->whole_frames, true);
        add_distances(&table, analysis->whole_frames, false);
    }
    table_write(&table, out);
    if (analysis->subject.shaper) {
        out_printf(out, "  %s\n", analysis->subject.shaper);
    }
    if (!analysis->is_tight) {
        out_str(out,
                "  bursts are taken at their worst place on the clock, which may never occur\n");
    }
    if (!analysis->curves[CURVE_LEFTOVER].applies) {
        out_str(out, "  the leftover curve is not valid for halt-restart\n");
    }
}

static void write_element(const Analysis *analysis, Out *out) {
    const Element *element = analysis->subject.element;
    Arena arena = {0};
    out_printf(out, "element %s: %s\n", element->name, describe_gate(analysis, &arena));
    out_printf(out, "  long-run rates: arrivals %s, service %s\n",
               show_figure(analysis->arrival_rate, UNIT_RATE, &arena),
               show_figure(analysis->service_rate, UNIT_RATE, &arena));
    write_curves(analysis, out);
    if (analysis->unbounded) {
        out_printf(out, "  unbounded (%s)\n", analysis->unbounded);
    }
    if (element->deadline != UNLIMITED) {
        const char *met = analysis->subject.may_starve ? "holds only for a fluid" : "met";
        out_printf(out, "  deadline %s: %s\n", show_time(element->deadline).text,
                   analysis->misses_deadline ? "MISSED" : met);
    }
    if (element->buffer_bits != UNLIMITED) {
        out_printf(out, "  buffer %" PRId64 "bit: %s\n", element->buffer_bits,
                   analysis->misses_buffer ? "TOO SMALL" : "enough");
    }
    arena_free(&arena);
}

void results_write_table(const Analysis *analyses, size_t count, Out *out) {
    bool divides_frames = false;
    for (size_t i = 0; i < count; i++) {
        out_str(out, i ? "\n" : "");
        write_element(&analyses[i], out);
        divides_frames |= subject_divides_frames(&analyses[i].subject);
    }
    if (divides_frames) {
        out_str(out, "\nwithout a `size`, an element's frames are taken as divisible\n");
    }
}

static const char *json_figure(Figure figure) {
    return figure.digits ? figure.digits : "null";
}

static void write_json_pair(const char *first_key, Figure first, const char *second_key,
                            Figure second, Out *out) {
    out_printf(out, "{\"%s\": %s, \"%s\": %s}", first_key, json_figure(first), second_key,
               json_figure(second));
}

static void write_json_text(const char *key, const char *text, Out *out) {
    out_printf(out, ",\n      \"%s\": ", key);
    if (text) {
        out_json_string(out, text);
    } else {
        out_str(out, "null");
    }
}

static void write_json_curves(const Analysis *analysis, Out *out) {
    static const char *const keys[] = {"time_variant", "direct", "leftover"};
    for (CurveKind kind = 0; kind < CURVE_KINDS; kind++) {
        Distances bounds = analysis->curves[kind].bounds;
        out_printf(out, ",\n      \"%s\": ", keys[kind]);
        if (analysis->curves[kind].applies) {
            write_json_pair("delay_ns", bounds.time, "backlog_bit", bounds.size, out);
        } else {
            out_str(out, "null");
        }
    }
    out_str(out, ",\n      \"pessimism\": {");
    for (CurveKind kind = CURVE_DIRECT; kind < CURVE_KINDS; kind++) {
        Distances pessimism = analysis->curves[kind].pessimism;
        out_printf(out, "%s\n        \"%s\": ", kind == CURVE_DIRECT ? "" : ",", keys[kind]);
        if (analysis->curves[kind].applies) {
            write_json_pair("delta_h_ns", pessimism.time, "delta_v_bit", pessimism.size, out);
        } else {
            out_str(out, "null");
        }
    }
    out_str(out, "\n      }");
}

static const char *json_verdict(int64_t limit, bool missed) {
    return limit == UNLIMITED ? "null" : missed ? "false" : "true";
}

static void write_json_element(const Analysis *analysis, Out *out) {
    const Element *element = analysis->subject.element;
    out_str(out, "    {\n      \"name\": ");
    out_json_string(out, element->name);
    write_json_text("mode", element->mode == MODE_BLOCKING ? "blocking" : "halt_restart", out);
    write_json_text("port", analysis->subject.port, out);
    out_printf(out,
               ",\n      \"gate\": {\"cycle_ns\": %" PRId64 ", \"open_ns\": %" PRId64
               ", \"intervals\": %zu},\n      \"rates\": ",
               analysis->subject.schedule.cycle, analysis->open_time, analysis->interval_count);
    write_json_pair("arrival_bps", analysis->arrival_rate, "service_bps", analysis->service_rate,
                    out);
    write_json_curves(analysis, out);
    out_str(out, ",\n      \"worst_start\": ");
    write_json_pair("for_delay_ns", analysis->delay_start, "for_backlog_ns",
                    analysis->backlog_start, out);
    out_printf(out, ",\n      \"tight\": %s,\n      \"whole_frames\": ",
               analysis->is_tight ? "true" : "false");
    if (analysis->subject.largest_bits) {
        write_json_pair("delay_ns", analysis->whole_frames.time, "backlog_bit",
                        analysis->whole_frames.size, out);
    } else {
        out_str(out, "null");
    }
    out_str(out, analysis->subject.may_starve ? ",\n      \"only_for_a_fluid\": true" : "");
    write_json_text("unbounded", analysis->unbounded, out);
    out_printf(out, ",\n      \"meets_deadline\": %s,\n      \"meets_buffer\": %s\n    }",
               json_verdict(element->deadline, analysis->misses_deadline),
               json_verdict(element->buffer_bits, analysis->misses_buffer));
}

void results_write_json(const Analysis *analyses, size_t count, const Findings *findings,
                        Out *out) {
    out_str(out, "{\n  \"format\": \"tsnc-analysis\",\n  \"version\": 1,\n  \"elements\": [");
    for (size_t i = 0; i < count; i++) {
        out_str(out, i ? ",\n" : "\n");
        write_json_element(&analyses[i], out);
    }
    out_str(out, "\n  ]");
    if (findings) {
        findings_write_json(findings, out);
    }
    out_str(out, "\n}\n");
}
