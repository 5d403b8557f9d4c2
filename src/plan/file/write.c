/* write.c: the plan file, streamed. Hops are nearly all of it, so the members that name a link are
 * written out once for each link, and then copied. */
#include "plan/plan.h"

#include "base/json.h"
#include "base/parallel.h"
#include "base/text.h"
#include "plan/file/ties.h"
#include "plan/identity.h"

enum { FLOWS_AT_A_TIME = 512 }; /* for each thread */

typedef struct {
    size_t start; /* in PlanWriter.link_texts */
    size_t length;
} LinkText;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    JsonWriter json;
    Out link_texts;
    LinkText *text_of; /* by link; empty until first used */
} PlanWriter;

static void put_unless_zero(JsonWriter *json, const char *key, int64_t value) {
    if (value) {
        json_put_int(json, key, value);
    }
}

static LinkText render_link(PlanWriter *writer, LinkId link) {
    LinkNames names = plan_link_names(writer->problem, writer->plan, link);
    JsonWriter json = json_begin(&writer->link_texts, JSON_ROW);
    size_t start = writer->link_texts.used;
    json_put_text(&json, "from", names.from);
    json_put_text(&json, "to", names.to);
    if (names.name) {
        json_put_text(&json, "link", names.name);
    }
    return (LinkText){start, writer->link_texts.used - start};
}

/* Opens an object with the link's names. */
static void open_link(PlanWriter *writer, LinkId link) {
    LinkText *text = &writer->text_of[link];
    if (text->length == 0) {
        *text = render_link(writer, link);
    }
    json_open_object(&writer->json, NULL, JSON_ROW);
    out_bytes(json_put(&writer->json, NULL), writer->link_texts.data + text->start, text->length);
}

/* The lists by which a hop gives the windows of all instances. */
static void write_windows(JsonWriter *json, const PlanFlow *flow, uint32_t first) {
    uint32_t total = plan_window_count(flow);
    bool lengths_differ = false;
    bool some_wait = false;
    json_open_array(json, "starts_ns", JSON_ROW);
    for (uint32_t i = first; i < total; i += flow->hop_count) {
        json_put_int(json, NULL, flow->hops[i].start);
        lengths_differ |= flow->hops[i].length != flow->hops[first].length;
        some_wait |= flow->hops[i].waits;
    }
    json_close(json);
    if (lengths_differ) {
        json_open_array(json, "lengths_ns", JSON_ROW);
        for (uint32_t i = first; i < total; i += flow->hop_count) {
            json_put_int(json, NULL, flow->hops[i].length);
        }
        json_close(json);
    }
    if (some_wait) {
        json_open_array(json, "ready_afters_ns", JSON_ROW);
        for (uint32_t i = first; i < total; i += flow->hop_count) {
            json_put_limit(json, NULL, flow->hops[i].waits ? flow->ready_after[i] : UNLIMITED);
        }
        json_close(json);
    }
}

static void write_hops(PlanWriter *writer, const PlanFlow *flow, bool has_windows) {
    JsonWriter *json = &writer->json;
    json_open_array(json, "hops", JSON_HANGING);
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const PlanHop *hop = &flow->hops[i];
        open_link(writer, hop->link);
        if (has_windows) {
            json_put_int(json, "start_ns", hop->start);
        }
        put_unless_zero(json, "copy", hop->copy);
        if (hop->waits) {
            json_put_flag(json, "waits", true);
            json_put_int(json, "ready_after_ns", flow->ready_after[i]);
        }
        if (has_windows) {
            json_put_int(json, "length_ns", hop->length);
        }
        if (flow->period) {
            write_windows(json, flow, i);
        }
        json_close(json);
    }
    json_close(json);
}

static void write_identity(JsonWriter *json, const PlanFlow *flow) {
    json_put_int(json, "priority", flow->priority);
    if (flow->mac) {
        json_put_text(json, "mac", show_mac(flow->mac, ':').text);
    }
    if (identity_has_vlan(flow)) {
        json_put_int(json, "vlan", flow->vlan);
    }
    if (flow->vlans) {
        json_open_array(json, "vlans", JSON_ROW);
        for (uint32_t copy = 0, copies = identity_copies(flow); copy < copies; copy++) {
            json_put_int(json, NULL, flow->vlans[copy]);
        }
        json_close(json);
    }
}

