#include "plan/file/ties.h"

#include "net/ties/ties.h"
#include "plan/file/reader.h"

enum { NAME };

/* The name's number in `ids`, or NONE. */
static uint32_t read_name(Reader *reader, const JsonObject *object, const StrMap *ids,
                          const char **name) {
    Text text = field_text(object, NAME, REQUIRED);
    *name = keep_text(reader, text);
    return text.bytes && ids ? strmap_get(ids, text.bytes, text.length) : NONE;
}

void read_task(JsonReader *json) {
    enum { NODE = NAME + 1, START };
    static const JsonKey keys[] = {JSON_KEY("name"), JSON_KEY("node"), JSON_KEY("start_ns")};
    static const JsonLayout layout = {"this task", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    object_read(json, &layout, &object);
    PlanTask task = {.span = object_span(&object)};
    task.task = read_name(reader, &object, &problem_ties(reader->problem)->task_ids, &task.name);
    task.node = keep_text(reader, field_text(&object, NODE, REQUIRED));
    task.start = field_integer(&object, START, REQUIRED);
    if (!json->code) {
        VEC_PUSH(&reader->ties.tasks, task);
    }
}

void read_chain(JsonReader *json) {
    enum { LATENCY = NAME + 1 };
    static const JsonKey keys[] = {JSON_KEY("name"), JSON_KEY("latency_ns")};
    static const JsonLayout layout = {"this chain", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    object_read(json, &layout, &object);
    PlanChain chain = {.span = object_span(&object)};
    chain.chain =
        read_name(reader, &object, &problem_ties(reader->problem)->chain_ids, &chain.name);
    chain.latency = field_integer(&object, LATENCY, REQUIRED);
    if (!json->code) {
        VEC_PUSH(&reader->ties.chains, chain);
    }
}

static void read_rejected(Reader *reader, const char *what, Rejections *list) {
    enum { REASON = NAME + 1 };
    static const JsonKey keys[] = {JSON_KEY("name"), JSON_KEY("reason")};
    const JsonLayout layout = {what, keys, COUNT_OF(keys)};
    JsonObject object;
    object_read(&reader->json, &layout, &object);
    Rejection rejection = {.span = object_span(&object)};
    rejection.flow = read_name(reader, &object, NULL, &rejection.name);
    const char *reason = keep_text(reader, field_text(&object, REASON, OPTIONAL));
    rejection.reason = reason ? reason : "no reason given";
    if (!reader->json.code) {
        VEC_PUSH(list, rejection);
    }
}

void read_rejected_task(JsonReader *json) {
    Reader *reader = (Reader *)json;
    read_rejected(reader, "this rejected task", &reader->ties.rejected_tasks);
}

void read_rejected_chain(JsonReader *json) {
    Reader *reader = (Reader *)json;
    read_rejected(reader, "this rejected chain", &reader->ties.rejected_chains);
}

PlanTies tie_lists_take(TieLists *lists, Arena *arena) {
    PlanTies ties = {.tasks = ARENA_COPY(arena, lists->tasks.items, lists->tasks.count),
                     .chains = ARENA_COPY(arena, lists->chains.items, lists->chains.count),
                     .rejected_tasks = ARENA_COPY(arena, lists->rejected_tasks.items,
                                                  lists->rejected_tasks.count),
                     .rejected_chains = ARENA_COPY(arena, lists->rejected_chains.items,
                                                   lists->rejected_chains.count),
                     .task_count = (uint32_t)lists->tasks.count,
                     .chain_count = (uint32_t)lists->chains.count,
                     .rejected_task_count = (uint32_t)lists->rejected_tasks.count,
                     .rejected_chain_count = (uint32_t)lists->rejected_chains.count};
    VEC_FREE(&lists->tasks);
    VEC_FREE(&lists->chains);
    VEC_FREE(&lists->rejected_tasks);
    VEC_FREE(&lists->rejected_chains);
    return ties;
}

/* Opens an item's object, and before the first one its list. */
static void open_item(JsonWriter *json, const char *list, uint32_t index, const char *name) {
    if (index == 0) {
        json_break(json);
        json_open_array(json, list, JSON_BLOCK);
    }
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", name);
}

static void close_item(JsonWriter *json, uint32_t index, uint32_t count) {
    json_close(json);
    if (index + 1 == count) {
        json_close(json);
    }
}

static void write_rejected(JsonWriter *json, const char *list, const Rejection *rejected,
                           uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        open_item(json, list, i, rejected[i].name);
        json_put_text(json, "reason", rejected[i].reason);
        close_item(json, i, count);
    }
}

void write_ties(JsonWriter *json, const PlanTies *ties) {
    for (uint32_t i = 0; i < ties->task_count; i++) {
        open_item(json, "tasks", i, ties->tasks[i].name);
        json_put_text(json, "node", ties->tasks[i].node);
        json_put_int(json, "start_ns", ties->tasks[i].start);
        close_item(json, i, ties->task_count);
    }
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        open_item(json, "chains", i, ties->chains[i].name);
        json_put_int(json, "latency_ns", ties->chains[i].latency);
        close_item(json, i, ties->chain_count);
    }
    write_rejected(json, "rejected_tasks", ties->rejected_tasks, ties->rejected_task_count);
    write_rejected(json, "rejected_chains", ties->rejected_chains, ties->rejected_chain_count);
}
