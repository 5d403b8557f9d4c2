#include "import/qdj/request.h"

#include "import/codes.h"
#include "lang/limits.h"

#define ANY_ADDRESS UINT64_C(0xffffffffffff)

static const FieldRange uint32_ns = {1, 0, UINT32_MAX, "ns"};
static const FieldRange uint32_count = {1, 0, UINT32_MAX, ""};
static const FieldRange uint16_count = {1, 0, UINT16_MAX, ""};
static const FieldRange uint8_count = {1, 0, UINT8_MAX, ""};
static const FieldRange zero_or_one = {1, 0, 1, ""};
static const FieldRange priority_code = {1, 0, PRIORITY_COUNT - 1, ""};
static const FieldRange vlan_id = {1, 0, 4094, ""};

static int64_t number_in(DocReader *reader, const DocNode *parent, const char *name,
                         const FieldRange *measure, int64_t fallback) {
    return leaf_number(reader, doc_child(parent, name), measure, fallback);
}

static void check_children(DocReader *reader, const DocNode *parent, const char *known) {
    nodes_warn_of_others(reader, parent ? parent->first_child : NULL, known);
}

const char *qdj_read_key(DocReader *reader, const DocNode *leaf) {
    if (!leaf) {
        return "";
    }
    bool fits = strlen(leaf->text) <= MAX_TEXT_BYTES / 2;
    for (const char *at = leaf->text; *at; at++) {
        fits &= (unsigned char)*at >= ' ';
    }
    if (!fits) {
        leaf_refuse(reader, leaf, "one line of at most 500 bytes");
    }
    return fits ? leaf->text : "";
}

/* 0 after an error. */
static uint64_t read_mac(DocReader *reader, const DocNode *leaf) {
    uint64_t mac = mac_parse(text_of(leaf->text));
    if (!mac) {
        leaf_refuse(reader, leaf, "an address like 02-00-00-00-00-01");
    }
    return mac;
}

/* The first interface of a talker or listener. Its address is 0 after an error. */
static RequestStation read_station(DocReader *reader, const DocNode *station) {
    const DocNode *interface = doc_child(station, "end-station-interfaces");
    const DocNode *address = doc_child(interface, "mac-address");
    if (!address) {
        diag_error(reader->diag, E_IMPORT_LAYOUT, station->span,
                   "a %s of %s has no `mac-address` in `end-station-interfaces`", station->name,
                   reader->owner);
        return (RequestStation){.interface = ""};
    }
    node_warn_ignored(reader, doc_next(interface),
                      "a station is found by its first interface, and may use all its links");
    RequestStation found = {.mac = read_mac(reader, address)};
    found.address = strchr(address->text, ':')
                        ? arena_printf(reader->arena, "%s", show_mac(found.mac, '-').text)
                        : address->text;
    found.interface = qdj_read_key(reader, doc_child(interface, "interface-name"));
    if (mac_is_group(found.mac)) {
        leaf_refuse(reader, address, "the address of one station, whose first byte is even");
    }
    return found;
}

/* Returns the station's `max-latency`, or UNLIMITED. */
static Nanos read_latency(DocReader *reader, const DocNode *station) {
    const DocNode *needs = doc_child(station, "user-to-network-requirements");
    check_children(reader, needs, "num-seamless-trees max-latency");
    Nanos latency = number_in(reader, needs, "max-latency", &uint32_ns, 0);
    return latency ? latency : UNLIMITED;
}

static void read_listeners(DocReader *reader, const DocNode *stream, Request *request) {
    VEC(RequestStation) listeners = {0};
    Nanos of_talker = request->max_latency;
    Nanos loosest = 0;
    for (const DocNode *node = doc_child(stream, "listener"); node; node = doc_next(node)) {
        check_children(reader, node,
                       "index end-station-interfaces user-to-network-requirements "
                       "interface-capabilities accumulated-latency interface-configuration");
        RequestStation listener = read_station(reader, node);
        listener.index =
            (uint32_t)number_in(reader, node, "index", &uint32_count, (int64_t)listeners.count);
        if (listener.mac && listener.mac == request->keys.talker.mac) {
            diag_error(reader->diag, E_IMPORT_ENDS, node->span,
                       "%s has its talker among its listeners", reader->owner);
        }
        VEC_PUSH(&listeners, listener);
        Nanos latency = min64(of_talker, read_latency(reader, node));
        request->max_latency = min64(request->max_latency, latency);
        loosest = max64(loosest, latency);
    }
    if (loosest > request->max_latency) {
        diag_warning(reader->diag, W_IMPORT_STRICTER, stream->span,
                     "the listeners of %s differ in `max-latency`, and all get the least, %s",
                     reader->owner, show_time(request->max_latency).text);
    }
    request->keys.listeners = ARENA_COPY(reader->arena, listeners.items, listeners.count);
    request->keys.listener_count = (uint32_t)listeners.count;
    VEC_FREE(&listeners);
}

