#include "lang/eval/evaluator.h"

#include "base/text.h"

/* Repeated messages are not shown, and so never fill the Diag. */
enum { MOST_ERRORS = 1000 };

static const char *join(Evaluator *ev, const Text *parts, size_t count) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length += parts[i].length;
    }
    char *text = KEEP_ARRAY(ev, char, length + 1);
    for (size_t i = 0, at = 0; i < count; at += parts[i++].length) {
        memcpy(text + at, parts[i].bytes, parts[i].length);
    }
    return text;
}

static const char *label_of(Evaluator *ev, const Frame *frame) {
    if (frame->kind == FRAME_IMPORT) {
        return "in the file imported here";
    }
    if (frame->kind == FRAME_CALL) {
        return join(ev, (Text[]){TEXT("in this call of `"), frame->name, TEXT("`")}, 3);
    }
    char digits[DECIMAL_BYTES];
    Arena words = {0};
    Text value = value_is_integer(frame->value) && frame->value.number.numerator >= 0
                     ? text_of_count(frame->value.number.numerator, digits)
                     : text_of(value_show(frame->value, &words));
    const char *label =
        join(ev, (Text[]){TEXT("in the iteration with "), frame->name, TEXT(" = "), value}, 4);
    arena_free(&words);
    return label;
}

static bool is_recursion(const Frame *frame) {
    const Frame *outer = frame->outer;
    return outer && outer->at.source == frame->at.source && outer->at.start == frame->at.start;
}

static const Trace *trace_of(Evaluator *ev, Frame *frame) {
    while (frame && !frame->trace && is_recursion(frame)) {
        frame = frame->outer;
    }
    if (frame && !frame->trace) {
        Trace *trace = KEEP_ARRAY(ev, Trace, 1);
        *trace = (Trace){frame->at, label_of(ev, frame)};
        trace->at.trace = trace_of(ev, frame->outer);
        frame->trace = trace;
    }
    return frame ? frame->trace : NULL;
}

Span eval_traced(Evaluator *ev, Span span) {
    if (!span.trace) {
        span.trace = trace_of(ev, ev->here.frame);
    }
    return span;
}

Value eval_error(Evaluator *ev, const char *code, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(eval_words(ev), format, arguments);
    va_end(arguments);
    diag_error(ev->diag, code, eval_traced(ev, span), "%s", message);
    ev->stopped |= ++ev->error_count >= MOST_ERRORS;
    return ERROR_VALUE;
}

void eval_suggest(Evaluator *ev, const char *meant, const char *otherwise) {
    if (meant) {
        diag_help(ev->diag, "did you mean `%s`?", meant);
    } else {
        diag_help(ev->diag, "%s", otherwise);
    }
}

bool eval_exhausted(Evaluator *ev, const Syntax *node) {
    if (ev->stopped) {
        return false;
    }
    Span span = eval_span(ev, node);
    if (ev->depth > MAX_DEPTH) {
        eval_error(ev, E_TOO_DEEP, span,
                   "expressions, blocks and calls are nested more than %d deep", MAX_DEPTH);
        diag_help(ev->diag, "look for a recursion that never ends; a loop or `sum` needs no depth");
    } else if (ev->steps > MAX_STEPS) {
        eval_error(ev, E_TOO_MUCH_WORK, span, "evaluation takes more than %d steps", MAX_STEPS);
        diag_help(ev->diag, "check the bounds of the loops here");
    } else {
        eval_error(ev, E_TOO_MUCH_WORK, span, "evaluation takes more than %zu MiB for its values",
                   MAX_VALUE_BYTES >> 20);
        diag_help(ev->diag, "check the lengths of the lists here");
    }
    ev->stopped = true;
    return false;
}

bool eval_allow(Evaluator *ev, Span span, int64_t count, int64_t most, const char *things) {
    if (count > most && !ev->stopped) {
        eval_error(ev, E_TOO_MANY, span, "this passes the limit of %s %s",
                   show_decimal(most, 1).text, things);
        diag_help(ev->diag, "check the loops and ranges that lead here");
        ev->stopped = true;
    }
    return !ev->stopped;
}

void *eval_alloc(Evaluator *ev, size_t count, size_t size) {
    ev->here.pool->bytes += count * size;
    ev->bytes += count * size;
    return arena_alloc(&ev->here.pool->arena, count, size);
}

Value *eval_new_items(Evaluator *ev, const Syntax *node, int64_t count) {
    bool allowed = eval_allow(ev, eval_span(ev, node), count, MAX_LIST_ITEMS, "items in a list") &&
                   eval_spend(ev, node, count);
    return allowed ? EVAL_ARRAY(ev, Value, (size_t)count) : NULL;
}

void *eval_keep(Evaluator *ev, size_t count, size_t size) {
    ev->bytes += count * size;
    return arena_alloc(ev->arena, count, size);
}

const char *eval_keep_text(Evaluator *ev, Text text) {
    return join(ev, &text, 1);
}

void eval_release(Evaluator *ev, Pool *pool) {
    if (pool->arena.blocks) {
        ev->bytes -= pool->bytes;
        arena_free(&pool->arena);
        pool->bytes = 0;
    }
}

void evaluator_free(Evaluator *ev) {
    eval_release(ev, &ev->pool);
    VEC_FREE(&ev->fields);
    VEC_FREE(&ev->items);
}
