#include "base/json.h"

#include <assert.h>

static void new_line(JsonWriter *json) {
    size_t indent = json->is_tight ? 0 : json->indent;
    char *at = out_reserve(json->out, 1 + indent);
    *at = '\n';
    memset(at + 1, ' ', indent);
    json->out->used += 1 + indent;
}

static inline void punctuate(JsonWriter *json, char mark, bool wants_space) {
    char *at = out_reserve(json->out, 2);
    at[0] = mark;
    at[1] = ' ';
    json->out->used += wants_space && !json->is_tight ? 2 : 1;
}

Out *json_put(JsonWriter *json, const char *key) {
    assert(json->depth > 0);
    JsonLevel *level = &json->levels[json->depth - 1];
    assert(!key || level->closer == '}');
    bool breaks = json->must_break ||
                  (level->form == JSON_PARAGRAPHS ? !level->has_members : level->form != JSON_ROW);
    if (level->has_members) {
        punctuate(json, ',', !breaks);
    }
    if (breaks) {
        new_line(json);
    }
    level->has_members = true;
    json->must_break = false;
    if (key) {
        out_char(json->out, '"');
        out_str(json->out, key);
        out_char(json->out, '"');
        punctuate(json, ':', true);
    }
    return json->out;
}

static void push(JsonWriter *json, const char *brackets, JsonForm form) {
    assert(json->depth < JSON_MOST_DEPTH);
    out_char(json->out, brackets[0]);
    json->levels[json->depth++] = (JsonLevel){.form = form, .closer = brackets[1]};
    json->indent += form == JSON_ROW ? 0 : 2;
}

JsonWriter json_begin(Out *out, JsonForm form) {
    JsonWriter json = {.out = out};
    push(&json, "{}", form);
    return json;
}

void json_end(JsonWriter *json) {
    while (json->depth > 0) {
        json_close(json);
    }
    out_char(json->out, '\n');
}

void json_open_object(JsonWriter *json, const char *key, JsonForm form) {
    json_put(json, key);
    push(json, "{}", form);
}

void json_open_array(JsonWriter *json, const char *key, JsonForm form) {
    json_put(json, key);
    push(json, "[]", form);
}

void json_close(JsonWriter *json) {
    assert(json->depth > 0);
    const JsonLevel *level = &json->levels[--json->depth];
    json->indent -= level->form == JSON_ROW ? 0 : 2;
    if (level->has_members && (level->form == JSON_BLOCK || level->form == JSON_PARAGRAPHS)) {
        new_line(json);
    }
    out_char(json->out, level->closer);
}

void json_put_int(JsonWriter *json, const char *key, int64_t value) {
    out_int(json_put(json, key), value);
}

void json_put_flag(JsonWriter *json, const char *key, bool value) {
    json_put_digits(json, key, value ? "true" : "false");
}

void json_put_limit(JsonWriter *json, const char *key, int64_t value) {
    if (value == UNLIMITED) {
        json_put_digits(json, key, NULL);
    } else {
        json_put_int(json, key, value);
    }
}

void json_put_text(JsonWriter *json, const char *key, const char *text) {
    if (text) {
        out_json_string(json_put(json, key), text);
    } else {
        json_put_digits(json, key, NULL);
    }
}

void json_put_digits(JsonWriter *json, const char *key, const char *digits) {
    out_str(json_put(json, key), digits ? digits : "null");
}
