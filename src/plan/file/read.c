/* read.c: from a plan file to a Plan. It checks the file's form; verify.c checks its sense. */
#include "plan/plan.h"

#include "plan/codes.h"
#include "plan/file/json_fields.h"
#include "plan/file/waits.h"

#include <ctype.h>

enum { NEWEST_VERSION = 2 };

typedef struct {
    const Problem *problem;
    Arena *arena;
    JsonCursor cursor;
    FirstFault fault;
    Plan *plan;
    json_t *header; /* the top object, with the two long lists left empty */
    Span version_span;
    VEC(PlanFlow) flows;
    VEC(Rejection) rejected;
    VEC(PlanFlow) unscheduled;
    VEC(PlanShapers) shapers;
    VEC(UnknownLink) unknown_links;
    StrMap unknown_nodes;
    StrMap unknown_ids; /* by their names, joined */
    Out key;
} Reader;

static const char *keep(Reader *reader, const char *text) {
    return text ? arena_text(reader->arena, text, strlen(text)) : NULL;
}

static NodeId any_node(Reader *reader, const char *name) {
    NodeId node = problem_find_node(reader->problem, name);
    if (node != NONE) {
        return node;
    }
    NodeId next = reader->problem->node_count + (NodeId)reader->unknown_nodes.count;
    node = strmap_add(&reader->unknown_nodes, reader->arena, name, strlen(name), next);
    return node == NONE ? next : node;
}

static LinkId unknown_link(Reader *reader, LinkNames names) {
    Out *key = &reader->key;
    key->used = 0;
    out_printf(key, "%s%c%s%c%s%s", names.from, 0, names.to, 0, names.name ? ":" : "",
               names.name ? names.name : "");
    uint32_t index = strmap_get(&reader->unknown_ids, key->data, key->used);
    if (index == NONE) {
        index = (uint32_t)reader->unknown_links.count;
        strmap_add(&reader->unknown_ids, reader->arena,
                   arena_text(reader->arena, key->data, key->used), key->used, index);
        UnknownLink link = {
            .names = {keep(reader, names.from), keep(reader, names.to), keep(reader, names.name)}};
        link.ends.from = any_node(reader, link.names.from);
        link.ends.to = any_node(reader, link.names.to);
        VEC_PUSH(&reader->unknown_links, link);
    }
    return reader->problem->link_count + index;
}

static LinkId read_link(Reader *reader, const JsonObject *object) {
    LinkNames names = {.from = field_text(object, "from", REQUIRED)};
    names.to = field_text(object, "to", REQUIRED);
    names.name = field_text(object, "link", OPTIONAL);
    if (reader->fault.code || !names.from || !names.to) {
        return NONE;
    }
    NodeId from = problem_find_node(reader->problem, names.from);
    NodeId to = problem_find_node(reader->problem, names.to);
    LinkId link = NONE;
    if (from != NONE && to != NONE) {
        link = problem_find_link(reader->problem, from, to, names.name);
    }
    return link == NONE ? unknown_link(reader, names) : link;
}

static int64_t read_up_to(const JsonObject *object, const char *key, Presence presence, int most) {
    int64_t value = field_integer(object, key, presence);
    if (value < 0 || value > most) {
        fault_keep(object->fault, E_PLAN_VALUE, field_span(object, key),
                   "`%s` must be from 0 to %d", key, most);
        return 0;
    }
    return value;
}

static void read_hops(Reader *reader, const JsonObject *owner, bool has_times, PlanFlow *flow) {
    const json_t *list = field_array(owner, "hops");
    flow->hop_count = (uint32_t)json_array_size(list);
    PlanHop *hops = ARENA_ARRAY(reader->arena, PlanHop, flow->hop_count);
    Nanos *ready_after = NULL;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        JsonObject object = {
            &reader->fault, json_array_get(list, i), "this hop", owner->span, "hops", i};
        hops[i].link = read_link(reader, &object);
        hops[i].copy = (uint8_t)read_up_to(&object, "copy", OPTIONAL, MAX_COPIES - 1);
        if (has_times) {
            hops[i].start = field_integer(&object, "start_ns", REQUIRED);
            hops[i].length = field_integer(&object, "length_ns", REQUIRED);
            hops[i].waits = json_is_true(json_object_get(object.value, "waits"));
        }
        if (hops[i].waits) {
            ready_after =
                ready_after ? ready_after : ARENA_ARRAY(reader->arena, Nanos, flow->hop_count);
            ready_after[i] = field_is_given(&object, "ready_after_ns")
                                 ? field_integer(&object, "ready_after_ns", REQUIRED)
                                 : UNSTATED_TIME;
        }
    }
    flow->hops = hops;
    flow->ready_after = ready_after;
}

