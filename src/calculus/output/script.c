#include "calculus/output/script.h"

#include "base/embedded.h"
#include "calculus/element/traffic.h"
#include "calculus/output/network_script.h"
#include "calculus/output/python.h"

#include <inttypes.h>

/* The line of the fixed part that the elements replace. */
static const char PLACEHOLDER[] = "ELEMENTS: dict[str, Element] = {}\n";

static void write_bucket(const char *indent, const Arrival *bucket, Out *out) {
    out_printf(out, "%sTokenBucket(depth=%" PRId64 ", rate=%" PRId64 "),\n", indent, bucket->bits,
               bucket->rate);
}

static void write_term(const Arrival *arrival, size_t length, uint32_t group, Out *out) {
    if (length > 1) {
        out_str(out, "            Least([\n");
        for (size_t i = 0; i < length; i++) {
            write_bucket("                ", &arrival[i], out);
        }
        out_str(out, "            ]),\n");
    } else if (arrival->kind == ARRIVAL_TOKEN_BUCKET) {
        write_bucket("            ", arrival, out);
    } else {
        out_printf(out,
                   "            Bursts(size=%" PRId64 ", cycle=%" PRId64 ",\n"
                   "                   offset=%" PRId64,
                   arrival->bits, arrival->cycle, arrival->offset);
        if (group != NONE) {
            out_printf(out, ", group=%u", group);
        }
        out_str(out, "),\n");
    }
}

static void write_arrivals(const ResolvedElement *subject, Out *out) {
    const Element *element = subject->element;
    uint32_t *groups = burst_groups(subject);
    out_str(out, "        arrivals=[\n");
    size_t count = element->feeder ? subject->own_arrival_count : element->arrival_count;
    for (size_t i = 0, length = 0; i < count; i += length) {
        length = arrival_term_length(&element->arrivals[i], count - i);
        write_term(&element->arrivals[i], length, groups[i], out);
    }
    out_str(out, "        ],\n");
    free(groups);
}

static void write_rivals(const Service *service, Out *out) {
    out_str(out, "        rivals=[\n");
    for (const Service *rival = service->rival; rival; rival = rival->rival) {
        out_str(out, "            ([");
        for (size_t i = 0; i < rival->point_count; i++) {
            out_printf(out, "%s(%" PRId64 ", %" PRId64 ")", i ? ",\n              " : "",
                       rival->points[i].time, rival->points[i].bits);
        }
        out_printf(out, "], %" PRId64 "),\n", rival->final_rate);
    }
    out_str(out, "        ],\n");
}

static void write_feeder(const Analysis *analysis, Out *out) {
    out_str(out, "        feeder=");
    python_literal(analysis->subject.element->feeder->name, "               ", out);
    out_str(out, ",\n");
    python_argument("row_burst", subject_row_burst(&analysis->subject), 0, out);
    if (!analysis->row->has_time_variant) {
        out_str(out, "        sweeps_row=False,\n");
    }
}

static void write_element(const Analysis *analysis, Out *out) {
    const ResolvedElement *subject = &analysis->subject;
    const Element *element = subject->element;
    out_str(out, "    ");
    python_literal(element->name, "    ", out);
    out_printf(out, ": Element(\n        cycle=%" PRId64 ",\n        open=[",
               subject->schedule.cycle);
    PairList open = {out, 0};
    for (size_t i = 0; i < subject->schedule.open_count; i++) {
        python_add_pair(&open, subject->schedule.open[i].start, subject->schedule.open[i].end);
    }
    python_end_pairs(&open);
    out_printf(out, "        halt_restart=%s,\n        points=[",
               element->mode == MODE_HALT_RESTART ? "True" : "False");
    PairList points = {out, 0};
    for (size_t i = 0; i < element->service.point_count; i++) {
        python_add_pair(&points, element->service.points[i].time, element->service.points[i].bits);
    }
    python_end_pairs(&points);
    out_printf(out, "        final_rate=%" PRId64 ",\n", element->service.final_rate);
    if (element->service.rival) {
        write_rivals(&element->service, out);
    }
    write_arrivals(subject, out);
    if (analysis->row) {
        write_feeder(analysis, out);
    }
    python_argument("largest_frame", subject->largest_bits, 0, out);
    python_argument("smallest_frame", subject->smallest_bits, 0, out);
    python_argument("deadline", element->deadline, UNLIMITED, out);
    python_argument("buffer", element->buffer_bits, UNLIMITED, out);
    out_str(out, "    ),\n");
}

void script_write(const Analysis *analyses, size_t count, const Network *network, Out *out) {
    const char *fixed = embedded_find("src/calculus/assets/analysis.py")->text;
    const char *rest = python_copy_until(fixed, PLACEHOLDER, out);
    out_str(out, "ELEMENTS: dict[str, Element] = {\n");
    for (size_t i = 0; i < count; i++) {
        write_element(&analyses[i], out);
    }
    out_str(out, "}\n");
    if (network && network->queue_count > 0) {
        python_copy_until(rest, "if __name__", out);
        script_write_network(network, out);
    } else {
        out_str(out, rest);
    }
}
