/* values.c: runs the spec, and watches the expression at the cursor. */
#include "lsp/cursor.h"

#include <setjmp.h>

enum { MOST_VALUES = 6, MOST_BYTES = 8 << 20, MOST_EXPRESSIONS = 2000000 };

typedef struct {
    const char *path;
    const Source *source; /* once it is known to have that path */
    Place token;
    bool is_whole; /* the expression that starts with the token is meant, and not just its word */
    uint32_t longest;
    Values values;
    const char *name;     /* if the first value is one */
    uint32_t expressions; /* of any kind, so far */
    jmp_buf enough;
} Watch;

static bool is_watched(const Watch *watch, const Syntax *node) {
    if (node->kind == SYNTAX_MEMBER && node->place.end == watch->token.end) {
        return true;
    }
    return node->place.start == watch->token.start &&
           (watch->is_whole || node->place.end == watch->token.end || node->kind == SYNTAX_INDEX ||
            node->kind == SYNTAX_CALL);
}

static void note(Watch *watch, const char *shown) {
    Words *words = &watch->values.shown;
    for (size_t i = 0; i < words->count; i++) {
        if (strcmp(words->items[i], shown) == 0) {
            return;
        }
    }
    watch->values.has_more = words->count == MOST_VALUES;
    if (!watch->values.has_more) {
        VEC_PUSH(words, shown);
    }
}

static void watch_value(void *context, const Source *source, const Syntax *node, Value value) {
    Reading *reading = context;
    Watch *watch = reading->observer;
    if (++watch->expressions == MOST_EXPRESSIONS) {
        watch->values.has_more = watch->values.shown.count > 0;
        longjmp(watch->enough, 1);
    }
    uint32_t length = node->place.end - node->place.start;
    if (!is_watched(watch, node) || value.kind == VALUE_ERROR || length < watch->longest ||
        (length == watch->longest && watch->values.has_more)) {
        return;
    }
    if (source != watch->source &&
        strcmp(path_resolved(source->name, &reading->arena), watch->path) != 0) {
        return;
    }
    watch->source = source;
    if (length > watch->longest) {
        watch->longest = length;
        watch->values.shown.count = 0;
        watch->values.has_more = false;
        watch->name =
            value_has_text(value) ? arena_text(&reading->arena, value.bytes, value.count) : NULL;
    }
    note(watch, value_show(value, &reading->arena));
}

static Span declaration_of(const Problem *problem, const char *name) {
    NodeId node = problem_find_node(problem, name);
    FlowId flow = problem_find_flow(problem, name);
    if (node != NONE) {
        return problem->nodes[node].span;
    }
    return flow == NONE ? NO_SPAN : problem->flows[flow].span;
}

/* A long run is left where it is, as a worker need release nothing. It gives no problem. */
static const Problem *run_watched(Reading *reading, Watch *watch) {
    reading->observer = watch;
    reading->hooks.on_value = watch_value;
    if (setjmp(watch->enough) != 0) {
        return NULL;
    }
    return reading_compile(reading);
}

Values cursor_values(const Cursor *cursor) {
    const Question *question = cursor->reading->question;
    const Outline *own = cursor->outlines.items;
    if (!cursor->is_on_token || own->source->size > MOST_BYTES) {
        return (Values){0};
    }
    bool is_whole =
        text_is(outline_text(own, cursor->index + 1), "=") && cursor->index + 2 < own->tokens.count;
    Watch watch = {question->document->path,
                   .token = own->tokens.items[cursor->index + (is_whole ? 2 : 0)].place,
                   .is_whole = is_whole};
    Reading *reading = reading_new(question, reading_root(question->documents, question->document));
    const Problem *problem = run_watched(reading, &watch);
    reading->observer = NULL;
    if (problem && watch.name) {
        watch.values.declaration = declaration_of(problem, watch.name);
    }
    return watch.values;
}