static void read_listeners(Reader *reader, const JsonObject *owner, PlanFlow *flow) {
    const json_t *list =
        field_is_given(owner, "listeners") ? field_array(owner, "listeners") : NULL;
    flow->listener_count = (uint32_t)json_array_size(list);
    PlanListener *listeners = ARENA_ARRAY(reader->arena, PlanListener, flow->listener_count);
    for (uint32_t i = 0; i < flow->listener_count; i++) {
        JsonObject object = {
            &reader->fault, json_array_get(list, i), "this listener", owner->span, "listeners", i};
        PlanListener *listener = &listeners[i];
        listener->name = keep(reader, field_text(&object, "node", REQUIRED));
        listener->node = listener->name ? problem_find_node(reader->problem, listener->name) : NONE;
        listener->latency = field_integer(&object, "latency_ns", REQUIRED);
        listener->jitter = field_integer(&object, "jitter_ns", REQUIRED);
        listener->is_moved = field_is_given(&object, "shift_ns");
        listener->shift = field_integer(&object, "shift_ns", OPTIONAL);
    }
    flow->listeners = listeners;
}

static uint64_t read_mac(const JsonObject *object) {
    const char *text = field_text(object, "mac", OPTIONAL);
    uint64_t mac = 0;
    for (int i = 0; text && i < 6; i++, text += 3) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]) ||
            text[2] != (i < 5 ? ':' : 0)) {
            fault_keep(object->fault, E_PLAN_VALUE, field_span(object, "mac"),
                       "`mac` must be like \"03:00:5e:00:00:01\"");
            return 0;
        }
        mac = mac << 8 | strtoul(text, NULL, 16);
    }
    return mac;
}

static PlanFlow read_identity(Reader *reader, const JsonObject *object) {
    PlanFlow flow = {.name = keep(reader, field_text(object, "name", REQUIRED)),
                     .span = object->span};
    flow.flow = flow.name ? problem_find_flow(reader->problem, flow.name) : NONE;
    flow.priority = VERSION_1_PRIORITY;
    if (field_is_given(object, "priority")) {
        flow.priority = (Priority)read_up_to(object, "priority", REQUIRED, PRIORITY_COUNT - 1);
    }
    flow.mac = read_mac(object);
    flow.vlan = (uint16_t)read_up_to(object, "vlan", OPTIONAL, 4094);
    return flow;
}

static void read_flow(Reader *reader, const json_t *value, Span span) {
    JsonObject object = {&reader->fault, value, "this flow", .span = span};
    PlanFlow flow = read_identity(reader, &object);
    flow.cycle = field_integer(&object, "cycle_ns", REQUIRED);
    flow.latency = field_integer(&object, "latency_ns", REQUIRED);
    flow.size_bits = field_integer(&object, "size_bit", OPTIONAL);
    flow.duration = field_integer(&object, "duration_ns", OPTIONAL);
    flow.frames = field_integer(&object, "frames", OPTIONAL);
    flow.is_new = field_is_given(&object, "start_delay_ns");
    flow.start_delay = field_integer(&object, "start_delay_ns", OPTIONAL);
    flow.is_moved = field_is_given(&object, "shift_ns");
    flow.shift = field_integer(&object, "shift_ns", OPTIONAL);
    flow.frames_affected = field_integer(&object, "frames_affected", OPTIONAL);
    flow.min_size_bits = field_integer(&object, "min_size_bit", OPTIONAL);
    flow.jitter = field_integer(&object, "jitter_ns", OPTIONAL);
    read_listeners(reader, &object, &flow);
    read_hops(reader, &object, true, &flow);
    if (!reader->fault.code) {
        VEC_PUSH(&reader->flows, flow);
    }
}

static void read_unscheduled(Reader *reader, const json_t *value, Span span) {
    JsonObject object = {&reader->fault, value, "this flow", .span = span};
    PlanFlow flow = read_identity(reader, &object);
    read_hops(reader, &object, false, &flow);
    if (!reader->fault.code) {
        VEC_PUSH(&reader->unscheduled, flow);
    }
}

static void read_shapers(Reader *reader, const json_t *value, Span span) {
    JsonObject object = {&reader->fault, value, "this port", .span = span};
    PlanShapers shapers = {.link = read_link(reader, &object)};
    const json_t *slopes = field_array(&object, "idle_slopes_bps");
    for (size_t i = 0; i < PRIORITY_COUNT; i++) {
        if (json_array_size(slopes) != PRIORITY_COUNT ||
            !json_is_integer(json_array_get(slopes, i))) {
            fault_keep(&reader->fault, E_PLAN_VALUE, field_span(&object, "idle_slopes_bps"),
                       "`idle_slopes_bps` must be a list of 8 whole numbers");
            return;
        }
        shapers.idle_slopes[i] = json_integer_value(json_array_get(slopes, i));
    }
    VEC_PUSH(&reader->shapers, shapers);
}

