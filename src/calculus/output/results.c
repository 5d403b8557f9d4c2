#include "calculus/output/results.h"

#include "base/table.h"
#include "base/text.h"

#include <inttypes.h>

const char *describe_gate(const Analysis *analysis, Arena *arena) {
    const ResolvedElement *subject = &analysis->subject;
    if (!element_has_gate(subject->element)) {
        return subject->element->mode == MODE_BLOCKING ? "blocking, no gate" : "no gate";
    }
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
    if (!analysis->curves[CURVE_LEFTOVER].applies && element_has_gate(analysis->subject.element)) {
        out_str(out, "  the leftover curve is not valid for halt-restart\n");
    }
}

static void add_row_line(Table *table, const char *method, Distances bounds) {
    table_cell(table, method);
    add_distances(table, bounds, true);
}

static void write_end_to_end(const RowBounds *row, Out *out) {
    Table table = {.alignment = "lrr"};
    table_cell(&table,
               arena_printf(&table.arena, "  from %s to here", row->first->subject.element->name));
    table_cell(&table, "delay");
    table_cell(&table, "backlog");
    if (row->has_time_variant) {
        add_row_line(&table, "  time-variant convolution", row->time_variant);
    }
    add_row_line(&table, "  direct convolution", row->direct);
    add_row_line(&table, "  sum of the single bounds", row->sum);
    table_write(&table, out);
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
    if (analysis->row) {
        write_end_to_end(analysis->row, out);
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

static void put_pair(const char *key, const char *first_key, Figure first, const char *second_key,
                     Figure second, JsonWriter *json) {
    json_open_object(json, key, JSON_ROW);
    json_put_digits(json, first_key, first.digits);
    json_put_digits(json, second_key, second.digits);
    json_close(json);
}

static void put_bounds(const char *key, Distances bounds, bool applies, JsonWriter *json) {
    if (applies) {
        put_pair(key, "delay_ns", bounds.time, "backlog_bit", bounds.size, json);
    } else {
        json_put_text(json, key, NULL);
    }
}

static void put_curves(const Analysis *analysis, JsonWriter *json) {
    static const char *const keys[] = {"time_variant", "direct", "leftover"};
    for (CurveKind kind = 0; kind < CURVE_KINDS; kind++) {
        put_bounds(keys[kind], analysis->curves[kind].bounds, analysis->curves[kind].applies, json);
    }
    json_open_object(json, "pessimism", JSON_BLOCK);
    for (CurveKind kind = CURVE_DIRECT; kind < CURVE_KINDS; kind++) {
        Distances pessimism = analysis->curves[kind].pessimism;
        if (analysis->curves[kind].applies) {
            put_pair(keys[kind], "delta_h_ns", pessimism.time, "delta_v_bit", pessimism.size, json);
        } else {
            json_put_text(json, keys[kind], NULL);
        }
    }
    json_close(json);
}

static void put_verdict(const char *key, int64_t limit, bool is_missed, JsonWriter *json) {
    if (limit == UNLIMITED) {
        json_put_text(json, key, NULL);
    } else {
        json_put_flag(json, key, !is_missed);
    }
}

static void put_end_to_end(const RowBounds *row, JsonWriter *json) {
    json_open_object(json, "end_to_end", JSON_BLOCK);
    json_put_text(json, "from", row->first->subject.element->name);
    json_put_digits(json, "delay_ns", row->best.time.digits);
    json_put_digits(json, "backlog_bit", row->best.size.digits);
    put_bounds("time_variant", row->time_variant, row->has_time_variant, json);
    put_bounds("direct", row->direct, true, json);
    put_bounds("sum", row->sum, true, json);
    json_put_digits(json, "worst_start_ns", row->delay_start.digits);
    json_close(json);
}

static void put_element(const Analysis *analysis, JsonWriter *json) {
    const Element *element = analysis->subject.element;
    json_open_object(json, NULL, JSON_BLOCK);
    json_put_text(json, "name", element->name);
    json_put_text(json, "mode", element->mode == MODE_BLOCKING ? "blocking" : "halt_restart");
    json_put_text(json, "port", analysis->subject.port);
    json_open_object(json, "gate", JSON_ROW);
    json_put_int(json, "cycle_ns", analysis->subject.schedule.cycle);
    json_put_int(json, "open_ns", analysis->open_time);
    json_put_int(json, "intervals", (int64_t)analysis->interval_count);
    json_close(json);
    put_pair("rates", "arrival_bps", analysis->arrival_rate, "service_bps", analysis->service_rate,
             json);
    put_curves(analysis, json);
    put_pair("worst_start", "for_delay_ns", analysis->delay_start, "for_backlog_ns",
             analysis->backlog_start, json);
    json_put_flag(json, "tight", analysis->is_tight);
    put_bounds("whole_frames", analysis->whole_frames, analysis->subject.largest_bits > 0, json);
    if (analysis->subject.may_starve) {
        json_put_flag(json, "only_for_a_fluid", true);
    }
    if (analysis->row) {
        json_put_text(json, "feeder", element->feeder->name);
        put_end_to_end(analysis->row, json);
    }
    json_put_text(json, "unbounded", analysis->unbounded);
    put_verdict("meets_deadline", element->deadline, analysis->misses_deadline, json);
    put_verdict("meets_buffer", element->buffer_bits, analysis->misses_buffer, json);
    json_close(json);
}

void results_write_json(const Analysis *analyses, size_t count, const Findings *findings,
                        Out *out) {
    JsonWriter json = json_begin(out, JSON_BLOCK);
    json_put_text(&json, "format", "tsnc-analysis");
    json_put_int(&json, "version", 1);
    json_open_array(&json, "elements", JSON_BLOCK);
    for (size_t i = 0; i < count; i++) {
        put_element(&analyses[i], &json);
    }
    json_close(&json);
    if (findings) {
        findings_write_json(findings, &json);
    }
    json_end(&json);
}
