/* write.c: the plan file, streamed. Hops are nearly all of it, so the text that opens a hop is
 * made once for each link. */
#include "plan/plan.h"

#include "base/text.h"

typedef struct {
    size_t start; /* in Writer.openings */
    size_t length;
} Piece;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    Out *out;
    Out openings;
    Piece *opening_of; /* by link; empty until first used */
} Writer;

/* `before` holds the key and its punctuation. */
static inline void write_number(Out *out, const char *before, int64_t value) {
    out_str(out, before);
    out_int(out, value);
}

static void write_text(Out *out, const char *before, const char *text) {
    out_str(out, before);
    out_json_string(out, text);
}

static void write_link(const Writer *writer, Out *out, const char *before, LinkId link) {
    LinkNames names = plan_link_names(writer->problem, writer->plan, link);
    out_str(out, before);
    write_text(out, "{\"from\": ", names.from);
    write_text(out, ", \"to\": ", names.to);
    if (names.name) {
        write_text(out, ", \"link\": ", names.name);
    }
}

static Piece render_opening(Writer *writer, LinkId link) {
    Out *text = &writer->openings;
    size_t start = text->used;
    write_link(writer, text, "\n      ", link);
    out_str(text, ", \"start_ns\": ");
    return (Piece){start, text->used - start};
}

static void write_marks(Out *out, const PlanFlow *flow, uint32_t index) {
    if (flow->hops[index].copy) {
        write_number(out, ", \"copy\": ", flow->hops[index].copy);
    }
    if (flow->hops[index].waits) {
        write_number(out, ", \"waits\": true, \"ready_after_ns\": ", flow->ready_after[index]);
    }
}

static void write_hops(Writer *writer, const PlanFlow *flow) {
    Out *out = writer->out;
    char closing[48] = ""; /* made again only when the length changes, which is seldom */
    size_t closing_length = 0;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const PlanHop *hop = &flow->hops[i];
        Piece *opening = &writer->opening_of[hop->link];
        if (opening->length == 0) {
            *opening = render_opening(writer, hop->link);
        }
        out_bytes(out, writer->openings.data + opening->start, opening->length);
        out_int(out, hop->start);
        write_marks(out, flow, i);
        char *end = out_reserve(out, 2 * sizeof closing);
        if (i == 0 || hop->length != hop[-1].length) {
            write_number(out, ", \"length_ns\": ", hop->length);
            out_str(out, "},");
            closing_length = (size_t)(out->data + out->used - end);
            memcpy(closing, end, closing_length);
        } else {
            memcpy(end, closing, sizeof closing);
            out->used += closing_length;
        }
    }
    out->used -= flow->hop_count > 0; /* the last comma, which is still in the buffer */
}

static void write_identity(const Writer *writer, const PlanFlow *flow) {
    Out *out = writer->out;
    write_text(out, "\n    {\"name\": ", flow->name);
    if (writer->plan->version == 1) {
        return;
    }
    write_number(out, ", \"priority\": ", flow->priority);
    if (flow->mac) {
        for (int shift = 40; shift >= 0; shift -= 8) {
            out_printf(out, "%s%02x", shift == 40 ? ", \"mac\": \"" : ":",
                       (unsigned)(flow->mac >> shift & 0xff));
        }
        out_char(out, '"');
    }
    if (flow->vlan) {
        write_number(out, ", \"vlan\": ", flow->vlan);
    }
}

static void write_listeners(Out *out, const PlanFlow *flow) {
    out_str(out, ", \"listeners\": [");
    for (uint32_t i = 0; i < flow->listener_count; i++) {
        const PlanListener *listener = &flow->listeners[i];
        write_text(out, "\n      {\"node\": ", listener->name);
        write_number(out, ", \"latency_ns\": ", listener->latency);
        write_number(out, ", \"jitter_ns\": ", listener->jitter);
        if (listener->is_moved) {
            write_number(out, ", \"shift_ns\": ", listener->shift);
        }
        out_str(out, i + 1 < flow->listener_count ? "}," : "}]");
    }
}

