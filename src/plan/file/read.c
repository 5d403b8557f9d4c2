/* read.c: from a plan file to a Plan. It checks the file's form; verify.c checks its sense. */
#include "plan/codes.h"
#include "plan/file/reader.h"
#include "plan/file/waits.h"

enum { NEWEST_VERSION = 3 };

enum {
    FORMAT,
    VERSION,
    STATUS,
    TICK,
    SYNC_ERROR,
    ACTIVATION_PERIOD,
    OBJECTIVE,
    UTILITY,
    FLOWS,
    UNSCHEDULED,
    SHAPERS,
    TASKS,
    CHAINS,
    REJECTED_TASKS,
    REJECTED_CHAINS,
    REJECTED
};

static const JsonKey plan_keys[] = {JSON_KEY("format"),
                                    JSON_KEY("version"),
                                    JSON_KEY("status"),
                                    JSON_KEY("tick_ns"),
                                    V2_JSON_KEY("sync_error_ns"),
                                    JSON_KEY("activation_period_ns"),
                                    JSON_KEY("objective"),
                                    JSON_KEY("utility"),
                                    JSON_LIST("flows", read_flow),
                                    V2_JSON_LIST("unscheduled", read_unscheduled),
                                    V2_JSON_LIST("shapers", read_shapers),
                                    V3_JSON_LIST("tasks", read_task),
                                    V3_JSON_LIST("chains", read_chain),
                                    V3_JSON_LIST("rejected_tasks", read_rejected_task),
                                    V3_JSON_LIST("rejected_chains", read_rejected_chain),
                                    JSON_LIST("rejected", read_rejection)};
static const JsonLayout plan_layout = {"the plan", plan_keys, COUNT_OF(plan_keys)};

static void read_status(const JsonObject *top, Plan *plan) {
    Text word = field_text(top, STATUS, REQUIRED);
    for (PlanStatus status = PLAN_COMPLETE; status <= PLAN_INFEASIBLE; status++) {
        if (text_is(word, plan_status_name(status))) {
            plan->status = status;
            return;
        }
    }
    field_refuse(top, STATUS, "\"complete\", \"optimal\", \"partial\" or \"infeasible\"");
}

static void read_objective(const Problem *problem, const JsonObject *top, Plan *plan) {
    enum { NAME, VALUE, BOUND };
    static const JsonKey keys[] = {JSON_KEY("name"), JSON_KEY("value"), JSON_KEY("lower_bound")};
    static const JsonLayout layout = {"the objective", keys, COUNT_OF(keys)};
    JsonObject object;
    object_read_member(top, OBJECTIVE, &layout, &object);
    Text name = field_text(&object, NAME, REQUIRED);
    for (Objective known = OBJECTIVE_PEAK_METRIC; known <= OBJECTIVE_LINEAR; known++) {
        plan->objective = text_is(name, objective_name(known)) ? known : plan->objective;
    }
    if (plan->objective == OBJECTIVE_NONE) {
        fault_keep(top->reader, E_PLAN_VALUE, field_span(&object, NAME),
                   "the objective's `name` must be \"peak_metric\", \"total_latency\", "
                   "\"makespan\", \"chain_latency\" or \"linear\"");
    }
    int64_t scale = objective_scale(problem);
    int64_t offset = objective_offset(problem);
    plan->objective_value =
        field_scaled_above(&object, VALUE, REQUIRED, scale, offset, FOREIGN_VALUE);
    plan->lower_bound = field_scaled_above(&object, BOUND, OPTIONAL, scale, offset, FOREIGN_VALUE);
    plan->objective_span = object_span(&object);
}

static void read_utility(const Problem *problem, const JsonObject *top, Plan *plan) {
    enum { VALUE, BOUND };
    static const JsonKey keys[] = {JSON_KEY("value"), JSON_KEY("upper_bound")};
    static const JsonLayout layout = {"the utility", keys, COUNT_OF(keys)};
    JsonObject object;
    object_read_member(top, UTILITY, &layout, &object);
    int64_t scale = problem->utility_scale;
    plan->states_utility = true;
    plan->stated_utility = field_scaled(&object, VALUE, REQUIRED, scale, FOREIGN_VALUE);
    plan->utility_bound = field_scaled(&object, BOUND, OPTIONAL, scale, FOREIGN_VALUE);
    plan->utility_span = object_span(&object);
}

static void read_header(const Problem *problem, const JsonObject *top, Plan *plan) {
    plan->version = (int)max64(0, field_integer(top, VERSION, REQUIRED));
    if (plan->version < 1) {
        fault_keep(top->reader, E_PLAN_VALUE, field_span(top, VERSION), "`version` starts at 1");
    }
    read_status(top, plan);
    plan->tick = field_integer(top, TICK, REQUIRED);
    plan->activation_period = field_integer(top, ACTIVATION_PERIOD, OPTIONAL);
    for (unsigned key = FLOWS; key <= REJECTED; key++) {
        field_check_list(top, key, key == FLOWS ? REQUIRED : OPTIONAL);
    }
    plan->sync_error = plan->version > 1 ? problem->sync_error : 0;
    if (field_is_given(top, SYNC_ERROR)) {
        plan->sync_error = field_integer(top, SYNC_ERROR, REQUIRED);
    }
    if (plan->version > 1 ? field_is_given(top, UTILITY) : field_is(top, UTILITY, JSON_OBJECT)) {
        read_utility(problem, top, plan);
    }
    if (field_is_given(top, OBJECTIVE)) {
        read_objective(problem, top, plan);
    }
    plan->status_span = field_span(top, STATUS);
    plan->tick_span = field_span(top, TICK);
    plan->shapers_span = field_span(top, SHAPERS);
}

