/* document.c: the answers as data of ieee802-dot1q-cnc-config, under the keys of their requests. */
#include "export/qdj/answers.h"
#include "export/yang/writer.h"
#include "plan/identity.h"

static void write_interface_key(YangWriter *writer, const RequestStation *station) {
    yang_text(writer, "mac-address", station->address);
    yang_text(writer, "interface-name", station->interface);
}

static void write_station(YangWriter *writer, const RequestStation *station) {
    yang_list(writer, "end-station-interfaces");
    yang_item(writer, YANG_ROW);
    write_interface_key(writer, station);
    yang_close_to(writer, writer->depth - 2);
}

/* Opens the next item of a `config-list`, and within it `container` unless that is NULL. */
static void begin_value(YangWriter *writer, int64_t *index, const char *container) {
    yang_item(writer, YANG_ROW);
    yang_uint32(writer, "index", (*index)++);
    if (container) {
        yang_container(writer, container, YANG_ROW);
    }
}

/* The addresses, and for each copy its tag, and for a talker its offset. */
static void write_values(YangWriter *writer, const StreamAnswer *answer, bool is_talker) {
    yang_list(writer, "config-list");
    int depth = writer->depth;
    int64_t index = 0;
    begin_value(writer, &index, "ieee802-mac-addresses");
    yang_text(writer, "destination-mac-address", show_mac(answer->held->mac, '-').text);
    yang_text(writer, "source-mac-address", answer->request->talker.address);
    yang_close_to(writer, depth);
    for (uint32_t copy = 0; copy < answer->flow->redundancy; copy++) {
        begin_value(writer, &index, "ieee802-vlan-tag");
        yang_uint32(writer, "priority-code-point", answer->held->priority);
        yang_uint32(writer, "vlan-id", identity_vlan(answer->held, copy));
        yang_close_to(writer, depth);
        if (is_talker && answer->has_windows) {
            begin_value(writer, &index, NULL);
            yang_uint32(writer, "time-aware-offset", answer_offset(answer, copy));
            yang_close_to(writer, depth);
        }
    }
}

/* What one station learns of a stream that is planned. */
typedef struct {
    const RequestStation *key;
    Nanos latency;
    bool is_talker;
} Station;

static void write_status(YangWriter *writer, const StreamAnswer *answer, Station station) {
    int depth = writer->depth;
    if (station.latency != UNLIMITED) {
        yang_uint32(writer, "accumulated-latency", station.latency);
    }
    yang_container(writer, "interface-configuration", YANG_BLOCK);
    yang_list(writer, "interface-list");
    yang_item(writer, YANG_BLOCK);
    write_interface_key(writer, station.key);
    write_values(writer, answer, station.is_talker);
    yang_close_to(writer, depth);
}

static void write_talker(YangWriter *writer, const StreamAnswer *answer) {
    Station talker = {&answer->request->talker, 0, true};
    yang_container(writer, "talker", YANG_BLOCK);
    write_station(writer, talker.key);
    /* The schema insists on one entry, and this one adds nothing to those of the request. */
    yang_list(writer, "data-frame-specification");
    yang_item(writer, YANG_ROW);
    yang_uint32(writer, "index", 0);
    yang_close_to(writer, writer->depth - 2);
    if (answer->held) {
        for (uint32_t i = 0; i < answer->flow->listeners.count; i++) {
            talker.latency = max64(talker.latency, answer->latencies[i]);
        }
        write_status(writer, answer, talker);
    }
    yang_close(writer);
}

static void write_listeners(YangWriter *writer, const Problem *problem,
                            const StreamAnswer *answer) {
    Arena arena = {0};
    StrMap places = {0}; /* among the flow's listeners, by address */
    for (uint32_t i = 0; i < answer->flow->listeners.count; i++) {
        const uint64_t *mac = &problem->nodes[answer->flow->listeners.ids[i]].mac;
        strmap_add(&places, &arena, (const char *)mac, sizeof *mac, i);
    }
    yang_list(writer, "listener");
    for (uint32_t i = 0; i < answer->request->listener_count; i++) {
        const RequestStation *listener = &answer->request->listeners[i];
        yang_item(writer, YANG_BLOCK);
        yang_uint32(writer, "index", listener->index);
        write_station(writer, listener);
        if (answer->held) {
            uint32_t place =
                strmap_get(&places, (const char *)&listener->mac, sizeof listener->mac);
            write_status(writer, answer, (Station){listener, answer->latencies[place], false});
        }
        yang_close(writer);
    }
    yang_close(writer);
    arena_free(&arena);
}

static void write_stream(YangWriter *writer, const Problem *problem, const StreamAnswer *answer) {
    yang_item(writer, YANG_BLOCK);
    yang_text(writer, "stream-id", answer->request->stream_id);
    yang_text(writer, "stream-status", answer->held ? "configured" : "planned");
    yang_container(writer, "status-info", YANG_ROW);
    yang_text(writer, "talker-status", answer->held ? "ready" : "failed");
    yang_text(writer, "listener-status", answer->held ? "ready" : "failed");
    yang_uint32(writer, "failure-code", answer->failure);
    yang_close(writer);
    write_talker(writer, answer);
    write_listeners(writer, problem, answer);
    yang_close(writer);
}

/* Leaves the list of the request's CUC open. `before` is the last request written, or NULL. */
static void move_to_cuc(YangWriter *writer, int top, const StreamRequest *before,
                        const StreamRequest *request) {
    bool is_new_domain = !before || strcmp(before->domain, request->domain) != 0;
    if (!before) {
        yang_list(writer, "domain");
    }
    if (is_new_domain) {
        yang_close_to(writer, top + 1);
        yang_item(writer, YANG_BLOCK);
        yang_text(writer, "domain-id", request->domain);
        yang_list(writer, "cuc");
    }
    if (is_new_domain || strcmp(before->cuc, request->cuc) != 0) {
        yang_close_to(writer, top + 3);
        yang_item(writer, YANG_BLOCK);
        yang_text(writer, "cuc-id", request->cuc);
        yang_list(writer, "stream");
    }
}

static void write_document(const Export *export, size_t file, Out *out) {
    NodeId node = export->files[file].node;
    uint32_t count = node == NONE ? export->answers->count : export->flows_at[node].count;
    YangWriter writer = yang_begin(out, export->options.prefers_xml);
    yang_container(&writer, "ieee802-dot1q-cnc-config:cnc-config", YANG_BLOCK);
    int top = writer.depth;
    const StreamRequest *before = NULL;
    for (uint32_t i = 0; i < count; i++) {
        const StreamAnswer *answer =
            &export->answers->items[node == NONE ? i : export->flows_at[node].ids[i]];
        move_to_cuc(&writer, top, before, answer->request);
        write_stream(&writer, export->problem, answer);
        before = answer->request;
    }
    yang_end(&writer);
}

static bool takes_node(const Export *export, NodeId node) {
    return export->flows_at[node].count > 0;
}

const Format qdj_format = {.name = "qdj",
                           .ending = "json",
                           .is_for_stations = true,
                           .takes_idle_node = takes_node,
                           .prepare = answers_prepare,
                           .write = write_document};