static void read_rejection(Reader *reader, const json_t *value, Span span) {
    JsonObject object = {&reader->fault, value, "this rejected flow", .span = span};
    const char *name = keep(reader, field_text(&object, "name", REQUIRED));
    const char *reason = keep(reader, field_text(&object, "reason", OPTIONAL));
    if (!reader->fault.code) {
        VEC_PUSH(&reader->rejected, (Rejection){name, problem_find_flow(reader->problem, name),
                                                reason ? reason : "no reason given", span});
    }
}

static const struct {
    const char *key;
    void (*read)(Reader *reader, const json_t *value, Span span);
} lists[] = {{"flows", read_flow},
             {"rejected", read_rejection},
             {"unscheduled", read_unscheduled},
             {"shapers", read_shapers}};

/* Returns what stands for the member in the header. */
static json_t *read_member(Reader *reader, const char *key) {
    JsonCursor *cursor = &reader->cursor;
    Span span = NO_SPAN;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (strcmp(key, lists[i].key) == 0 && cursor_enter(cursor, '[')) {
            size_t start = cursor->at - 1;
            for (json_t *item; cursor_next_item(cursor) && (item = cursor_take(cursor, &span));) {
                lists[i].read(reader, item, span);
                json_decref(item);
            }
            if (lists[i].read == read_shapers) {
                reader->plan->shapers_span = span_in(cursor->source, start, cursor->at - start);
            }
            return json_array();
        }
    }
    json_t *value = cursor_take(cursor, &span);
    Plan *plan = reader->plan;
    plan->status_span = strcmp(key, "status") == 0 ? span : plan->status_span;
    plan->tick_span = strcmp(key, "tick_ns") == 0 ? span : plan->tick_span;
    plan->objective_span = strcmp(key, "objective") == 0 ? span : plan->objective_span;
    plan->utility_span = strcmp(key, "utility") == 0 ? span : plan->utility_span;
    reader->version_span = strcmp(key, "version") == 0 ? span : reader->version_span;
    return value;
}

static void read_members(Reader *reader) {
    Span span = NO_SPAN;
    for (json_t *name; (name = cursor_next_member(&reader->cursor, &span)); json_decref(name)) {
        const char *key = json_string_value(name);
        if (json_object_get(reader->header, key)) {
            fault_keep(&reader->fault, E_PLAN_SYNTAX, span, "the plan has the key `%s` twice", key);
        }
        json_object_set_new(reader->header, key, read_member(reader, key));
    }
    cursor_expect_end(&reader->cursor);
}

static void read_status(Reader *reader, const JsonObject *top) {
    const char *word = field_text(top, "status", REQUIRED);
    for (PlanStatus status = PLAN_COMPLETE; word && status <= PLAN_INFEASIBLE; status++) {
        if (strcmp(word, plan_status_name(status)) == 0) {
            reader->plan->status = status;
            return;
        }
    }
    fault_keep(&reader->fault, E_PLAN_VALUE, reader->plan->status_span,
               "`status` must be \"complete\", \"optimal\", \"partial\" or \"infeasible\"");
}

static void read_objective(Reader *reader) {
    Plan *plan = reader->plan;
    JsonObject object = {&reader->fault, json_object_get(reader->header, "objective"),
                         "the objective", .span = plan->objective_span};
    const char *name = field_text(&object, "name", REQUIRED);
    for (Objective known = OBJECTIVE_PEAK_METRIC; known <= OBJECTIVE_MAKESPAN; known++) {
        plan->objective =
            name && strcmp(name, objective_name(known)) == 0 ? known : plan->objective;
    }
    if (plan->objective == OBJECTIVE_NONE) {
        fault_keep(
            &reader->fault, E_PLAN_VALUE, field_span(&object, "name"),
            "the objective's `name` must be \"peak_metric\", \"total_latency\" or \"makespan\"");
    }
    int64_t scale = objective_scale(reader->problem);
    plan->objective_value = field_scaled(&object, "value", REQUIRED, scale, FOREIGN_VALUE);
    plan->lower_bound = field_scaled(&object, "lower_bound", OPTIONAL, scale, FOREIGN_VALUE);
}

static void read_utility(Reader *reader) {
    Plan *plan = reader->plan;
    JsonObject object = {&reader->fault, json_object_get(reader->header, "utility"), "the utility",
                         .span = plan->utility_span};
    int64_t scale = reader->problem->utility_scale;
    plan->states_utility = true;
    plan->stated_utility = field_scaled(&object, "value", REQUIRED, scale, FOREIGN_VALUE);
    plan->utility_bound = field_scaled(&object, "upper_bound", OPTIONAL, scale, FOREIGN_VALUE);
}

