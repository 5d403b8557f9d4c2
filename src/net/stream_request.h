/* stream_request.h: what a flow keeps of its request in IEEE 802.1Qdj, so that it can be answered.
 * All but `jitter` are keys of that request, and have no effect on a plan. */
#pragma once

#include "net/mac.h"
#include "net/problem.h"

typedef struct {
    uint32_t index;        /* of a listener */
    uint64_t mac;          /* that of the flow's talker, or of one of its listeners */
    const char *address;   /* the same as written, with `-` between its bytes */
    const char *interface; /* may be empty */
} RequestStation;

struct StreamRequest {
    const char *domain;
    const char *cuc;       /* the controller that speaks for the stations */
    const char *stream_id; /* as written, since a key is compared with its case */
    RequestStation talker;
    /* How far before or after its offset the talker may send. Its `send_jitter` is at least twice
     * this, and the offset lies this long after the phase. */
    Nanos jitter;
    const RequestStation *listeners; /* at least one for each of the flow's; indices differ */
    uint32_t listener_count;
};

/* 0 unless it is written as the schema has it. */
static inline uint64_t station_address_parse(const char *address) {
    return strchr(address, ':') ? 0 : mac_parse(text_of(address));
}

/* Reads "aa-bb-cc-dd-ee-01:00-01": an address, and a number of 16 bits. */
static inline bool stream_id_parse(Text text, uint64_t *id) {
    bool has_marks = text.length > MAC_TEXT_BYTES;
    for (size_t at = 2; at < text.length; at += 3) {
        has_marks &= text.bytes[at] == (at == MAC_TEXT_BYTES ? ':' : '-');
    }
    return has_marks && octets_parse(text, 8, id);
}
