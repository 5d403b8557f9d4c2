/* read.c: from a plan file to a Plan. It checks the file's form; verify.c checks its sense. */
#include "plan/plan.h"

#include "plan/codes.h"
#include "plan/file/json_fields.h"

enum { NEWEST_VERSION = 1 };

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
    VEC(LinkNames) unknown_links;
    StrMap unknown_ids; /* by their names, joined */
    Out key;
} Reader;

static const char *keep(Reader *reader, const char *text) {
    return text ? arena_text(reader->arena, text, strlen(text)) : NULL;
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
        VEC_PUSH(&reader->unknown_links,
                 (LinkNames){keep(reader, names.from), keep(reader, names.to),
                             keep(reader, names.name)});
    }
    return reader->problem->link_count + index;
}

static PlanHop read_hop(Reader *reader, const JsonObject *object) {
    LinkNames names = {.from = field_text(object, "from", REQUIRED)};
    names.to = field_text(object, "to", REQUIRED);
    names.name = field_text(object, "link", OPTIONAL);
    PlanHop hop = {.link = NONE, .start = field_integer(object, "start_ns", REQUIRED)};
    hop.length = field_integer(object, "length_ns", REQUIRED);
    if (reader->fault.code) {
        return hop;
    }
    NodeId from = problem_find_node(reader->problem, names.from);
    NodeId to = problem_find_node(reader->problem, names.to);
    if (from != NONE && to != NONE) {
        hop.link = problem_find_link(reader->problem, from, to, names.name);
    }
    hop.link = hop.link == NONE ? unknown_link(reader, names) : hop.link;
    return hop;
}

static void read_flow(Reader *reader, const json_t *value, Span span) {
    JsonObject object = {&reader->fault, value, "this flow", .span = span};
    PlanFlow flow = {.name = keep(reader, field_text(&object, "name", REQUIRED)), .span = span};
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
    const json_t *list = field_array(&object, "hops");
    flow.hop_count = (uint32_t)json_array_size(list);
    PlanHop *hops = ARENA_ARRAY(reader->arena, PlanHop, flow.hop_count);
    for (uint32_t i = 0; i < flow.hop_count; i++) {
        hops[i] = read_hop(reader, &(JsonObject){&reader->fault, json_array_get(list, i),
                                                 "this hop", span, "hops", i});
    }
    if (!reader->fault.code) {
        flow.hops = hops;
        flow.flow = problem_find_flow(reader->problem, flow.name);
        VEC_PUSH(&reader->flows, flow);
    }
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

/* Returns what stands for the member in the header. */
static json_t *read_member(Reader *reader, const char *key) {
    JsonCursor *cursor = &reader->cursor;
    bool is_flows = strcmp(key, "flows") == 0;
    Span span = NO_SPAN;
    if ((is_flows || strcmp(key, "rejected") == 0) && cursor_enter(cursor, '[')) {
        for (json_t *item; cursor_next_item(cursor) && (item = cursor_take(cursor, &span));) {
            (is_flows ? read_flow : read_rejection)(reader, item, span);
            json_decref(item);
        }
        return json_array();
    }
    json_t *value = cursor_take(cursor, &span);
    Plan *plan = reader->plan;
    plan->status_span = strcmp(key, "status") == 0 ? span : plan->status_span;
    plan->tick_span = strcmp(key, "tick_ns") == 0 ? span : plan->tick_span;
    plan->objective_span = strcmp(key, "objective") == 0 ? span : plan->objective_span;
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
    for (Objective known = OBJECTIVE_PEAK_METRIC; known <= OBJECTIVE_TOTAL_LATENCY; known++) {
        plan->objective =
            name && strcmp(name, objective_name(known)) == 0 ? known : plan->objective;
    }
    if (plan->objective == OBJECTIVE_NONE) {
        fault_keep(&reader->fault, E_PLAN_VALUE, field_span(&object, "name"),
                   "the objective's `name` must be \"peak_metric\" or \"total_latency\"");
    }
    int64_t scale = objective_scale(reader->problem);
    plan->objective_value = field_scaled(&object, "value", REQUIRED, scale, FOREIGN_VALUE);
    plan->lower_bound = field_scaled(&object, "lower_bound", OPTIONAL, scale, FOREIGN_VALUE);
}

static void read_header(Reader *reader, Span span) {
    JsonObject top = {&reader->fault, reader->header, "the plan", .span = span};
    if (field_integer(&top, "version", REQUIRED) < 1) {
        fault_keep(&reader->fault, E_PLAN_VALUE, reader->version_span, "`version` starts at 1");
    }
    read_status(reader, &top);
    reader->plan->tick = field_integer(&top, "tick_ns", REQUIRED);
    reader->plan->activation_period = field_integer(&top, "activation_period_ns", OPTIONAL);
    field_array(&top, "flows");
    if (field_is_given(&top, "rejected")) {
        field_array(&top, "rejected");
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
    json_decref(reader.header);
    VEC_FREE(&reader.flows);
    VEC_FREE(&reader.rejected);
    VEC_FREE(&reader.unknown_links);
    out_discard(&reader.key);
    return is_read ? plan : NULL;
}