static void read_header(Reader *reader, Span span) {
    JsonObject top = {&reader->fault, reader->header, "the plan", .span = span};
    reader->plan->version = (int)max64(0, field_integer(&top, "version", REQUIRED));
    if (reader->plan->version < 1) {
        fault_keep(&reader->fault, E_PLAN_VALUE, reader->version_span, "`version` starts at 1");
    }
    read_status(reader, &top);
    reader->plan->tick = field_integer(&top, "tick_ns", REQUIRED);
    reader->plan->activation_period = field_integer(&top, "activation_period_ns", OPTIONAL);
    field_array(&top, "flows");
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (field_is_given(&top, lists[i].key)) {
            field_array(&top, lists[i].key);
        }
    }
    reader->plan->sync_error = reader->plan->version > 1 ? reader->problem->sync_error : 0;
    if (field_is_given(&top, "sync_error_ns")) {
        reader->plan->sync_error = field_integer(&top, "sync_error_ns", REQUIRED);
    }
    if (field_is_given(&top, "utility")) {
        read_utility(reader);
    }
    if (field_is_given(&top, "objective")) {
        read_objective(reader);
    }
}

static bool refuse_as_no_plan(const Source *source, const char *why, Diag *diag) {
    diag_error(diag, E_NOT_A_PLAN, span_of_file(source), "this is not a plan file: %s", why);
    diag_help(diag, "`tsnc solve SPEC -o PLAN` writes one; on a command line the spec comes first");
    return false;
}

static bool read_file(Reader *reader, Diag *diag) {
    JsonCursor *cursor = &reader->cursor;
    const Source *source = cursor->source;
    if (!cursor_enter(cursor, '{')) {
        bool is_empty = cursor->at == source->size;
        return refuse_as_no_plan(source, is_empty ? "it is empty" : "it does not start with `{`",
                                 diag);
    }
    Span opening = span_in(source, cursor->at - 1, 1);
    read_members(reader);
    if (cursor->failed) {
        diag_error(diag, E_PLAN_SYNTAX, span_in(source, cursor->at, 1),
                   "the plan is not valid JSON: %s", cursor->error);
        return false;
    }
    const char *format = json_string_value(json_object_get(reader->header, "format"));
    if (!format || strcmp(format, "tsnc-plan") != 0) {
        return refuse_as_no_plan(source, "its `format` is not \"tsnc-plan\"", diag);
    }
    Span version = reader->version_span;
    if (json_number_value(json_object_get(reader->header, "version")) > NEWEST_VERSION) {
        diag_error(diag, E_PLAN_VERSION, version,
                   "the plan has version %.*s, and this tsnc reads plans up to version %d",
                   (int)version.length, source->text + version.start, NEWEST_VERSION);
        diag_help(diag, "use a newer tsnc, or plan again with this one");
        return false;
    }
    read_header(reader, opening);
    if (reader->fault.code) {
        diag_error(diag, reader->fault.code, reader->fault.span, "%s", reader->fault.message);
    }
    return !reader->fault.code;
}

Plan *plan_read(const Problem *problem, const Source *source, Arena *arena, Diag *diag) {
    Plan *plan = ARENA_NEW(arena, Plan);
    Reader reader = {.problem = problem,
                     .arena = arena,
                     .cursor = {.source = source},
                     .fault = {.arena = arena},
                     .plan = plan,
                     .header = json_object(),
                     .key = out_to_memory()};
    bool is_read = read_file(&reader, diag);
    plan->source = source;
    plan->flows = ARENA_COPY(arena, reader.flows.items, reader.flows.count);
    plan->flow_count = (uint32_t)reader.flows.count;
    plan->rejected = ARENA_COPY(arena, reader.rejected.items, reader.rejected.count);
    plan->rejected_count = (uint32_t)reader.rejected.count;
    plan->unknown_links = ARENA_COPY(arena, reader.unknown_links.items, reader.unknown_links.count);
    plan->unknown_link_count = (uint32_t)reader.unknown_links.count;
    plan->unknown_node_count = (uint32_t)reader.unknown_nodes.count;
    plan->unscheduled = ARENA_COPY(arena, reader.unscheduled.items, reader.unscheduled.count);
    plan->unscheduled_count = (uint32_t)reader.unscheduled.count;
    plan->shapers = ARENA_COPY(arena, reader.shapers.items, reader.shapers.count);
    plan->shaper_count = (uint32_t)reader.shapers.count;
    if (is_read && plan->version > 1) {
        plan_find_waits(problem, plan, arena);
    }
    VEC_FREE(&reader.unscheduled);
    VEC_FREE(&reader.shapers);
    json_decref(reader.header);
    VEC_FREE(&reader.flows);
    VEC_FREE(&reader.rejected);
    VEC_FREE(&reader.unknown_links);
    out_discard(&reader.key);
    return is_read ? plan : NULL;
}
