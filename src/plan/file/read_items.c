/* read_items.c: the items of a plan's lists: flows with their hops and listeners, and shapers. */
#include "base/large_source.h"
#include "plan/file/reader.h"
#include "plan/file/waits.h"
#include "plan/identity.h"

#include <ctype.h>

static int64_t read_up_to(const JsonObject *object, unsigned key, int most) {
    int64_t value = field_integer(object, key, OPTIONAL);
    if (value < 0 || value > most) {
        field_refuse(object, key, arena_printf(object->reader->texts, "from 0 to %d", most));
        return 0;
    }
    return value;
}

/* INT64_MIN stands for what is no whole number. A double holds every rate exactly. */
static void read_number(JsonReader *json) {
    Reader *reader = (Reader *)json;
    Span span = NO_SPAN;
    json_t *value = cursor_take(&json->cursor, &span);
    double real = json_number_value(value);
    bool is_whole =
        json_is_number(value) && real >= -1e18 && real <= 1e18 && real == (double)(int64_t)real;
    VEC_PUSH(&reader->numbers, is_whole ? (int64_t)real : INT64_MIN);
    json_decref(value);
}

enum { HOP_START = KEY_LINK + 1, HOP_LENGTH, HOP_COPY, HOP_WAITS, HOP_READY_AFTER, HOP_STARTS };

static const JsonKey hop_keys[] = {LINK_KEYS,
                                   JSON_KEY("start_ns"),
                                   JSON_KEY("length_ns"),
                                   V2_JSON_KEY("copy"),
                                   V2_JSON_KEY("waits"),
                                   V2_JSON_KEY("ready_after_ns"),
                                   V3_JSON_LIST("starts_ns", read_start),
                                   V3_JSON_LIST("lengths_ns", read_length),
                                   V3_JSON_LIST("ready_afters_ns", read_ready_after)};
static const JsonLayout hop_layout = {"this hop", hop_keys, COUNT_OF(hop_keys)};

static PlanHop read_step(Reader *reader, JsonObject *object) {
    object_read(&reader->json, &hop_layout, object);
    PlanHop hop = {.link = read_link(reader, object)};
    hop.copy = (uint8_t)read_up_to(object, HOP_COPY, MAX_COPIES - 1);
    return hop;
}

static void read_untimed_hop(JsonReader *json) {
    Reader *reader = (Reader *)json;
    JsonObject object;
    PlanHop hop = read_step(reader, &object);
    VEC_PUSH(&reader->hops, hop);
}

static void pad_ready_times(Reader *reader) {
    while (reader->ready_after.count < reader->hops.count) {
        VEC_PUSH(&reader->ready_after, 0);
    }
}

static void read_hop(JsonReader *json) {
    Reader *reader = (Reader *)json;
    JsonObject object;
    PlanHop hop = read_step(reader, &object);
    hop.start = field_integer(&object, HOP_START, REQUIRED);
    hop.length = field_integer(&object, HOP_LENGTH, REQUIRED);
    hop.waits = field_is_true(&object, HOP_WAITS);
    if (hop.waits) {
        pad_ready_times(reader);
        Nanos after = field_integer(&object, HOP_READY_AFTER, OPTIONAL);
        VEC_PUSH(&reader->ready_after,
                 field_is_given(&object, HOP_READY_AFTER) ? after : UNSTATED_TIME);
    }
    if (object.present >> HOP_STARTS || reader->windows_before) {
        read_hop_windows(reader, &object, HOP_STARTS, &hop);
    }
    VEC_PUSH(&reader->hops, hop);
}

