/* request.h: one stream of ieee802-dot1q-cnc-config, as its talker and listeners ask for it. */
#pragma once

#include "import/leaf.h"
#include "net/stream_request.h"

enum { NOT_ASKED = -1 };

/* In the terms of the standard. Times are in ns. */
typedef struct {
    StreamRequest keys;
    uint64_t id;
    int64_t numerator; /* of the interval, in seconds */
    int64_t denominator;
    int64_t frames;
    int64_t frame_bytes; /* without header, tag and CRC */
    bool is_time_aware;
    Nanos earliest;
    Nanos latest;      /* or UNLIMITED */
    Nanos max_latency; /* the least that anyone asks for, or UNLIMITED */
    int64_t trees;
    bool is_emergency;
    uint64_t destination; /* or 0 */
    int64_t vlan;         /* or NOT_ASKED */
    int64_t priority;     /* or NOT_ASKED */
} Request;

/* Set the domain and the CUC first. Returns false after an error, and after a warning that the
 * request is left out. */
bool qdj_read_request(DocReader *reader, const DocNode *stream, Request *request);

/* The text of a key of a list; empty if `leaf` is NULL, and after an error. */
const char *qdj_read_key(DocReader *reader, const DocNode *leaf);

/* The declaration of its flow. */
void qdj_write_flow(const Request *request, Out *out);

/* The priority that the flow is given, or NOT_ASKED if tsnc may choose. */
int64_t qdj_priority(const Request *request);
