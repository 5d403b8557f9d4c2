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

static void write_service(Service service, Out *out) {
    Shown rate = show_rate(service.final_rate);
    if (service.point_count == 0) {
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

static int compare_arrivals(const void *left, const void *right) {
    const Arrival *a = left;
    const Arrival *b = right;
    const int orders[] = {COMPARE(a->kind, b->kind), COMPARE(a->cycle, b->cycle),
                          COMPARE(a->offset, b->offset), COMPARE(a->rate, b->rate)};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (orders[i]) {
            return orders[i];
        }
    }
    return COMPARE(a->bits, b->bits);
}

void flat_write_arrival(const Arrival *arrival, Out *out) {
    if (arrival->kind == ARRIVAL_TOKEN_BUCKET) {
        out_printf(out, "token_bucket(%s, %s)", show_size(arrival->bits).text,
                   show_rate(arrival->rate).text);
    } else {
        out_printf(out, "bursts(%s, %s, %s)", show_size(arrival->bits).text,
                   show_time(arrival->cycle).text, show_time(arrival->offset).text);
    }
}

static void write_arrivals(const Element *element, Out *out) {
    size_t count = element->arrival_count;
    Arrival *sorted = MEM_ARRAY(Arrival, count);
    memcpy(sorted, element->arrivals, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, compare_arrivals);
    /* A long chain of `+` would nest too deeply to be read back. */
    bool as_list = count > MAX_DEPTH / 10;
    const char *separator = as_list ? ", " : " + ";
    out_str(out, as_list ? "sum([" : "");
    for (size_t i = 0; i < count; i++) {
        out_str(out, i == 0 ? "" : separator);
        flat_write_arrival(&sorted[i], out);
    }
    out_str(out, as_list ? "])" : "");
    free(sorted);
}

void flat_write_element(const Problem *problem, uint32_t id, Out *out) {
    const Element *element = &problem->elements[id];
    Body body = {out, false};
    out_printf(out, "element %s", element->name);
    if (element->port == NONE) {
        body_put(&body, ATTRIBUTE_SCHEDULE, problem->schedules[element->schedule].name);
    } else {
        const Link *link = &problem->links[element->port];
        body_begin(&body, ATTRIBUTE_PORT);
        flat_write_arrow(problem, link->name, link->from, " -> ", link->to, out);
    }
    body_put_unless(&body, ATTRIBUTE_GUARD, show_size, element->guard_bits, 0);
    body_put_unless(&body, ATTRIBUTE_GUARD, show_time, element->guard_time, 0);
    body_put_choice(&body, ATTRIBUTE_MODE, element->mode);
    body_begin(&body, ATTRIBUTE_SERVICE);
    write_service(element->service, out);
    body_begin(&body, ATTRIBUTE_ARRIVAL);
    write_arrivals(element, out);
    body_put_unless(&body, ATTRIBUTE_DEADLINE, show_time, element->deadline, UNLIMITED);
    body_put_unless(&body, ATTRIBUTE_BUFFER, show_size, element->buffer_bits, UNLIMITED);
    body_end(&body);
}