static void read_offsets(DocReader *reader, const DocNode *aware, Request *request) {
    check_children(reader, aware, "earliest-transmit-offset latest-transmit-offset jitter");
    request->is_time_aware = true;
    request->earliest = number_in(reader, aware, "earliest-transmit-offset", &uint32_ns, 0);
    request->latest = number_in(reader, aware, "latest-transmit-offset", &uint32_ns, UNLIMITED);
    request->keys.jitter = number_in(reader, aware, "jitter", &uint32_ns, 0);
    Nanos interval = ceil_div(request->numerator * NANOS_PER_SECOND, request->denominator);
    if (request->earliest > request->latest || request->earliest >= interval) {
        leaf_refuse(reader, doc_child(aware, "earliest-transmit-offset"),
                    "within the interval, and not after `latest-transmit-offset`");
    } else if (request->keys.jitter > request->latest) {
        diag_error(reader->diag, E_IMPORT_UNSUPPORTED, aware->span,
                   "by its `jitter`, the talker of %s may send before its interval starts",
                   reader->owner);
        diag_help(reader->diag, "a talker's window lies within its cycle; ask for a "
                                "`latest-transmit-offset` of at least the `jitter`");
    }
    request->latest = request->latest >= interval ? UNLIMITED : request->latest;
}

/* Returns the name of what is missing or 0; NULL if nothing is. */
static const char *read_traffic(DocReader *reader, const DocNode *traffic, Request *request) {
    const DocNode *interval = doc_child(traffic, "interval");
    request->numerator = number_in(reader, interval, "numerator", &uint32_count, 0);
    request->denominator = number_in(reader, interval, "denominator", &uint32_count, 0);
    request->frames = number_in(reader, traffic, "max-frames-per-interval", &uint16_count, 0);
    request->frame_bytes = number_in(reader, traffic, "max-frame-size", &uint16_count, 0);
    check_children(reader, traffic,
                   "interval max-frames-per-interval max-frame-size transmission-selection "
                   "time-aware");
    if (!traffic) {
        return "traffic-specification";
    }
    if (!request->numerator || !request->denominator) {
        return "interval";
    }
    if (!request->frames || !request->frame_bytes) {
        return request->frames ? "max-frame-size" : "max-frames-per-interval";
    }
    if (request->numerator * NANOS_PER_SECOND / request->denominator > MAX_TIME) {
        diag_error(reader->diag, E_IMPORT_UNSUPPORTED, interval->span,
                   "the `interval` of %s is longer than the limit of %s", reader->owner,
                   show_time(MAX_TIME).text);
    }
    if (number_in(reader, traffic, "transmission-selection", &uint8_count, 0) != 0) {
        node_warn_ignored(reader, doc_child(traffic, "transmission-selection"),
                          "shapers belong to the network's ports; see `credit_shaped`");
    }
    if (doc_child(traffic, "time-aware")) {
        read_offsets(reader, doc_child(traffic, "time-aware"), request);
    }
    return NULL;
}

/* The first container of that name in a list whose entries each hold one. */
static const DocNode *find_choice(const DocNode *entry, const char *name) {
    while (entry && !doc_child(entry, name)) {
        entry = doc_next(entry);
    }
    return doc_child(entry, name);
}

