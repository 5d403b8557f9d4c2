#include "report/json.h"

static void add_key(Out *out, const char *key) {
    out_str(out, ",\"");
    out_str(out, key);
    out_str(out, "\":");
}

void json_begin_item(Out *out, size_t index, const char *name) {
    out_str(out, index ? ",\n{\"name\":" : "\n{\"name\":");
    out_json_string(out, name);
}

void json_add_text(Out *out, const char *key, const char *text) {
    if (text) {
        add_key(out, key);
        out_json_string(out, text);
    }
}

void json_add_number(Out *out, const char *key, int64_t value) {
    if (value != UNLIMITED) {
        add_key(out, key);
        out_int(out, value);
    }
}

void json_add_ids(Out *out, const char *key, IdList ids) {
    add_key(out, key);
    out_char(out, '[');
    for (uint32_t i = 0; i < ids.count; i++) {
        out_str(out, i ? "," : "");
        out_int(out, ids.ids[i]);
    }
    out_char(out, ']');
}