static void write_flow(Writer *writer, const PlanFlow *flow) {
    Out *out = writer->out;
    write_identity(writer, flow);
    write_number(out, ", \"cycle_ns\": ", flow->cycle);
    if (flow->size_bits) {
        write_number(out, ", \"size_bit\": ", flow->size_bits);
    }
    if (flow->min_size_bits) {
        write_number(out, ", \"min_size_bit\": ", flow->min_size_bits);
    }
    if (flow->duration) {
        write_number(out, ", \"duration_ns\": ", flow->duration);
    }
    if (flow->frames) {
        write_number(out, ", \"frames\": ", flow->frames);
    }
    write_number(out, ", \"latency_ns\": ", flow->latency);
    if (writer->plan->version > 1) {
        write_number(out, ", \"jitter_ns\": ", flow->jitter);
    }
    if (flow->is_new) {
        write_number(out, ", \"start_delay_ns\": ", flow->start_delay);
    }
    if (flow->is_moved) {
        write_number(out, ", \"shift_ns\": ", flow->shift);
        write_number(out, ", \"frames_affected\": ", flow->frames_affected);
    }
    if (flow->listener_count > 0) {
        write_listeners(out, flow);
    }
    out_str(out, ", \"hops\": [");
    write_hops(writer, flow);
    out_str(out, "]}");
}

static void write_unscheduled(Writer *writer, const PlanFlow *flow) {
    Out *out = writer->out;
    write_identity(writer, flow);
    out_str(out, ", \"hops\": [");
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        write_link(writer, out, i ? ",\n      " : "\n      ", flow->hops[i].link);
        write_marks(out, flow, i);
        out_char(out, '}');
    }
    out_str(out, "]}");
}

static void write_shapers(const Writer *writer, const PlanShapers *shapers) {
    write_link(writer, writer->out, "\n    ", shapers->link);
    for (size_t i = 0; i < PRIORITY_COUNT; i++) {
        write_number(writer->out, i ? ", " : ", \"idle_slopes_bps\": [", shapers->idle_slopes[i]);
    }
    out_str(writer->out, "]}");
}

static void end_item(Out *out, uint32_t index, uint32_t count) {
    out_str(out, index + 1 < count ? "," : "\n  ");
}

static void write_utility(const Problem *problem, const Plan *plan, Out *out) {
    int64_t value = plan->states_utility ? plan->stated_utility : plan_utility(problem, plan);
    out_printf(out, ",\n  \"utility\": {\"value\": %s",
               show_decimal(value, problem->utility_scale).text);
    if (plan->utility_bound) {
        out_printf(out, ", \"upper_bound\": %s",
                   show_decimal(plan->utility_bound, problem->utility_scale).text);
    }
    out_char(out, '}');
}

static void write_header(const Problem *problem, const Plan *plan, Out *out) {
    write_number(out, "{\n  \"format\": \"tsnc-plan\", \"version\": ", plan->version);
    write_text(out, ", \"status\": ", plan_status_name(plan->status));
    write_number(out, ", \"tick_ns\": ", plan->tick);
    if (plan->version > 1) {
        write_number(out, ", \"sync_error_ns\": ", plan->sync_error);
    }
    if (plan->activation_period) {
        write_number(out, ",\n  \"activation_period_ns\": ", plan->activation_period);
    }
    if (plan->objective != OBJECTIVE_NONE) {
        int64_t scale = objective_scale(problem);
        write_text(out, ",\n  \"objective\": {\"name\": ", objective_name(plan->objective));
        out_printf(out, ", \"value\": %s, \"lower_bound\": %s}",
                   show_decimal(plan->objective_value, scale).text,
                   show_decimal(plan->lower_bound, scale).text);
    }
    if (plan_shows_utility(plan)) {
        write_utility(problem, plan, out);
    }
}

void plan_write_json(const Problem *problem, const Plan *plan, Out *out) {
    Writer writer = {problem, plan, out, out_to_memory(),
                     MEM_ARRAY(Piece, (size_t)problem->link_count + plan->unknown_link_count)};
    write_header(problem, plan, out);
    out_str(out, ",\n  \"flows\": [");
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        write_flow(&writer, &plan->flows[i]);
        end_item(out, i, plan->flow_count);
    }
    out_str(out, plan->version > 1 ? "],\n  \"unscheduled\": [" : "");
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        write_unscheduled(&writer, &plan->unscheduled[i]);
        end_item(out, i, plan->unscheduled_count);
    }
    out_str(out, plan->shaper_count > 0 ? "],\n  \"shapers\": [" : "");
    for (uint32_t i = 0; i < plan->shaper_count; i++) {
        write_shapers(&writer, &plan->shapers[i]);
        end_item(out, i, plan->shaper_count);
    }
    out_str(out, "],\n  \"rejected\": [");
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        write_text(out, "\n    {\"name\": ", plan->rejected[i].name);
        write_text(out, ", \"reason\": ", plan->rejected[i].reason);
        out_char(out, '}');
        end_item(out, i, plan->rejected_count);
    }
    out_str(out, "]\n}\n");
    out_discard(&writer.openings);
    free(writer.opening_of);
}
