/* check.c: the messages of `tsnc check`, as the protocol's diagnostics. */
#include "net/check/check.h"

#include "job/job.h"
#include "lsp/reading.h"
#include "lsp/tasks.h"

#include <strings.h>

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING = 2 };

typedef struct {
    Reading *reading;
    const DiagPart *head;
    Out message;
    json_t *related;
} Message;

/* "cell.tsn:3: ", or nothing. */
static const char *place_of(Span span, Arena *arena) {
    if (!span.source) {
        return "";
    }
    if (span.source->sheet && span.start != WHOLE_FILE) {
        return arena_printf(arena, "%s, sheet %s, cell %s: ", span.source->name, span.source->sheet,
                            span_cell_name(span).text);
    }
    return arena_printf(arena, "%s:%zu: ", span.source->name,
                        span.start == WHOLE_FILE ? 1 : span_line(span));
}

static void relate(Message *message, Span span, const char *text) {
    Reading *reading = message->reading;
    json_t *location =
        reading->question->client.shows_related_places ? reading_location(reading, span) : NULL;
    if (location) {
        json_array_append_new(message->related,
                              json_pack("{soss}", "location", location, "message", text));
    } else {
        out_printf(&message->message, "\nnote: %s%s", place_of(span, &reading->arena), text);
    }
}

static void add_to(json_t *by_uri, const char *uri, Message *message, Span span,
                   const char *prefix) {
    if (!json_object_get(by_uri, uri)) {
        json_object_set_new(by_uri, uri, json_array());
    }
    int severity = message->head->kind == PART_ERROR ? SEVERITY_ERROR : SEVERITY_WARNING;
    json_array_append_new(json_object_get(by_uri, uri),
                          json_pack("{sosisssssO ss+}", "range", span_range(span), "severity",
                                    severity, "code", message->head->code, "source", "tsnc",
                                    "relatedInformation", message->related, "message", prefix,
                                    out_text(&message->message)));
}

/* In the file where the fault is; and in the document itself, at the import or call that leads
 * there. */
static void add_message(json_t *by_uri, Message *message) {
    Reading *reading = message->reading;
    Span span = message->head->span;
    const char *own_uri = reading->question->document->uri;
    const char *uri = span.source && !span.source->sheet ? reading_uri(reading, span.source) : NULL;
    if (uri) {
        add_to(by_uri, uri, message, span, "");
    }
    if (uri && strcmp(uri, own_uri) == 0) {
        return;
    }
    const char *prefix = place_of(span, &reading->arena);
    while (span.trace && span.source != reading->source) {
        span = span.trace->at;
    }
    add_to(by_uri, own_uri, message, span.source == reading->source ? span : NO_SPAN, prefix);
}

/* Returns the index of the next error or warning. */
static size_t convert(Reading *reading, size_t index, json_t *by_uri) {
    const DiagPart *parts = reading->diag.parts.items;
    Message message = {reading, &parts[index], out_to_memory(), json_array()};
    out_str(&message.message, parts[index].message);
    const Trace *trace = parts[index].span.trace;
    for (int step = 0; trace && step < DIAG_MOST_SHOWN; step++, trace = trace->at.trace) {
        relate(&message, trace->at, trace->label);
    }
    for (index++; index < reading->diag.parts.count && parts[index].kind > PART_WARNING; index++) {
        if (parts[index].kind == PART_HELP) {
            out_printf(&message.message, "\nhelp: %s", parts[index].message);
        } else {
            relate(&message, parts[index].span, parts[index].message);
        }
    }
    add_message(by_uri, &message);
    out_discard(&message.message);
    json_decref(message.related);
    return index;
}

static bool is_table(const Document *document) {
    const char *ending = strrchr(document->path, '.');
    return ending && (strcasecmp(ending, ".csv") == 0 || strcasecmp(ending, ".tsv") == 0);
}

json_t *lsp_check(const void *context) {
    const Question *question = context;
    if (is_table(question->document)) {
        return json_object(); /* only a spec that reads it can judge it */
    }
    Reading *reading = reading_new(question, question->document);
    const Problem *problem = reading_compile(reading);
    if (problem && check_limits(problem, &reading->diag)) {
        router_free(job_check(problem, &reading->arena, &reading->diag).router);
    }
    json_t *by_uri = json_object();
    for (size_t index = 0; index < reading->diag.parts.count;) {
        index = convert(reading, index, by_uri);
    }
    json_t *imports = json_object();
    for (size_t i = 0; i < reading->imported.count; i++) {
        const char *uri = reading_uri(reading, &(Source){.name = reading->imported.items[i]});
        if (uri) {
            json_object_set_new(imports, uri, json_string(reading->stamps.items[i]));
        }
    }
    return json_pack("{soso}", "diagnostics", by_uri, "imports", imports);
}