static void read_listener(JsonReader *json) {
    enum { NODE, LATENCY, JITTER, SHIFT };
    static const JsonKey keys[] = {JSON_KEY("node"), JSON_KEY("latency_ns"), JSON_KEY("jitter_ns"),
                                   JSON_KEY("shift_ns")};
    static const JsonLayout layout = {"this listener", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    object_read(json, &layout, &object);
    Text name = field_text(&object, NODE, REQUIRED);
    PlanListener listener = {.node = find_node(reader, name)};
    listener.name = listener.node == NONE ? keep_text(reader, name)
                                          : reader->problem->nodes[listener.node].name;
    listener.latency = field_integer(&object, LATENCY, REQUIRED);
    listener.jitter = field_integer(&object, JITTER, REQUIRED);
    listener.is_moved = field_is_given(&object, SHIFT);
    listener.shift = field_integer(&object, SHIFT, OPTIONAL);
    VEC_PUSH(&reader->listeners, listener);
}

/* The keys of a flow. An unscheduled one has those up to HOPS, and a rejected one NAME. */
enum {
    NAME,
    PRIORITY,
    MAC,
    VLAN,
    VLANS,
    HOPS,
    CYCLE,
    SIZE,
    MIN_SIZE,
    DURATION,
    FRAMES,
    LATENCY,
    JITTER,
    START_DELAY,
    SHIFT,
    FRAMES_AFFECTED,
    LISTENERS,
    LAST_SIZE,
    PERIOD
};

#define IDENTITY_KEYS                                                                   \
    JSON_KEY("name"), V2_JSON_KEY("priority"), V2_JSON_KEY("mac"), V2_JSON_KEY("vlan"), \
        V3_JSON_LIST("vlans", read_number)

static uint64_t read_mac(const JsonObject *object) {
    enum { LENGTH = 17 };
    Text text = field_text(object, MAC, OPTIONAL);
    bool is_address = text.length == LENGTH;
    uint64_t mac = 0;
    for (size_t i = 0; is_address && i < LENGTH; i++) {
        int c = tolower((unsigned char)text.bytes[i]);
        is_address = i % 3 == 2 ? c == ':' : isxdigit(c);
        if (i % 3 != 2) {
            mac = mac << 4 | (uint64_t)(isdigit(c) ? c - '0' : c - 'a' + 10);
        }
    }
    if (text.bytes && !is_address) {
        field_refuse(object, MAC, "like \"03:00:5e:00:00:01\"");
    }
    return mac;
}

static FlowId read_name(Reader *reader, const JsonObject *object, const char **kept) {
    const Problem *problem = reader->problem;
    Text name = field_text(object, NAME, REQUIRED);
    FlowId flow = reader->next_flow;
    if (flow >= problem->flow_count || !text_is(name, problem->flows[flow].name)) {
        flow = strmap_get(&problem->flow_ids, name.bytes, name.length);
    }
    *kept = flow == NONE ? keep_text(reader, name) : problem->flows[flow].name;
    reader->next_flow = flow + 1;
    return flow;
}

/* Reads an item of a long list, and lets go of what came before it. */
static void read_item(Reader *reader, const JsonLayout *layout, JsonObject *object) {
    source_release(reader->json.cursor.source, &reader->released, reader->json.cursor.at);
    arena_free(&reader->scratch);
    reader->hops.count = 0;
    reader->ready_after.count = 0;
    reader->windows_before = 0;
    for (size_t list = 0; list < WINDOW_LIST_COUNT; list++) {
        reader->window_lists[list].count = 0;
    }
    reader->listeners.count = 0;
    reader->numbers.count = 0;
    reader->json.texts = &reader->scratch;
    object_read(&reader->json, layout, object);
    reader->json.texts = reader->json.arena;
}

/* After the flow's hops are read, so that each of their copies is known to have one. */
static void read_vlans(Reader *reader, const JsonObject *object, PlanFlow *flow) {
    field_check_list(object, VLANS, OPTIONAL);
    if (!field_is(object, VLANS, JSON_ARRAY)) {
        return;
    }
    PlanFlow routed = {.hops = reader->hops.items, .hop_count = (uint32_t)reader->hops.count};
    uint32_t count = identity_copies(&routed);
    uint16_t *vlans = ARENA_ARRAY(reader->json.arena, uint16_t, count);
    for (uint32_t copy = 0; copy < count; copy++) {
        int64_t vlan = reader->numbers.count == count ? reader->numbers.items[copy] : -1;
        if (vlan < 0 || vlan > LAST_VLAN) {
            field_refuse(object, VLANS, "a number from 0 to 4094 for each copy");
            return;
        }
        vlans[copy] = (uint16_t)vlan;
    }
    if (field_is_given(object, VLAN) && flow->vlan != vlans[0]) {
        field_refuse(object, VLAN, "the first of `vlans`");
    }
    flow->vlan = vlans[0];
    flow->vlans = vlans;
}

static PlanFlow read_identity(Reader *reader, const JsonObject *object) {
    PlanFlow flow = {.span = object_span(object), .priority = VERSION_1_PRIORITY};
    flow.flow = read_name(reader, object, &flow.name);
    if (field_is_given(object, PRIORITY)) {
        flow.priority = (Priority)read_up_to(object, PRIORITY, PRIORITY_COUNT - 1);
    }
    flow.mac = read_mac(object);
    flow.vlan = (uint16_t)read_up_to(object, VLAN, LAST_VLAN);
    read_vlans(reader, object, &flow);
    return flow;
}

static void add_flow(Reader *reader, const JsonObject *object, PlanFlow flow, FlowList *list) {
    Arena *arena = reader->json.arena;
    field_check_list(object, HOPS, REQUIRED);
    if (reader->json.code) {
        return;
    }
    flow.hop_count = (uint32_t)reader->hops.count;
    flow.hops = ARENA_COPY(arena, reader->hops.items, plan_window_count(&flow));
    if (reader->ready_after.count > 0) {
        pad_ready_times(reader);
        flow.ready_after = ARENA_COPY(arena, reader->ready_after.items, plan_window_count(&flow));
    }
    flow.listeners = ARENA_COPY(arena, reader->listeners.items, reader->listeners.count);
    flow.listener_count = (uint32_t)reader->listeners.count;
    if (list->count == list->capacity) {
        /* Room that stays untouched costs nothing. */
        list->capacity = list->count + reader->problem->flow_count + list->count / 2 + 1;
        PlanFlow *items = ARENA_ARRAY(arena, PlanFlow, list->capacity);
        list->items = list->count ? memcpy(items, list->items, list->count * sizeof flow) : items;
    }
    list->items[list->count++] = flow;
}

void read_flow(JsonReader *json) {
    static const JsonKey keys[] = {IDENTITY_KEYS,
                                   JSON_LIST("hops", read_hop),
                                   JSON_KEY("cycle_ns"),
                                   JSON_KEY("size_bit"),
                                   V2_JSON_KEY("min_size_bit"),
                                   JSON_KEY("duration_ns"),
                                   JSON_KEY("frames"),
                                   JSON_KEY("latency_ns"),
                                   V2_JSON_KEY("jitter_ns"),
                                   JSON_KEY("start_delay_ns"),
                                   JSON_KEY("shift_ns"),
                                   JSON_KEY("frames_affected"),
                                   V2_JSON_LIST("listeners", read_listener),
                                   V3_JSON_KEY("last_size_bit"),
                                   V3_JSON_KEY("period_ns"),
                                   V3_JSON_KEY("phase_ns"),
                                   V3_JSON_KEY("messages")};
    _Static_assert(COUNT_OF(keys) <= MOST_JSON_KEYS, "an object has room for its fields");
    static const JsonLayout layout = {"this flow", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    read_item(reader, &layout, &object);
    PlanFlow flow = read_identity(reader, &object);
    flow.cycle = field_integer(&object, CYCLE, REQUIRED);
    flow.latency = field_integer(&object, LATENCY, REQUIRED);
    flow.size_bits = field_integer(&object, SIZE, OPTIONAL);
    flow.min_size_bits = field_integer(&object, MIN_SIZE, OPTIONAL);
    flow.duration = field_integer(&object, DURATION, OPTIONAL);
    flow.frames = field_integer(&object, FRAMES, OPTIONAL);
    flow.jitter = field_integer(&object, JITTER, OPTIONAL);
    flow.is_new = field_is_given(&object, START_DELAY);
    flow.start_delay = field_integer(&object, START_DELAY, OPTIONAL);
    flow.is_moved = field_is_given(&object, SHIFT);
    flow.shift = field_integer(&object, SHIFT, OPTIONAL);
    flow.frames_affected = field_integer(&object, FRAMES_AFFECTED, OPTIONAL);
    field_check_list(&object, LISTENERS, OPTIONAL);
    flow.last_size_bits = field_integer(&object, LAST_SIZE, OPTIONAL);
    flow.period = read_period(reader, &object, PERIOD, flow.cycle);
    add_flow(reader, &object, flow, &reader->flows);
}

void read_unscheduled(JsonReader *json) {
    static const JsonKey keys[] = {IDENTITY_KEYS, JSON_LIST("hops", read_untimed_hop)};
    static const JsonLayout layout = {"this flow", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    read_item(reader, &layout, &object);
    add_flow(reader, &object, read_identity(reader, &object), &reader->unscheduled);
}

void read_rejection(JsonReader *json) {
    enum { REASON = NAME + 1 };
    static const JsonKey keys[] = {JSON_KEY("name"), JSON_KEY("reason")};
    static const JsonLayout layout = {"this rejected flow", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    read_item(reader, &layout, &object);
    Rejection rejection = {.span = object_span(&object)};
    rejection.flow = read_name(reader, &object, &rejection.name);
    const char *reason = keep_text(reader, field_text(&object, REASON, OPTIONAL));
    rejection.reason = reason ? reason : "no reason given";
    if (!json->code) {
        VEC_PUSH(&reader->rejected, rejection);
    }
}

void read_shapers(JsonReader *json) {
    enum { SLOPES = KEY_LINK + 1 };
    static const JsonKey keys[] = {LINK_KEYS, JSON_LIST("idle_slopes_bps", read_number)};
    static const JsonLayout layout = {"this port", keys, COUNT_OF(keys)};
    Reader *reader = (Reader *)json;
    JsonObject object;
    read_item(reader, &layout, &object);
    PlanShapers shapers = {.link = read_link(reader, &object)};
    field_check_list(&object, SLOPES, REQUIRED);
    for (size_t i = 0; i < PRIORITY_COUNT; i++) {
        if (reader->numbers.count != PRIORITY_COUNT || reader->numbers.items[i] == INT64_MIN) {
            field_refuse(&object, SLOPES, "a list of 8 whole numbers");
            return;
        }
        shapers.idle_slopes[i] = reader->numbers.items[i];
    }
    VEC_PUSH(&reader->shapers, shapers);
}
