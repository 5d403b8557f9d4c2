#include "lang/flat/request.h"

#include "lang/flat/flat.h"

static void write_member(const char *name, const char *text, Out *out) {
    if (*text) {
        out_printf(out, " %s = ", name);
        flat_write_string(text, out);
        out_char(out, ';');
    }
}

static void write_station(const RequestStation *station, Out *out) {
    out_printf(out, "\"%s\", ", station->address);
    flat_write_string(station->interface, out);
    out_char(out, ']');
}

void flat_write_request(const StreamRequest *request, const char *pause, Out *out) {
    out_char(out, '{');
    write_member("stream_id", request->stream_id, out);
    write_member("domain", request->domain, out);
    write_member("cuc", request->cuc, out);
    if (request->jitter > 0) {
        out_printf(out, " jitter = %s;", show_time(request->jitter).text);
    }
    out_printf(out, "%stalker = [", pause);
    write_station(&request->talker, out);
    out_str(out, "; listeners = [");
    for (uint32_t i = 0; i < request->listener_count; i++) {
        out_printf(out, "%s[%u, ", i ? ", " : "", request->listeners[i].index);
        write_station(&request->listeners[i], out);
    }
    out_str(out, "]; }");
}