static bool refuse_as_no_plan(const Source *source, const char *why, Diag *diag) {
    diag_error(diag, E_NOT_A_PLAN, span_of_file(source), "this is not a plan file: %s", why);
    diag_help(diag, "`tsnc solve SPEC -o PLAN` writes one; on a command line the spec comes first");
    return false;
}

/* Whether it is a plan of a version that we know, whatever else is wrong with it. */
static bool is_readable(const JsonObject *top, Diag *diag) {
    const Source *source = top->reader->cursor.source;
    if (!field_is(top, FORMAT, JSON_STRING) || !text_is(top->fields[FORMAT].text, "tsnc-plan")) {
        return refuse_as_no_plan(source, "its `format` is not \"tsnc-plan\"", diag);
    }
    const JsonField *version = &top->fields[VERSION];
    if ((field_is(top, VERSION, JSON_INTEGER) && version->integer > NEWEST_VERSION) ||
        (field_is(top, VERSION, JSON_REAL) && version->real > NEWEST_VERSION)) {
        diag_error(diag, E_PLAN_VERSION, field_span(top, VERSION),
                   "the plan has version %.*s, and this tsnc reads plans up to version %d",
                   (int)(version->end - version->start), source->text + version->start,
                   NEWEST_VERSION);
        diag_help(diag, "use a newer tsnc, or plan again with this one");
        return false;
    }
    return true;
}

/* Leaves a fault of a key or value unreported. */
static bool read_file(Reader *reader, Plan *plan, Diag *diag) {
    JsonReader *json = &reader->json;
    JsonCursor *cursor = &json->cursor;
    const Source *source = cursor->source;
    char first = *json_skip_space(source->text);
    if (first != '{') {
        return refuse_as_no_plan(source, first ? "it does not start with `{`" : "it is empty",
                                 diag);
    }
    JsonObject top;
    object_read(json, &plan_layout, &top);
    top.end = top.start + 1; /* a missing key is blamed on the opening brace */
    cursor_expect_end(cursor);
    if (cursor->failed) {
        diag_error(diag, E_PLAN_SYNTAX, span_in(source, cursor->at, 1),
                   "the plan is not valid JSON: %s", cursor->error);
        return false;
    }
    if (!is_readable(&top, diag)) {
        return false;
    }
    read_header(reader->problem, &top, plan);
    return true;
}

static void hand_over(Reader *reader, Plan *plan, Arena *arena) {
    plan->flows = reader->flows.items ? reader->flows.items : ARENA_NEW(arena, PlanFlow);
    plan->flow_count = reader->flows.count;
    plan->unscheduled =
        reader->unscheduled.items ? reader->unscheduled.items : ARENA_NEW(arena, PlanFlow);
    plan->unscheduled_count = reader->unscheduled.count;
    plan->rejected = ARENA_COPY(arena, reader->rejected.items, reader->rejected.count);
    plan->rejected_count = (uint32_t)reader->rejected.count;
    plan->shapers = ARENA_COPY(arena, reader->shapers.items, reader->shapers.count);
    plan->shaper_count = (uint32_t)reader->shapers.count;
    plan->ties = tie_lists_take(&reader->ties, arena);
    plan->unknown_links =
        ARENA_COPY(arena, reader->unknown_links.items, reader->unknown_links.count);
    plan->unknown_link_count = (uint32_t)reader->unknown_links.count;
    plan->unknown_node_count = (uint32_t)reader->unknown_nodes.count;
}

static void release(Reader *reader) {
    arena_free(&reader->scratch);
    VEC_FREE(&reader->rejected);
    VEC_FREE(&reader->shapers);
    VEC_FREE(&reader->hops);
    VEC_FREE(&reader->ready_after);
    for (size_t list = 0; list < WINDOW_LIST_COUNT; list++) {
        VEC_FREE(&reader->window_lists[list]);
    }
    VEC_FREE(&reader->listeners);
    VEC_FREE(&reader->numbers);
    VEC_FREE(&reader->unknown_links);
    free(reader->known_links);
    out_discard(&reader->key);
}

static Plan *read_once(const Problem *problem, JsonReader *json, Diag *diag) {
    Plan *plan = ARENA_NEW(json->arena, Plan);
    plan->source = json->cursor.source;
    Reader reader = {.json = *json,
                     .problem = problem,
                     .last_node = NONE,
                     .known_links = MEM_ARRAY(KnownLink, 1 << KNOWN_LINK_BITS),
                     .key = out_to_memory()};
    bool is_read = read_file(&reader, plan, diag);
    hand_over(&reader, plan, json->arena);
    release(&reader);
    *json = reader.json;
    return is_read ? plan : NULL;
}

Plan *plan_read(const Problem *problem, const Source *source, Arena *arena, Diag *diag) {
    const JsonReader fresh = {
        .cursor = {.source = source}, .arena = arena, .texts = arena, .version = NEWEST_VERSION};
    JsonReader json = fresh;
    Plan *plan = read_once(problem, &json, diag);
    /* The version may be the last key of all. */
    if (plan && plan->version >= 1 && plan->version < json.newest_key) {
        json = fresh;
        json.version = plan->version;
        plan = read_once(problem, &json, diag);
    }
    if (plan && json.code) {
        diag_error(diag, json.code, json.span, "%s", json.message);
        return NULL;
    }
    if (plan && plan->version > 1) {
        plan_find_waits(problem, plan, arena);
    }
    return plan;
}
