/* flat.c: writes a Problem in the flat core. The bytes depend only on its meaning: declarations are
 * sorted, and each spells out what differs from the language's own defaults, wherever the spec
 * stated it. */
#include "base/text.h"
#include "lang/draft/draft.h"
#include "lang/name.h"
#include "lang/spec.h"

/* A declaration's attributes; the braces appear with the first. */
typedef struct {
    Out *out;
    bool open;
} Body;

static void begin(Body *body, AttributeId id) {
    out_str(body->out, body->open ? "; " : " { ");
    out_str(body->out, attribute_name(id));
    out_str(body->out, " = ");
    body->open = true;
}

static void put(Body *body, AttributeId id, const char *value) {
    begin(body, id);
    out_str(body->out, value);
}

static void put_unless(Body *body, AttributeId id, Shown (*show)(int64_t), int64_t value,
                       int64_t usual) {
    if (value != usual) {
        put(body, id, show(value).text);
    }
}

static void end(Body *body) {
    out_str(body->out, body->open ? "; }\n" : ";\n");
}

static Shown show_count(int64_t count) {
    return show_decimal(count, 1);
}

static void write_network(const Problem *problem, Out *out) {
    if (problem->tick == 1 && problem->wrap && problem->preamble_bits == ETHERNET_PREAMBLE_BITS &&
        problem->gap_bits == ETHERNET_GAP_BITS) {
        return;
    }
    Body body = {out, false};
    out_str(out, "network");
    put_unless(&body, ATTRIBUTE_TICK, show_time, problem->tick, 1);
    if (!problem->wrap) {
        put(&body, ATTRIBUTE_WRAP, "false");
    }
    put_unless(&body, ATTRIBUTE_PREAMBLE, show_size, problem->preamble_bits,
               ETHERNET_PREAMBLE_BITS);
    put_unless(&body, ATTRIBUTE_GAP, show_size, problem->gap_bits, ETHERNET_GAP_BITS);
    end(&body);
}

static void write_node(const Problem *problem, uint32_t id, Out *out) {
    const Node *node = &problem->nodes[id];
    Body body = {out, false};
    out_printf(out, "%s %s", node->is_bridge ? "bridge" : "host", node->name);
    put_unless(&body, ATTRIBUTE_PROCESSING, show_time, node->processing, 0);
    put_unless(&body, ATTRIBUTE_CUT_THROUGH, show_size, node->cut_through_bits, 0);
    put_unless(&body, ATTRIBUTE_SEND_DELAY, show_time, node->send_delay, 0);
    put_unless(&body, ATTRIBUTE_RECEIVE_DELAY, show_time, node->receive_delay, 0);
    end(&body);
}

static void write_arrow(const Problem *problem, const char *name, NodeId from, const char *arrow,
                        NodeId to, Out *out) {
    if (name) {
        out_str(out, name);
        out_str(out, ": ");
    }
    out_str(out, problem->nodes[from].name);
    out_str(out, arrow);
    out_str(out, problem->nodes[to].name);
}

static void write_string(const char *text, Out *out) {
    out_char(out, '"');
    for (; *text; text++) {
        out_repeat(out, '\\', *text == '"' || *text == '\\');
        out_char(out, *text);
    }
    out_char(out, '"');
}

/* `back` is the opposite link if one statement declares both, and else NULL. */
static void write_link(const Problem *problem, const Link *link, const Link *back, Out *out) {
    Body body = {out, false};
    out_str(out, "link ");
    write_arrow(problem, link->name, link->from, back ? " <-> " : " -> ", link->to, out);
    put_unless(&body, ATTRIBUTE_RATE, show_rate, link->rate, 0);
    put_unless(&body, ATTRIBUTE_PROPAGATION, show_time, link->propagation, 0);
    if (link->metric_limit != UNLIMITED) {
        put(&body, ATTRIBUTE_METRIC_LIMIT,
            show_decimal(link->metric_limit, problem->metric_scale).text);
    }
    put_unless(&body, ATTRIBUTE_MAX_GATE_ENTRIES, show_count, link->max_gate_entries, UNLIMITED);
    if (link->interface) {
        put(&body, ATTRIBUTE_INTERFACE, back ? "[" : "");
        write_string(link->interface, out);
        if (back) {
            out_str(out, ", ");
            write_string(back->interface, out);
            out_char(out, ']');
        }
    }
    end(&body);
}