/* What the talker's frames carry by themselves goes before what an earlier answer gave them. */
static void read_identity(DocReader *reader, const DocNode *talker, Request *request) {
    const DocNode *own = doc_child(talker, "data-frame-specification");
    const DocNode *given = doc_child(
        doc_child(doc_child(talker, "interface-configuration"), "interface-list"), "config-list");
    const DocNode *sources[] = {given, own};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const DocNode *address =
            doc_child(find_choice(sources[i], "ieee802-mac-addresses"), "destination-mac-address");
        uint64_t mac = address ? read_mac(reader, address) : ANY_ADDRESS;
        request->destination = mac == ANY_ADDRESS ? request->destination : mac;
        const DocNode *tag = find_choice(sources[i], "ieee802-vlan-tag");
        request->vlan = number_in(reader, tag, "vlan-id", &vlan_id, request->vlan);
        request->priority =
            number_in(reader, tag, "priority-code-point", &priority_code, request->priority);
    }
    const DocNode *capable =
        doc_child(doc_child(talker, "interface-capabilities"), "vlan-tag-capable");
    bool takes_tag = capable && strcmp(capable->text, "true") == 0;
    bool has_own_tag = find_choice(own, "ieee802-vlan-tag") != NULL;
    if (takes_tag && request->vlan == 0) {
        request->vlan = NOT_ASKED;
    }
    if (request->is_time_aware && (takes_tag || !has_own_tag)) {
        request->priority = NOT_ASKED;
    }
    node_warn_ignored(
        reader, find_choice(given, "time-aware-offset"),
        "it is an earlier answer, like the priority beside it, and both are chosen anew");
    const char *tuples[] = {"ipv4-tuple", "ipv6-tuple"};
    for (size_t i = 0; i < COUNT_OF(tuples); i++) {
        node_warn_ignored(reader, find_choice(own, tuples[i]),
                          "bridges will know the stream by its MAC address and VLAN");
    }
}

static void read_talker(DocReader *reader, const DocNode *talker, Request *request) {
    check_children(reader, talker,
                   "stream-rank end-station-interfaces data-frame-specification "
                   "traffic-specification user-to-network-requirements interface-capabilities "
                   "accumulated-latency interface-configuration");
    request->keys.talker = read_station(reader, talker);
    request->is_emergency =
        number_in(reader, doc_child(talker, "stream-rank"), "rank", &zero_or_one, 1) == 0;
    request->max_latency = read_latency(reader, talker);
    const DocNode *trees =
        doc_child(doc_child(talker, "user-to-network-requirements"), "num-seamless-trees");
    request->trees = leaf_number(reader, trees, &uint8_count, 1);
    if (request->trees > MAX_COPIES) {
        diag_error(reader->diag, E_IMPORT_UNSUPPORTED, trees->span,
                   "`num-seamless-trees` of %s is above the limit of %d", reader->owner,
                   MAX_COPIES);
    }
    read_identity(reader, talker, request);
}

static bool read_id(DocReader *reader, const DocNode *stream, Request *request) {
    const DocNode *id = doc_child(stream, "stream-id");
    reader->owner = "this stream";
    if (!id) {
        diag_error(reader->diag, E_IMPORT_LAYOUT, stream->span, "this stream has no `stream-id`");
        return false;
    }
    if (!stream_id_parse(text_of(id->text), &request->id)) {
        leaf_refuse(reader, id, "like 02-00-00-00-00-01:00-01");
        return false;
    }
    request->keys.stream_id = id->text;
    reader->owner = arena_printf(reader->arena, "stream `%s`", id->text);
    return true;
}

bool qdj_read_request(DocReader *reader, const DocNode *stream, Request *request) {
    size_t errors = reader->diag->error_count;
    request->vlan = request->priority = NOT_ASKED;
    if (!read_id(reader, stream, request)) {
        return false;
    }
    check_children(reader, stream,
                   "stream-id stream-status talker listener status-info failed-interfaces");
    const DocNode *talker = doc_child(stream, "talker");
    const char *missing = read_traffic(reader, doc_child(talker, "traffic-specification"), request);
    if (!missing && !doc_child(stream, "listener")) {
        missing = "listener";
    }
    if (reader->diag->error_count > errors) {
        return false;
    }
    if (missing) {
        diag_warning(reader->diag, W_IMPORT_LEFT_OUT, stream->span,
                     "%s has no `%s`, and is left out", reader->owner, missing);
        return false;
    }
    read_talker(reader, talker, request);
    read_listeners(reader, stream, request);
    return reader->diag->error_count == errors;
}
