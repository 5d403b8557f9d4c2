/* diag_json.c: diagnostics for programs, as one line of JSON each. docs/toolchains.md has the
 * keys. */
#include "base/diag.h"

#include "base/json.h"
#include "base/text.h"

#include <utf8proc.h>

/* Words from the command line may be in any encoding, and JSON must be UTF-8. */
static void put_any_text(JsonWriter *json, const char *key, const char *text) {
    Out valid = out_to_memory();
    while (*text) {
        utf8proc_int32_t character = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &character);
        if (length > 0) {
            out_bytes(&valid, text, (size_t)length);
        } else {
            out_str(&valid, "\xef\xbf\xbd");
        }
        text += length > 0 ? length : 1;
    }
    json_put_text(json, key, out_text(&valid));
    out_discard(&valid);
}

static void put_message(JsonWriter *json, const char *message, Span span) {
    bool has_line = span.source && span.start != WHOLE_FILE;
    put_any_text(json, "message", message);
    if (span.source) {
        put_any_text(json, "file", span.source->name);
    } else {
        json_put_text(json, "file", NULL);
    }
    json_put_limit(json, "line", has_line ? (int64_t)span_line(span) : UNLIMITED);
    json_put_limit(json, "column", has_line ? (int64_t)span_column(span) : UNLIMITED);
    if (span.source && span.source->sheet) {
        put_any_text(json, "sheet", span.source->sheet);
    }
}

static void put_note(JsonWriter *json, const char *message, Span span) {
    json_open_object(json, NULL, JSON_ROW);
    put_message(json, message, span);
    json_close(json);
}

/* `head` is followed by its notes and help, up to `end`. */
static void write_line(const DiagPart *head, const DiagPart *end, Out *out) {
    static const char *const severities[] = {"error", "warning", "info"};
    JsonWriter json = json_begin(out, JSON_ROW);
    json_put_text(&json, "code", head->code);
    json_put_text(&json, "severity", severities[min64(head->kind, PART_NOTE)]);
    put_message(&json, head->message, head->span);
    json_open_array(&json, "notes", JSON_ROW);
    size_t steps = 0;
    for (const Trace *trace = head->span.trace; trace; trace = trace->at.trace) {
        if (steps++ < DIAG_MOST_SHOWN || !trace->at.trace) {
            put_note(&json, trace->label, trace->at);
        }
    }
    for (const DiagPart *part = head + 1; part < end; part++) {
        const Trace *cell = span_table_step(part->span);
        if (part->kind == PART_NOTE) {
            put_note(&json, part->message, part->span);
        }
        if (cell) {
            put_note(&json, cell->label, cell->at);
        }
    }
    json_close(&json);
    json_open_array(&json, "help", JSON_ROW);
    for (const DiagPart *part = head + 1; part < end; part++) {
        if (part->kind == PART_HELP) {
            put_any_text(&json, NULL, part->message);
        }
    }
    json_end(&json);
}

void diag_write_json_info(const char *message, Out *out) {
    DiagPart info = {PART_NOTE, NULL, message, NO_SPAN};
    write_line(&info, &info + 1, out);
}

void diag_write_json(Diag *diag, Out *out) {
    const DiagPart *parts = diag->parts.items;
    for (size_t first = 0, end = 0; first < diag->parts.count; first = end) {
        do {
            end++;
        } while (end < diag->parts.count && !parts[end].code);
        write_line(&parts[first], &parts[end], out);
    }
    if (diag->hidden) {
        diag_write_json_info(arena_printf(&diag->arena, "%zu more message%s not shown",
                                          diag->hidden, plural(diag->hidden)),
                             out);
    }
    diag_forget(diag);
}
