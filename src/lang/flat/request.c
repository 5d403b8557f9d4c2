#include "lang/flat/request.h"

#include "lang/flat/flat.h"

static void write_strings(const char *const *strings, size_t count, Out *out) {
    for (size_t i = 0; i < count; i++) {
        out_str(out, i ? ", " : "");
        flat_write_string(strings[i], out);
    }
}

static void write_station(const RequestStation *station, Out *out) {
    write_strings((const char *const[]){station->address, station->interface}, 2, out);
}

void flat_write_request(const StreamRequest *request, const char *pause, Out *out) {
    out_str(out, "[[");
    write_strings((const char *const[]){request->domain, request->cuc, request->stream_id}, 3, out);
    out_printf(out, "],%s[", pause);
    write_station(&request->talker, out);
    out_printf(out, ", %s]", show_time(request->jitter).text);
    for (uint32_t i = 0; i < request->listener_count; i++) {
        out_printf(out, ", [%u, ", request->listeners[i].index);
        write_station(&request->listeners[i], out);
        out_char(out, ']');
    }
    out_char(out, ']');
}