static void write_listeners(JsonWriter *json, const PlanFlow *flow) {
    json_open_array(json, "listeners", JSON_HANGING);
    for (uint32_t i = 0; i < flow->listener_count; i++) {
        const PlanListener *listener = &flow->listeners[i];
        json_open_object(json, NULL, JSON_ROW);
        json_put_text(json, "node", listener->name);
        json_put_int(json, "latency_ns", listener->latency);
        json_put_int(json, "jitter_ns", listener->jitter);
        if (listener->is_moved) {
            json_put_int(json, "shift_ns", listener->shift);
        }
        json_close(json);
    }
    json_close(json);
}

static void write_timing(PlanWriter *writer, const PlanFlow *flow) {
    JsonWriter *json = &writer->json;
    json_put_int(json, "cycle_ns", flow->cycle);
    if (flow->period) {
        json_put_int(json, "period_ns", flow->period->length);
        json_put_int(json, "phase_ns", flow->period->phase);
        json_put_int(json, "messages", flow->period->messages);
    }
    put_unless_zero(json, "size_bit", flow->size_bits);
    put_unless_zero(json, "last_size_bit", flow->last_size_bits);
    put_unless_zero(json, "min_size_bit", flow->min_size_bits);
    put_unless_zero(json, "duration_ns", flow->duration);
    put_unless_zero(json, "frames", flow->frames);
    json_put_int(json, "latency_ns", flow->latency);
    if (writer->plan->version > 1) {
        json_put_int(json, "jitter_ns", flow->jitter);
    }
    if (flow->is_new) {
        json_put_int(json, "start_delay_ns", flow->start_delay);
    }
    if (flow->is_moved) {
        json_put_int(json, "shift_ns", flow->shift);
        json_put_int(json, "frames_affected", flow->frames_affected);
    }
    if (flow->listener_count > 0) {
        write_listeners(json, flow);
    }
}

static PlanWriter writer_new(const Problem *problem, const Plan *plan, JsonWriter json) {
    return (PlanWriter){
        problem, plan, json, out_to_memory(),
        MEM_ARRAY(LinkText, (size_t)problem->link_count + plan->unknown_link_count)};
}

static void writer_free(PlanWriter *writer) {
    out_discard(&writer->link_texts);
    free(writer->text_of);
}

static void write_flow(PlanWriter *writer, const PlanFlow *flow, bool has_windows) {
    JsonWriter *json = &writer->json;
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", flow->name);
    if (writer->plan->version > 1) {
        write_identity(json, flow);
    }
    if (has_windows) {
        write_timing(writer, flow);
    }
    write_hops(writer, flow, has_windows);
    json_close(json);
}

/* A thread that writes flows into memory, and then in their turn to the file. */
typedef struct {
    PlanWriter writer;
    Out text;
    Out *file;
    char apart[64]; /* keeps the next one off this one's cache lines */
} FlowWriter;

static void write_range(void *writers, uint32_t worker, size_t first, size_t end) {
    PlanWriter *writer = &((FlowWriter *)writers)[worker].writer;
    for (size_t i = first; i < end; i++) {
        write_flow(writer, &writer->plan->flows[1 + i], true);
    }
}

static void deliver_range(void *writers, uint32_t worker, size_t first, size_t end) {
    (void)first, (void)end;
    FlowWriter *own = &((FlowWriter *)writers)[worker];
    out_move(own->file, &own->text);
}

/* From the second on, so that each starts with a comma whichever thread writes it. */
static void write_later_flows(PlanWriter *writer, uint32_t workers) {
    FlowWriter *writers = MEM_ARRAY(FlowWriter, workers);
    for (FlowWriter *own = writers; own < writers + workers; own++) {
        own->writer = writer_new(writer->problem, writer->plan, writer->json);
        own->text = out_to_memory();
        own->file = writer->json.out;
        own->writer.json.out = &own->text;
    }
    parallel_for(writer->plan->flow_count - 1, FLOWS_AT_A_TIME, write_range, deliver_range,
                 writers);
    for (FlowWriter *own = writers; own < writers + workers; own++) {
        writer_free(&own->writer);
        out_discard(&own->text);
    }
    free(writers);
}

