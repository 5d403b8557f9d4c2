/* link.c: a link in the flat core. */
#include "lang/flat/flat.h"

static void put_shapers(Body *body, const Link *link) {
    if (link->credit_shaped) {
        body_put_priorities(body, ATTRIBUTE_CREDIT_SHAPED, link->credit_shaped);
    }
    if (link->asynchronous_shaped) {
        body_put_priorities(body, ATTRIBUTE_ASYNCHRONOUS_SHAPED, link->asynchronous_shaped);
    }
    if (!link->idle_slopes) {
        return;
    }
    body_put(body, ATTRIBUTE_IDLE_SLOPE, "[");
    for (PrioritySet left = link->credit_shaped; left;) {
        Priority priority = priority_highest(left);
        int64_t slope = link->idle_slopes[priority];
        left ^= (PrioritySet)(1U << priority);
        Shown shown = show_rate(slope);
        out_printf(body->out, "%s%s", slope ? shown.text : "none", left ? ", " : "]");
    }
}

static void put_port(Body *body, const Problem *problem, const Link *link) {
    body_put_unless(body, ATTRIBUTE_MAX_GATE_OPENINGS, show_count, link->max_gate_openings,
                    UNLIMITED);
    body_put_unless(body, ATTRIBUTE_MAX_GATE_CYCLE, show_time, link->max_gate_cycle, UNLIMITED);
    body_put_unless(body, ATTRIBUTE_MAX_GATE_INTERVAL, show_time, link->max_gate_interval, 0);
    body_put_unless(body, ATTRIBUTE_MIN_GATE_OPENING, show_time, link->min_gate_opening, 0);
    body_put_unless(body, ATTRIBUTE_GATE_STEP, show_time, link->gate_step, 1);
    if (link->staggered_gates) {
        body_put(body, ATTRIBUTE_STAGGERED_GATES, "true");
    }
    body_put_unless(body, ATTRIBUTE_MARGIN, show_time, link->margin, 0);
    body_put_unless(body, ATTRIBUTE_QUEUES, show_count, link->queues, PRIORITY_COUNT);
    body_put_choice(body, ATTRIBUTE_PORT_MODE, link->mode);
    body_put_choice(body, ATTRIBUTE_DEVICE, link->device);
    body_put_unless(body, ATTRIBUTE_FREE_GAP, show_time, link->free_gap, 0);
    if (link->preemption) {
        body_put(body, ATTRIBUTE_PREEMPTION, "true");
    }
    if (link->express) {
        body_put_priorities(body, ATTRIBUTE_EXPRESS, link->express);
    }
    if (link->best_effort_bits == 0) {
        body_put(body, ATTRIBUTE_BEST_EFFORT_FRAME, "none");
    } else {
        body_put_unless(body, ATTRIBUTE_BEST_EFFORT_FRAME, show_size, link->best_effort_bits,
                        ETHERNET_FRAME_BITS);
    }
    put_shapers(body, link);
    if (link->schedule != NONE) {
        body_put(body, ATTRIBUTE_SCHEDULE, problem->schedules[link->schedule].name);
    }
}

void flat_write_link(const Problem *problem, const Link *link, const Link *back, Out *out) {
    Body body = {out, false};
    out_str(out, "link ");
    flat_write_arrow(problem, link->name, link->from, back ? " <-> " : " -> ", link->to, out);
    body_put_unless(&body, ATTRIBUTE_RATE, show_rate, link->rate, 0);
    body_put_unless(&body, ATTRIBUTE_PROPAGATION, show_time, link->propagation, 0);
    if (link->metric_limit != UNLIMITED) {
        body_put(&body, ATTRIBUTE_METRIC_LIMIT,
                 show_decimal(link->metric_limit, problem->metric_scale).text);
    }
    body_put_unless(&body, ATTRIBUTE_MAX_GATE_ENTRIES, show_count, link->max_gate_entries,
                    UNLIMITED);
    put_port(&body, problem, link);
    if (link->interface) {
        body_put(&body, ATTRIBUTE_INTERFACE, back ? "[" : "");
        flat_write_string(link->interface, out);
        if (back) {
            out_str(out, ", ");
            flat_write_string(back->interface, out);
            out_char(out, ']');
        }
    }
    body_end(&body);
}

static int64_t slope_of(const Link *link, unsigned priority) {
    return link->idle_slopes ? link->idle_slopes[priority] : 0;
}

bool flat_links_are_alike(const Link *a, const Link *b) {
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (slope_of(a, priority) != slope_of(b, priority)) {
            return false;
        }
    }
    return a->rate == b->rate && a->propagation == b->propagation &&
           a->metric_limit == b->metric_limit && a->max_gate_entries == b->max_gate_entries &&
           a->max_gate_openings == b->max_gate_openings && a->max_gate_cycle == b->max_gate_cycle &&
           a->max_gate_interval == b->max_gate_interval &&
           a->min_gate_opening == b->min_gate_opening && a->staggered_gates == b->staggered_gates &&
           a->device == b->device && a->gate_step == b->gate_step && a->margin == b->margin &&
           a->queues == b->queues && a->mode == b->mode && a->free_gap == b->free_gap &&
           a->preemption == b->preemption && a->best_effort_bits == b->best_effort_bits &&
           a->credit_shaped == b->credit_shaped &&
           a->asynchronous_shaped == b->asynchronous_shaped && a->express == b->express &&
           a->schedule == b->schedule && !a->interface == !b->interface;
}
