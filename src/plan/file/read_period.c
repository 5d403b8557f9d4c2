/* read_period.c: the period of a flow, and the lists by which a hop gives all its windows. */
#include "plan/file/reader.h"

/* INT64_MIN stands for what is no whole number, and PASSING for null. */
#define PASSING (INT64_MIN + 1)

static void read_time(JsonReader *json, WindowList list) {
    Span span = NO_SPAN;
    json_t *value = cursor_take(&json->cursor, &span);
    double real = json_number_value(value);
    bool is_whole =
        json_is_real(value) && real >= -1e15 && real <= 1e15 && real == (double)(Nanos)real;
    Nanos time = json_is_integer(value) ? max64(json_integer_value(value), PASSING + 1)
                 : is_whole             ? (Nanos)real
                 : json_is_null(value)  ? PASSING
                                        : INT64_MIN;
    VEC_PUSH(&((Reader *)json)->window_lists[list], time);
    json_decref(value);
}

void read_start(JsonReader *json) {
    read_time(json, LIST_STARTS);
}

void read_length(JsonReader *json) {
    read_time(json, LIST_LENGTHS);
}

void read_ready_after(JsonReader *json) {
    read_time(json, LIST_READY_AFTERS);
}

/* Checks the items that the hop has added to one list, or adds `usual` for each of its windows. */
static void end_list(Reader *reader, const JsonObject *hop, unsigned key, WindowList which,
                     size_t first, Nanos usual) {
    Times *list = &reader->window_lists[which];
    size_t end = reader->window_lists[LIST_STARTS].count;
    field_check_list(hop, key, OPTIONAL);
    while (!field_is_given(hop, key) && list->count < end) {
        VEC_PUSH(list, usual);
    }
    bool is_sound = list->count == end;
    for (size_t i = first; is_sound && i < end; i++) {
        is_sound = list->items[i] > (which == LIST_READY_AFTERS ? INT64_MIN : PASSING);
    }
    if (!is_sound) {
        field_refuse(hop, key, "a list with a whole number for each of `starts_ns`");
    }
}

void read_hop_windows(Reader *reader, const JsonObject *object, unsigned first_key,
                      const PlanHop *hop) {
    const Times *starts = &reader->window_lists[LIST_STARTS];
    size_t first = reader->windows_before;
    size_t count = starts->count - first;
    reader->windows_before = starts->count;
    end_list(reader, object, first_key + LIST_STARTS, LIST_STARTS, first, 0);
    end_list(reader, object, first_key + LIST_LENGTHS, LIST_LENGTHS, first, hop->length);
    end_list(reader, object, first_key + LIST_READY_AFTERS, LIST_READY_AFTERS, first, PASSING);
    if (reader->json.code) {
        return;
    }
    if (first != count * reader->hops.count || count > MAX_INSTANCES) {
        field_refuse(object, first_key + LIST_STARTS,
                     arena_printf(reader->json.texts,
                                  "as long on every hop of its flow, and at most %d long",
                                  MAX_INSTANCES));
    } else if (count > 0 && (starts->items[first] != hop->start ||
                             reader->window_lists[LIST_LENGTHS].items[first] != hop->length)) {
        field_refuse(object, first_key + LIST_STARTS,
                     "a list that begins with the hop's `start_ns` and `length_ns`");
    }
}

/* The file has the windows hop by hop, and a plan has them instance by instance. */
static void spread_windows(Reader *reader, uint32_t instances) {
    size_t size = reader->hops.count;
    const Times *lists = reader->window_lists;
    bool has_waits = reader->ready_after.count > 0;
    while (reader->ready_after.count < size * instances) {
        VEC_PUSH(&reader->ready_after, 0);
    }
    VEC_RESERVE(&reader->hops, size * instances);
    for (size_t at = 0; at < size * instances; at++) {
        size_t stated = at % size * instances + at / size;
        PlanHop *hop = &reader->hops.items[at];
        Nanos after = lists[LIST_READY_AFTERS].items[stated];
        bool waits = after != PASSING || (at < size && hop->waits);
        *hop = reader->hops.items[at % size];
        hop->start = lists[LIST_STARTS].items[stated];
        hop->length = lists[LIST_LENGTHS].items[stated];
        hop->waits = waits;
        has_waits |= waits;
        if (after != PASSING) {
            reader->ready_after.items[at] = after;
        }
    }
    reader->ready_after.count = has_waits ? size * instances : 0;
}

/* Whether a period of one window says no more than the flow would without it. */
static bool is_plain_cycle(const Reader *reader, const PlanPeriod *period, Nanos cycle) {
    Nanos first = INT64_MAX;
    for (size_t i = 0; i < reader->hops.count; i++) {
        first = min64(first, reader->hops.items[i].start);
    }
    return period->length == cycle && period->phase == first;
}

const PlanPeriod *read_period(Reader *reader, const JsonObject *object, unsigned first_key,
                              Nanos cycle) {
    enum { LENGTH, PHASE, MESSAGES };
    size_t windows = reader->window_lists[LIST_STARTS].count;
    if (reader->json.code || (windows == 0 && !field_is_given(object, first_key + LENGTH))) {
        return NULL;
    }
    PlanPeriod period = {.length = field_integer(object, first_key + LENGTH, REQUIRED),
                         .phase = field_integer(object, first_key + PHASE, REQUIRED),
                         .instances = windows ? (uint32_t)(windows / reader->hops.count) : 0};
    int64_t messages = field_is_given(object, first_key + MESSAGES)
                           ? field_integer(object, first_key + MESSAGES, REQUIRED)
                           : max64(period.length, 0) / max64(cycle, 1);
    if (period.length < 1 || period.length > MAX_TIME || messages < 1 ||
        messages > period.instances || period.instances % messages != 0) {
        field_refuse(object, first_key + LENGTH,
                     "a whole number of cycles up to 1000s, with as many `starts_ns` for each");
        return NULL;
    }
    period.messages = (uint32_t)messages;
    spread_windows(reader, period.instances);
    if (period.instances > 1) {
        return ARENA_COPY(reader->json.arena, &period, 1);
    }
    if (!is_plain_cycle(reader, &period, cycle)) {
        field_refuse(object, first_key + LENGTH,
                     "the flow's `cycle_ns`, with its first `start_ns` as `phase_ns`, if each hop "
                     "has one window");
    }
    return NULL;
}