static void write_flow(const Problem *problem, uint32_t id, Out *out) {
    const Flow *flow = &problem->flows[id];
    Body body = {out, false};
    out_str(out, "flow ");
    write_arrow(problem, flow->name, flow->source, " -> ", flow->destination, out);
    put(&body, ATTRIBUTE_CYCLE, show_time(flow->cycle).text);
    put_unless(&body, ATTRIBUTE_SIZE, show_size, flow->size_bits, 0);
    put_unless(&body, ATTRIBUTE_DURATION, show_time, flow->duration, 0);
    put_unless(&body, ATTRIBUTE_FRAMES, show_count, flow->frames, 1);
    put_unless(&body, ATTRIBUTE_DEADLINE, show_time, flow->deadline, UNLIMITED);
    if (flow->route.count) {
        put(&body, ATTRIBUTE_ROUTE, "[");
        for (uint32_t i = 0; i < flow->route.count; i++) {
            out_str(out, problem->nodes[flow->route.ids[i]].name);
            out_str(out, i + 1 < flow->route.count ? ", " : "]");
        }
    }
    put_unless(&body, ATTRIBUTE_PHASE, show_time, flow->phase, FREE_PHASE);
    if (flow->metric_count) {
        put(&body, ATTRIBUTE_METRIC, flow->metric_count > 1 ? "[" : "");
        for (uint32_t i = 0; i < flow->metric_count; i++) {
            out_str(out, show_decimal(flow->metric[i], problem->metric_scale).text);
            out_str(out, i + 1 < flow->metric_count ? ", " : i > 0 ? "]" : "");
        }
    }
    if (flow->pinned) {
        put(&body, ATTRIBUTE_PINNED, "true");
    }
    put_unless(&body, ATTRIBUTE_MAX_SHIFT, show_time, flow->max_shift, UNLIMITED);
    put_unless(&body, ATTRIBUTE_MAX_AFFECTED, show_count, flow->max_affected, UNLIMITED);
    end(&body);
}

