/* element.c: schedules and elements in the flat core. */
#include "lang/flat/flat.h"
#include "lang/limits.h"

void flat_write_schedule(const Problem *problem, uint32_t id, Out *out) {
    const Schedule *schedule = &problem->schedules[id];
    Body body = {out, false};
    out_printf(out, "schedule %s", schedule->name);
    body_put(&body, ATTRIBUTE_CYCLE, show_time(schedule->cycle).text);
    body_put(&body, ATTRIBUTE_OPEN, "[");
    for (size_t i = 0; i < schedule->open_count; i++) {
        out_printf(out, "%s%s..%s", i ? ", " : "", show_time(schedule->open[i].start).text,
                   show_time(schedule->open[i].end).text);
    }
    out_char(out, ']');
    body_end(&body);
}

static void write_shaper(Service service, Out *out) {
    out_printf(out, "cbs(%s", show_rate(service.final_rate).text);
    if (service.line_rate) {
        out_printf(out, ", %s", show_rate(service.line_rate).text);
    }
    if (service.lower_bits != UNLIMITED) {
        out_printf(out, ", %s", show_size(service.lower_bits).text);
    }
    out_char(out, ')');
}

static void write_plain_service(Service service, Out *out) {
    Shown rate = show_rate(service.final_rate);
    if (service.is_shaper) {
        write_shaper(service, out);
    } else if (service.point_count == 0) {
        out_printf(out, "constant_rate(%s)", rate.text);
    } else if (service.point_count == 1 && service.points[0].bits == 0) {
        out_printf(out, "rate_latency(%s, %s)", rate.text, show_time(service.points[0].time).text);
    } else {
        for (size_t i = 0; i < service.point_count; i++) {
            out_printf(out, "%s[%s, %s]", i ? ", " : "piecewise([",
                       show_time(service.points[i].time).text,
                       show_size(service.points[i].bits).text);
        }
        out_printf(out, "], %s)", rate.text);
    }
}

static void write_service(const Service *service, Out *out) {
    out_str(out, service->rival ? "max(" : "");
    for (const Service *part = service; part; part = part->rival) {
        write_plain_service(*part, out);
        out_str(out, part->rival ? ", " : "");
    }
    out_str(out, service->rival ? ")" : "");
}

/* One arrival, or a minimum of buckets. */
typedef struct {
    const Arrival *first;
    size_t length;
} Term;

static int compare_terms(const void *left, const void *right) {
    const Arrival *a = ((const Term *)left)->first;
    const Arrival *b = ((const Term *)right)->first;
    const int orders[] = {COMPARE(a->kind, b->kind), COMPARE(a->cycle, b->cycle),
                          COMPARE(a->offset, b->offset), COMPARE(a->rate, b->rate),
                          COMPARE(a->bits, b->bits)};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (orders[i]) {
            return orders[i];
        }
    }
    return COMPARE(a, b);
}

void flat_write_arrival(const Arrival *arrival, Out *out) {
    if (arrival->kind != ARRIVAL_BURSTS) {
        out_printf(out, "token_bucket(%s, %s)", show_size(arrival->bits).text,
                   show_rate(arrival->rate).text);
    } else {
        out_printf(out, "bursts(%s, %s, %s)", show_size(arrival->bits).text,
                   show_time(arrival->cycle).text, show_time(arrival->offset).text);
    }
}

static void write_term(Term term, Out *out) {
    out_str(out, term.length > 1 ? "min(" : "");
    for (size_t i = 0; i < term.length; i++) {
        out_str(out, i ? ", " : "");
        flat_write_arrival(&term.first[i], out);
    }
    out_str(out, term.length > 1 ? ")" : "");
}

static void write_arrivals(const Element *element, Out *out) {
    Term *sorted = MEM_ARRAY(Term, element->arrival_count);
    size_t count = 0;
    for (size_t i = 0; i < element->arrival_count; i += sorted[count++].length) {
        const Arrival *first = &element->arrivals[i];
        sorted[count] = (Term){first, arrival_term_length(first, element->arrival_count - i)};
    }
    qsort(sorted, count, sizeof *sorted, compare_terms);
    /* A long chain of `+` would nest too deeply to be read back. */
    bool as_list = count > MAX_DEPTH / 10;
    const char *separator = as_list ? ", " : " + ";
    out_str(out, as_list ? "sum([" : "");
    for (size_t i = 0; i < count; i++) {
        out_str(out, i == 0 ? "" : separator);
        write_term(sorted[i], out);
    }
    out_str(out, as_list ? "])" : "");
    free(sorted);
}

void flat_write_element(const Problem *problem, uint32_t id, Out *out) {
    const Element *element = &problem->elements[id];
    Body body = {out, false};
    out_printf(out, "element %s", element->name);
    if (element->schedule != NONE) {
        body_put(&body, ATTRIBUTE_SCHEDULE, problem->schedules[element->schedule].name);
    } else if (element->port != NONE) {
        const Link *link = &problem->links[element->port];
        body_begin(&body, ATTRIBUTE_PORT);
        flat_write_arrow(problem, link->name, link->from, " -> ", link->to, out);
    }
    body_put_unless(&body, ATTRIBUTE_GUARD, show_size, element->guard_bits, 0);
    body_put_unless(&body, ATTRIBUTE_GUARD, show_time, element->guard_time, 0);
    if (element_has_gate(element)) {
        body_put_choice(&body, ATTRIBUTE_MODE, element->mode);
    } else if (element->mode == MODE_BLOCKING) {
        body_put(&body, ATTRIBUTE_MODE, attribute_table[ATTRIBUTE_MODE].words[MODE_BLOCKING]);
    }
    body_begin(&body, ATTRIBUTE_SERVICE);
    write_service(&element->service, out);
    body_begin(&body, ATTRIBUTE_ARRIVAL);
    if (element->feeder) {
        out_str(out, element->feeder->name);
    } else {
        write_arrivals(element, out);
    }
    body_put_unless(&body, ATTRIBUTE_SIZE, show_size, element->size_bits, 0);
    body_put_unless(&body, ATTRIBUTE_MIN_SIZE, show_size, element->min_size_bits,
                    element->size_bits);
    body_put_unless(&body, ATTRIBUTE_DEADLINE, show_time, element->deadline, UNLIMITED);
    body_put_unless(&body, ATTRIBUTE_BUFFER, show_size, element->buffer_bits, UNLIMITED);
    body_end(&body);
}
