/* flow.c: a request as a flow. docs/requests.md gives the reason for each attribute. */
#include "import/qdj/request.h"
#include "lang/flat/request.h"

#include <inttypes.h>

enum {
    FRAMING_BYTES = 22, /* header, VLAN tag and CRC */
    SHORTEST_FRAME_BYTES = 64,
    USUAL_PRIORITY = 3, /* that of stream reservation class A */
    EMERGENCY_UTILITY = 1000000,
};

int64_t qdj_priority(const Request *request) {
    return request->priority == NOT_ASKED && !request->is_time_aware ? USUAL_PRIORITY
                                                                     : request->priority;
}

static void write_name(const Request *request, Out *out) {
    out_printf(out, "stream_%012" PRIx64 "_%04" PRIx64, request->id >> 16, request->id & 0xffff);
}

/* A station may be several of the request's listeners. */
static void write_ends(const Request *request, Out *out) {
    Arena arena = {0};
    StrMap seen = {0};
    out_printf(out, "\"%s\" -> [", show_mac(request->keys.talker.mac, ':').text);
    for (uint32_t i = 0; i < request->keys.listener_count; i++) {
        const uint64_t *mac = &request->keys.listeners[i].mac;
        if (strmap_add(&seen, &arena, (const char *)mac, sizeof *mac, i) == NONE) {
            out_printf(out, "%s\"%s\"", i ? ", " : "", show_mac(*mac, ':').text);
        }
    }
    out_char(out, ']');
    arena_free(&arena);
}

static void write_traffic(const Request *request, Out *out) {
    int64_t nanos = request->numerator * NANOS_PER_SECOND;
    if (nanos % request->denominator == 0) {
        out_printf(out, "  cycle = %s;", show_time(nanos / request->denominator).text);
    } else {
        out_printf(out, "  cycle = %" PRId64 "s / %" PRId64 ";", request->numerator,
                   request->denominator);
    }
    int64_t bytes = max64(request->frame_bytes + FRAMING_BYTES, SHORTEST_FRAME_BYTES);
    out_printf(out, " size = %" PRId64 "B;", bytes);
    if (bytes > SHORTEST_FRAME_BYTES) {
        out_printf(out, " min_size = %dB;", SHORTEST_FRAME_BYTES);
    }
    if (request->frames > 1) {
        out_printf(out, " frames = %" PRId64 ";", request->frames);
    }
    out_char(out, '\n');
}

/* The window opens `jitter` before the offset. */
static Nanos earliest_phase(const Request *request) {
    return max64(request->earliest - request->keys.jitter, 0);
}

static Nanos latest_phase(const Request *request) {
    return request->latest == UNLIMITED ? UNLIMITED : request->latest - request->keys.jitter;
}

static void write_times(const Request *request, Out *out) {
    bool has_limit = request->max_latency != UNLIMITED;
    out_char(out, ' ');
    if (!request->is_time_aware) {
        out_str(out, " scheduled = false;");
    } else if (earliest_phase(request) == latest_phase(request)) {
        out_printf(out, " phase = %s;", show_time(earliest_phase(request)).text);
    } else if (earliest_phase(request) > 0) {
        out_printf(out, " release = %s;", show_time(earliest_phase(request)).text);
    }
    if (has_limit) {
        out_printf(out, " %s = %s;", request->is_time_aware ? "due" : "deadline",
                   show_time(request->max_latency).text);
    } else if (request->is_time_aware) {
        out_str(out, " max_shift = 0ns;");
    }
}

static void write_treatment(const Request *request, Out *out) {
    if (qdj_priority(request) != NOT_ASKED) {
        out_printf(out, " priority = %" PRId64 ";", qdj_priority(request));
    }
    if (request->destination) {
        out_printf(out, " mac = \"%s\";", show_mac(request->destination, ':').text);
    }
    if (request->vlan != NOT_ASKED) {
        out_printf(out, " vlan = %" PRId64 ";", request->vlan);
    }
    if (request->trees > 1) {
        out_printf(out, " redundancy = %" PRId64 ";", request->trees);
    }
    if (request->is_emergency) {
        out_printf(out, " utility = %d;", EMERGENCY_UTILITY);
    }
    out_char(out, '\n');
}

void qdj_write_flow(const Request *request, Out *out) {
    out_str(out, "\nflow ");
    write_name(request, out);
    out_str(out, ": ");
    write_ends(request, out);
    out_str(out, " {\n");
    write_traffic(request, out);
    write_times(request, out);
    write_treatment(request, out);
    out_str(out, "  request = ");
    flat_write_request(&request->keys, "\n             ", out);
    out_str(out, ";\n}\n");
    Nanos latest = latest_phase(request);
    if (request->is_time_aware && latest != UNLIMITED && latest > earliest_phase(request)) {
        out_str(out, "constraint latest_");
        write_name(request, out);
        out_str(out, ": phase(");
        write_name(request, out);
        out_printf(out, ") <= %s;\n", show_time(latest).text);
    }
}
