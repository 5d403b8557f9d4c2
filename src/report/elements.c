/* elements.c: the service-curve section of the page, as plain HTML. */
#include "report/parts.h"

#include "base/text.h"
#include "calculus/output/plot.h"

enum { MOST_ELEMENTS = 100 };

static void write_remark(Out *out, const char *style, const char *text) {
    out_printf(out, "<p class=\"%s\">", style);
    out_xml_text(out, text);
    out_str(out, "</p>\n");
}

static void write_requirement(Out *out, const char *name, Shown bound, bool is_missed) {
    out_printf(out, "<p class=\"%s\">The %s of %s is %s.</p>\n", is_missed ? "bad" : "good", name,
               bound.text, is_missed ? "missed" : "met");
}

static void write_row(const char *name, Distances bounds, Arena *arena, Out *out) {
    out_printf(
        out, "<tr><td>%s</td><td class=\"number\">%s</td><td class=\"number\">%s</td></tr>\n", name,
        show_figure(bounds.time, UNIT_TIME, arena), show_figure(bounds.size, UNIT_SIZE, arena));
}

static void write_bounds(const Analysis *analysis, Arena *arena, Out *out) {
    out_str(out, "<table><thead><tr><th>Curve</th><th class=\"number\">Delay</th>"
                 "<th class=\"number\">Backlog</th></tr></thead><tbody>\n");
    for (CurveKind kind = 0; kind < CURVE_KINDS; kind++) {
        if (analysis->curves[kind].applies) {
            write_row(curve_kind_name(kind), analysis->curves[kind].bounds, arena, out);
        }
    }
    if (analysis->subject.largest_bits) {
        write_row("whole frames", analysis->whole_frames, arena, out);
    }
    if (analysis->row) {
        write_row("from the start of its row", analysis->row->best, arena, out);
        write_row("sum of the single bounds", analysis->row->sum, arena, out);
    }
    out_str(out, "</tbody></table>\n");
    if (subject_divides_frames(&analysis->subject)) {
        write_remark(out, "quiet", "Frames are taken as divisible.");
    }
    if (analysis->subject.shaper) {
        write_remark(out, "quiet", arena_printf(arena, "Note: %s.", analysis->subject.shaper));
    }
    const Element *element = analysis->subject.element;
    if (analysis->unbounded) {
        write_remark(out, "bad", arena_printf(arena, "Unbounded: %s.", analysis->unbounded));
    }
    if (element->deadline != UNLIMITED) {
        write_requirement(out, "deadline", show_time(element->deadline), analysis->misses_deadline);
    }
    if (element->buffer_bits != UNLIMITED) {
        write_requirement(out, "buffer", show_size(element->buffer_bits), analysis->misses_buffer);
    }
}

/* Warnings may come before it. */
static const char *first_error(const Diag *diag) {
    const DiagPart *part = diag->parts.items;
    while (part->kind != PART_ERROR) {
        part++;
    }
    return part->message;
}

/* An element past the limits of the analysis gets the reason in place of its plot. */
static void write_element(const ElementStudy *study, uint32_t id, Out *out) {
    const Element *element = &study->problem->elements[id];
    Arena arena = {0};
    Diag refusal = {0};
    out_str(out, "<article class=\"element\"><div><h3>");
    out_xml_text(out, element->name);
    out_str(out, "</h3>\n");
    if (element->port != NONE) {
        write_remark(out, "quiet", link_label(study->problem, element->port, &arena));
    }
    if (element_study_run(study, id, &refusal)) {
        write_bounds(&study->analyses[id], &arena, out);
        out_str(out, "</div>");
        plot_write(&study->analyses[id], 1, out);
    } else {
        write_remark(out, "bad", arena_printf(&arena, "Not analysed: %s.", first_error(&refusal)));
        out_str(out, "</div>");
    }
    out_str(out, "</article>\n");
    diag_free(&refusal);
    arena_free(&arena);
}

void report_write_elements(const Gates *gates, Out *out) {
    uint32_t count = gates->problem->element_count;
    if (count == 0) {
        return;
    }
    out_str(out, "<section id=\"elements\"><header><h2>Service curves</h2>");
    if (count > MOST_ELEMENTS) {
        out_printf(out, "<p class=\"quiet\">The first %d of %u; tsnc analyze gives them all.</p>",
                   MOST_ELEMENTS, count);
    }
    out_str(out, "</header>\n");
    Arena arena = {0};
    ElementStudy study = {gates->problem, gates,  true,
                          NULL,           &arena, ARENA_ARRAY(&arena, Analysis, count)};
    for (uint32_t i = 0; i < count && i < MOST_ELEMENTS; i++) {
        write_element(&study, i, out);
    }
    arena_free(&arena);
    out_str(out, "</section>");
}
