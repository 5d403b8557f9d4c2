#include "lang/draft/request.h"

#include "net/stream_request.h"

enum { ROW_ITEMS = 3, FIRST_LISTENER = 2 };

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

/* From `[address, interface]`. */
static void read_station(Evaluator *ev, const Value *items, Span span, RequestStation *station) {
    station->address = read_string(ev, items[0], span);
    station->mac = station_address_parse(station->address);
    station->interface = read_string(ev, items[1], span);
}

static void read_stream(Evaluator *ev, const Value *items, Span span, StreamRequest *request) {
    size_t errors = ev->error_count;
    request->domain = read_string(ev, items[0], span);
    request->cuc = read_string(ev, items[1], span);
    request->stream_id = read_string(ev, items[2], span);
    if (ev->error_count == errors &&
        !stream_id_parse(text_of(request->stream_id), &(uint64_t){0})) {
        refuse(ev, span, "the stream ID of a `request` is like \"02-00-00-00-00-01:00-01\"");
    }
}

static void read_talker(Evaluator *ev, const Value *items, Span span, StreamRequest *request) {
    static const Measure half_a_time = {{1, 0}, 0, MAX_TIME / 2};
    read_station(ev, items, span, &request->talker);
    expect_measure(ev, (Subject){"request", span}, items[2], half_a_time, &request->jitter);
}

static void read_listener(Evaluator *ev, const Value *items, Span span, RequestStation *listener) {
    static const Measure index = {{0, 0}, 0, UINT32_MAX};
    int64_t whole = 0;
    eval_charge(ev, 10);
    if (expect_measure(ev, (Subject){"request", span}, items[0], index, &whole)) {
        listener->index = (uint32_t)whole;
        read_station(ev, items + 1, span, listener);
    }
}

static int by_index(const void *a, const void *b) {
    return COMPARE(((const RequestStation *)a)->index, ((const RequestStation *)b)->index);
}

static bool has_its_rows(Value list) {
    bool has_all = list.count > FIRST_LISTENER;
    for (uint32_t i = 0; i < list.count; i++) {
        has_all &= list.items[i].kind == VALUE_LIST && list.items[i].count == ROW_ITEMS;
    }
    return has_all;
}

void request_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_REQUEST);
    if (!field) {
        return;
    }
    if (!has_its_rows(field->value)) {
        refuse(ev, field->span,
               "a `request` lists `[domain, cuc, stream_id]`, the talker's `[address, interface, "
               "jitter]`, and each listener's `[index, address, interface]`");
        return;
    }
    size_t errors = ev->error_count;
    const Value *rows = field->value.items;
    uint32_t count = field->value.count - FIRST_LISTENER;
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    StreamRequest *request = KEEP_ARRAY(ev, StreamRequest, 1);
    RequestStation *listeners = KEEP_ARRAY(ev, RequestStation, count);
    read_stream(ev, rows[0].items, items_next(&cursor), request);
    read_talker(ev, rows[1].items, items_next(&cursor), request);
    for (uint32_t i = 0; i < count && ev->error_count == errors; i++) {
        read_listener(ev, rows[FIRST_LISTENER + i].items, items_next(&cursor), &listeners[i]);
    }
    qsort(listeners, count, sizeof *listeners, by_index);
    for (uint32_t i = 1; i < count && ev->error_count == errors; i++) {
        if (listeners[i].index == listeners[i - 1].index) {
            refuse(ev, field->span, "two listeners of the `request` have the same index");
        }
    }
    request->listeners = listeners;
    request->listener_count = count;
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
            refuse(ev, marks[i].span, "two requests have the same stream ID");
            diag_note(ev->diag, marks[other].span, "the other is here");
        } else if (!talker->mac || talker->mac != flow->request->talker.mac) {
            refuse(ev, marks[i].span, "the request's talker does not have the `mac` of the flow's");
        } else if (!has_its_listeners(problem, flow)) {
            refuse(ev, marks[i].span,
                   "the request's listeners do not have the `mac`s of the flow's");
        }
    }
}
