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

static Piece render_opening(Writer *writer, LinkId link) {
    Out *text = &writer->openings;
    size_t start = text->used;
    LinkNames names = plan_link_names(writer->problem, writer->plan, link);
    write_text(text, "\n      {\"from\": ", names.from);
    write_text(text, ", \"to\": ", names.to);
    if (names.name) {
        write_text(text, ", \"link\": ", names.name);
    }
    out_str(text, ", \"start_ns\": ");
    return (Piece){start, text->used - start};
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

static void write_flow(Writer *writer, const PlanFlow *flow) {
    Out *out = writer->out;
    write_text(out, "\n    {\"name\": ", flow->name);
    write_number(out, ", \"cycle_ns\": ", flow->cycle);
    if (flow->size_bits) {
        write_number(out, ", \"size_bit\": ", flow->size_bits);
    }
    if (flow->duration) {
        write_number(out, ", \"duration_ns\": ", flow->duration);
    }
    if (flow->frames) {
        write_number(out, ", \"frames\": ", flow->frames);
    }
    write_number(out, ", \"latency_ns\": ", flow->latency);
    if (flow->is_new) {
        write_number(out, ", \"start_delay_ns\": ", flow->start_delay);
    }
    if (flow->is_moved) {
        write_number(out, ", \"shift_ns\": ", flow->shift);
        write_number(out, ", \"frames_affected\": ", flow->frames_affected);
    }
    out_str(out, ", \"hops\": [");
    write_hops(writer, flow);
    out_str(out, "]}");
}

static void write_header(const Problem *problem, const Plan *plan, Out *out) {
    write_text(out, "{\n  \"format\": \"tsnc-plan\", \"version\": 1, \"status\": ",
               plan_status_name(plan->status));
    write_number(out, ", \"tick_ns\": ", plan->tick);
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
}

void plan_write_json(const Problem *problem, const Plan *plan, Out *out) {
    Writer writer = {problem, plan, out, out_to_memory(),
                     MEM_ARRAY(Piece, (size_t)problem->link_count + plan->unknown_link_count)};
    write_header(problem, plan, out);
    out_str(out, ",\n  \"flows\": [");
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        write_flow(&writer, &plan->flows[i]);
        out_str(out, i + 1 < plan->flow_count ? "," : "\n  ");
    }
    out_str(out, "],\n  \"rejected\": [");
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        write_text(out, "\n    {\"name\": ", plan->rejected[i].name);
        write_text(out, ", \"reason\": ", plan->rejected[i].reason);
        out_str(out, i + 1 < plan->rejected_count ? "}," : "}\n  ");
    }
    out_str(out, "]\n}\n");
    out_discard(&writer.openings);
    free(writer.opening_of);
}
