#include "lang/draft/request.h"

#include "net/stream_request.h"

static const char *const members[] = {"domain", "cuc",    "stream_id",
                                      "jitter", "talker", "listeners"};

static void refuse(Evaluator *ev, Span span, const char *fault) {
    eval_error(ev, E_BAD_REQUEST, span, "%s", fault);
    diag_help(ev->diag,
              "`tsnc import qdj` writes a `request`; import the file again, or remove it");
}

static const char *read_string(Evaluator *ev, Value value, Span span) {
    value = cell_as(ev, value, VALUE_STRING);
    if (!expect_kind(ev, (Subject){"request", span}, value, VALUE_STRING)) {
        return "";
    }
    for (uint32_t i = 0; i < value.count; i++) {
        if ((unsigned char)value.bytes[i] < ' ') {
            refuse(ev, span, "a string in a `request` has no control character");
            return "";
        }
    }
    return eval_keep_text(ev, value_text(value));
}

static const char *string_member(Evaluator *ev, Value set, const char *name) {
    const Field *field = value_field(set, text_of(name));
    return field ? read_string(ev, field->value, field->span) : "";
}

/* From `[address, interface]`. */
static void read_station(Evaluator *ev, const Value *items, Span span, RequestStation *station) {
    station->address = read_string(ev, items[0], span);
    station->mac = station_address_parse(station->address);
    station->interface = read_string(ev, items[1], span);
}

static void read_listener(Evaluator *ev, Value entry, Span span, RequestStation *listener) {
    static const Measure index = {{0, 0}, 0, UINT32_MAX};
    int64_t whole = 0;
    if (entry.kind != VALUE_LIST || entry.count != 3) {
        refuse(ev, span, "each of a request's `listeners` is `[index, address, interface]`");
    } else if (expect_measure(ev, (Subject){"request", span}, entry.items[0], index, &whole)) {
        listener->index = (uint32_t)whole;
        read_station(ev, entry.items + 1, span, listener);
    }
}

static int by_index(const void *a, const void *b) {
    return COMPARE(((const RequestStation *)a)->index, ((const RequestStation *)b)->index);
}

static void read_listeners(Evaluator *ev, const Field *field, StreamRequest *request) {
    Value list = field->value;
    if (!expect_kind(ev, (Subject){"listeners", field->span}, list, VALUE_LIST)) {
        return;
    }
    RequestStation *listeners = KEEP_ARRAY(ev, RequestStation, list.count);
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    size_t errors = ev->error_count;
    for (uint32_t i = 0; i < list.count && ev->error_count == errors; i++) {
        eval_charge(ev, 10);
        read_listener(ev, list.items[i], items_next(&cursor), &listeners[i]);
    }
    qsort(listeners, list.count, sizeof *listeners, by_index);
    for (uint32_t i = 1; i < list.count && ev->error_count == errors; i++) {
        if (listeners[i].index == listeners[i - 1].index) {
            refuse(ev, field->span, "two of the request's `listeners` have the same index");
        }
    }
    request->listeners = listeners;
    request->listener_count = list.count;
}

static void check_members(Evaluator *ev, Value set) {
    for (const Field *field = set.fields; field < set.fields + set.count; field++) {
        size_t known = 0;
        while (known < COUNT_OF(members) && !text_is(field->name, members[known])) {
            known++;
        }
        if (known == COUNT_OF(members)) {
            eval_error(ev, E_BAD_REQUEST, field->name_span, "a `request` has no `%.*s`",
                       TEXT_ARGS(field->name));
            diag_help(ev->diag, "it has %s",
                      list_in_words(members, COUNT_OF(members), eval_words(ev)));
        }
    }
}

void request_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    static const Measure half_a_time = {{1, 0}, 0, MAX_TIME / 2};
    const Field *field = attribute_field(attributes, ATTRIBUTE_REQUEST);
    if (!field) {
        return;
    }
    size_t errors = ev->error_count;
    Value set = field->value;
    check_members(ev, set);
    StreamRequest *request = KEEP_ARRAY(ev, StreamRequest, 1);
    request->domain = string_member(ev, set, "domain");
    request->cuc = string_member(ev, set, "cuc");
    request->stream_id = string_member(ev, set, "stream_id");
    const Field *talker = value_field(set, text_of("talker"));
    if (talker && talker->value.kind == VALUE_LIST && talker->value.count == 2) {
        read_station(ev, talker->value.items, talker->span, &request->talker);
    }
    const Field *jitter = value_field(set, text_of("jitter"));
    if (jitter) {
        expect_measure(ev, (Subject){"jitter", jitter->span}, jitter->value, half_a_time,
                       &request->jitter);
    }
    const Field *listeners = value_field(set, text_of("listeners"));
    if (listeners) {
        read_listeners(ev, listeners, request);
    }
    if (ev->error_count == errors &&
        !stream_id_parse(text_of(request->stream_id), &(uint64_t){0})) {
        refuse(ev, field->span, "a `request` needs a `stream_id` like \"02-00-00-00-00-01:00-01\"");
    }
    if (ev->error_count == errors) {
        flow->request = request;
        VEC_PUSH(&ev->draft->requests, (FlowMark){id, eval_traced(ev, field->name_span)});
    }
}

static bool has_its_listeners(const Problem *problem, const Flow *flow) {
    const StreamRequest *request = flow->request;
    Arena arena = {0};
    StrMap asked = {0};
    for (uint32_t i = 0; i < request->listener_count; i++) {
        strmap_add(&asked, &arena, (const char *)&request->listeners[i].mac, sizeof(uint64_t), i);
    }
    bool is_same = asked.count == flow->listeners.count;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        const uint64_t *mac = &problem->nodes[flow->listeners.ids[i]].mac;
        is_same &= *mac && strmap_get(&asked, (const char *)mac, sizeof *mac) != NONE;
    }
    arena_free(&arena);
    return is_same;
}

void requests_finish(Evaluator *ev) {
    Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    const FlowMark *marks = draft->requests.items;
    StrMap taken = {0};
    for (uint32_t i = 0; i < draft->requests.count && !ev->stopped; i++) {
        const Flow *flow = &problem->flows[marks[i].flow];
        Node *talker = &problem->nodes[flow->source];
        talker->send_jitter = max64(talker->send_jitter, 2 * flow->request->jitter);
        uint64_t *id = ARENA_NEW(&draft->scratch, uint64_t);
        stream_id_parse(text_of(flow->request->stream_id), id);
        uint32_t other = strmap_add(&taken, &draft->scratch, (const char *)id, sizeof *id, i);
        if (other != NONE) {
            refuse(ev, marks[i].span, "two requests have the same `stream_id`");
            diag_note(ev->diag, marks[other].span, "the other is here");
        } else if (!talker->mac || talker->mac != flow->request->talker.mac) {
            refuse(ev, marks[i].span,
                   "the request's `talker` does not have the `mac` of the flow's");
        } else if (!has_its_listeners(problem, flow)) {
            refuse(ev, marks[i].span,
                   "the request's `listeners` do not have the `mac`s of the flow's");
        }
    }
}