static void write_flows(PlanWriter *writer, bool has_windows) {
    const Plan *plan = writer->plan;
    const PlanFlow *flows = has_windows ? plan->flows : plan->unscheduled;
    uint32_t count = has_windows ? plan->flow_count : plan->unscheduled_count;
    uint32_t workers = has_windows && count > 0 ? parallel_workers(count - 1, FLOWS_AT_A_TIME) : 1;
    json_break(&writer->json);
    json_open_array(&writer->json, has_windows ? "flows" : "unscheduled", JSON_BLOCK);
    for (uint32_t i = 0; i < (workers > 1 ? 1 : count); i++) {
        write_flow(writer, &flows[i], has_windows);
    }
    if (workers > 1) {
        write_later_flows(writer, workers);
    }
    json_close(&writer->json);
}

static void write_shapers(PlanWriter *writer) {
    JsonWriter *json = &writer->json;
    json_break(json);
    json_open_array(json, "shapers", JSON_BLOCK);
    for (uint32_t i = 0; i < writer->plan->shaper_count; i++) {
        const PlanShapers *shapers = &writer->plan->shapers[i];
        open_link(writer, shapers->link);
        json_open_array(json, "idle_slopes_bps", JSON_ROW);
        for (size_t priority = 0; priority < PRIORITY_COUNT; priority++) {
            json_put_int(json, NULL, shapers->idle_slopes[priority]);
        }
        json_close(json);
        json_close(json);
    }
    json_close(json);
}

static void write_rejected(JsonWriter *json, const Plan *plan) {
    json_break(json);
    json_open_array(json, "rejected", JSON_BLOCK);
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        json_open_object(json, NULL, JSON_ROW);
        json_put_text(json, "name", plan->rejected[i].name);
        json_put_text(json, "reason", plan->rejected[i].reason);
        json_close(json);
    }
    json_close(json);
}

static void write_objective(JsonWriter *json, const Problem *problem, const Plan *plan) {
    int64_t scale = objective_scale(problem);
    int64_t offset = objective_offset(problem);
    json_break(json);
    json_open_object(json, "objective", JSON_ROW);
    json_put_text(json, "name", objective_name(plan->objective));
    json_put_digits(json, "value", show_decimal(plan->objective_value + offset, scale).text);
    json_put_digits(json, "lower_bound", show_decimal(plan->lower_bound + offset, scale).text);
    json_close(json);
}

static void write_utility(JsonWriter *json, const Problem *problem, const Plan *plan) {
    int64_t value = plan->states_utility ? plan->stated_utility : plan_utility(problem, plan);
    json_break(json);
    json_open_object(json, "utility", JSON_ROW);
    json_put_digits(json, "value", show_decimal(value, problem->utility_scale).text);
    if (plan->utility_bound) {
        json_put_digits(json, "upper_bound",
                        show_decimal(plan->utility_bound, problem->utility_scale).text);
    }
    json_close(json);
}

static void write_header(JsonWriter *json, const Problem *problem, const Plan *plan) {
    json_put_text(json, "format", "tsnc-plan");
    json_put_int(json, "version", plan->version);
    json_put_text(json, "status", plan_status_name(plan->status));
    json_put_int(json, "tick_ns", plan->tick);
    if (plan->version > 1) {
        json_put_int(json, "sync_error_ns", plan->sync_error);
    }
    if (plan->activation_period) {
        json_break(json);
        json_put_int(json, "activation_period_ns", plan->activation_period);
    }
    if (plan->objective != OBJECTIVE_NONE) {
        write_objective(json, problem, plan);
    }
    if (plan_shows_utility(plan)) {
        write_utility(json, problem, plan);
    }
}

void plan_write_json(const Problem *problem, const Plan *plan, Out *out) {
    PlanWriter writer = writer_new(problem, plan, json_begin(out, JSON_PARAGRAPHS));
    write_header(&writer.json, problem, plan);
    write_flows(&writer, true);
    if (plan->version > 1) {
        write_flows(&writer, false);
    }
    if (plan->shaper_count > 0) {
        write_shapers(&writer);
    }
    write_ties(&writer.json, &plan->ties);
    write_rejected(&writer.json, plan);
    json_end(&writer.json);
    writer_free(&writer);
}