static void write_schedule(const Problem *problem, uint32_t id, Out *out) {
    const Schedule *schedule = &problem->schedules[id];
    Body body = {out, false};
    out_printf(out, "schedule %s", schedule->name);
    put(&body, ATTRIBUTE_CYCLE, show_time(schedule->cycle).text);
    put(&body, ATTRIBUTE_OPEN, "[");
    for (size_t i = 0; i < schedule->open_count; i++) {
        out_printf(out, "%s%s..%s", i ? ", " : "", show_time(schedule->open[i].start).text,
                   show_time(schedule->open[i].end).text);
    }
    out_char(out, ']');
    end(&body);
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

static void write_arrivals(const Element *element, Out *out) {
    size_t count = element->arrival_count;
    Arrival *sorted = MEM_ARRAY(Arrival, count);
    memcpy(sorted, element->arrivals, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, compare_arrivals);
    /* A long chain of `+` would nest too deeply to be read back. */
    bool as_list = count > MAX_DEPTH / 10;
    out_str(out, as_list ? "sum([" : "");
    for (size_t i = 0; i < count; i++) {
        const Arrival *arrival = &sorted[i];
        out_str(out, i == 0 ? "" : as_list ? ", " : " + ");
        if (arrival->kind == ARRIVAL_TOKEN_BUCKET) {
            out_printf(out, "token_bucket(%s, %s)", show_size(arrival->bits).text,
                       show_rate(arrival->rate).text);
        } else {
            out_printf(out, "bursts(%s, %s, %s)", show_size(arrival->bits).text,
                       show_time(arrival->cycle).text, show_time(arrival->offset).text);
        }
    }
    out_str(out, as_list ? "])" : "");
    free(sorted);
}

static void write_element(const Problem *problem, uint32_t id, Out *out) {
    const Element *element = &problem->elements[id];
    Body body = {out, false};
    out_printf(out, "element %s", element->name);
    if (element->port == NONE) {
        put(&body, ATTRIBUTE_SCHEDULE, problem->schedules[element->schedule].name);
    } else {
        const Link *link = &problem->links[element->port];
        begin(&body, ATTRIBUTE_PORT);
        write_arrow(problem, link->name, link->from, " -> ", link->to, out);
    }
    put_unless(&body, ATTRIBUTE_GUARD, show_size, element->guard_bits, 0);
    put_unless(&body, ATTRIBUTE_GUARD, show_time, element->guard_time, 0);
    if (element->mode == MODE_HALT_RESTART) {
        put(&body, ATTRIBUTE_MODE, "halt_restart");
    }
    begin(&body, ATTRIBUTE_SERVICE);
    write_service(element->service, out);
    begin(&body, ATTRIBUTE_ARRIVAL);
    write_arrivals(element, out);
    put_unless(&body, ATTRIBUTE_DEADLINE, show_time, element->deadline, UNLIMITED);
    put_unless(&body, ATTRIBUTE_BUFFER, show_size, element->buffer_bits, UNLIMITED);
    end(&body);
}

/* A declaration and the names that it is sorted by. */
typedef struct {
    const char *names[3]; /* the later ones may be NULL */
    uint32_t id;
    bool backwards; /* a link whose `from` is its second name */
} Entry;

static int compare_names(const Entry *a, const Entry *b) {
    int order = 0;
    for (size_t i = 0; i < COUNT_OF(a->names) && order == 0; i++) {
        order = name_compare(a->names[i] ? a->names[i] : "", b->names[i] ? b->names[i] : "");
    }
    return order;
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    int order = compare_names(a, b);
    return order ? order : COMPARE(a->backwards, b->backwards);
}

/* `items` are `count` structs of `size` bytes that each start with their name. */
static void write_sorted(const Problem *problem, const void *items, uint32_t count, size_t size,
                         void (*write)(const Problem *, uint32_t, Out *), Out *out) {
    Entry *entries = MEM_ARRAY(Entry, count);
    for (uint32_t id = 0; id < count; id++) {
        memcpy(&entries[id].names[0], (const char *)items + id * size, sizeof(const char *));
        entries[id].id = id;
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    for (uint32_t i = 0; i < count; i++) {
        write(problem, entries[i].id, out);
    }
    free(entries);
}

_Static_assert(offsetof(Node, name) == 0 && offsetof(Flow, name) == 0 &&
                   offsetof(Schedule, name) == 0 && offsetof(Element, name) == 0,
               "write_sorted reads the name from the start of each");

static bool are_alike(const Link *a, const Link *b) {
    return a->rate == b->rate && a->propagation == b->propagation &&
           a->metric_limit == b->metric_limit && a->max_gate_entries == b->max_gate_entries &&
           !a->interface == !b->interface;
}

static void write_links(const Problem *problem, Out *out) {
    uint32_t count = problem->link_count;
    Entry *entries = MEM_ARRAY(Entry, count);
    for (LinkId id = 0; id < count; id++) {
        const Link *link = &problem->links[id];
        const char *from = problem->nodes[link->from].name;
        const char *to = problem->nodes[link->to].name;
        bool backwards = name_compare(from, to) > 0;
        entries[id] =
            (Entry){{backwards ? to : from, backwards ? from : to, link->name}, id, backwards};
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    for (uint32_t i = 0; i < count; i++) {
        const Link *link = &problem->links[entries[i].id];
        bool paired = i + 1 < count && compare_names(&entries[i], &entries[i + 1]) == 0 &&
                      are_alike(link, &problem->links[entries[i + 1].id]);
        write_link(problem, link, paired ? &problem->links[entries[++i].id] : NULL, out);
    }
    free(entries);
}

void spec_write_flat(const Problem *problem, Out *out) {
    write_network(problem, out);
    write_sorted(problem, problem->nodes, problem->node_count, sizeof(Node), write_node, out);
    write_links(problem, out);
    write_sorted(problem, problem->flows, problem->flow_count, sizeof(Flow), write_flow, out);
    write_sorted(problem, problem->schedules, problem->schedule_count, sizeof(Schedule),
                 write_schedule, out);
    write_sorted(problem, problem->elements, problem->element_count, sizeof(Element), write_element,
                 out);
    if (problem->objective != OBJECTIVE_NONE) {
        out_printf(out, "minimize %s;\n", objective_name(problem->objective));
    }
}
