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

static const char *label_of(Evaluator *ev, const CallFrame *frame) {
    if (frame->kind == FRAME_IMPORT) {
        return "in the file imported here";
    }
    if (frame->kind == FRAME_CALL) {
        return join(ev, (Text[]){TEXT("in this call of `"), frame->name, TEXT("`")}, 3);
    }
    char digits[DECIMAL_BYTES];
    Arena words = {0};
    Text value = value_is_integer(frame->value) && frame->value.number.num >= 0
                     ? text_of_count(frame->value.number.num, digits)
                     : text_of(value_show(frame->value, &words));
    const char *label =
        join(ev, (Text[]){TEXT("in the iteration with "), frame->name, TEXT(" = "), value}, 4);
    arena_free(&words);
    return label;
}

static bool is_recursion(const CallFrame *frame) {
    const CallFrame *outer = frame->outer;
    return outer && outer->at.source == frame->at.source && outer->at.start == frame->at.start;
}

static bool is_row(const CallFrame *frame) {
    return frame && frame->kind == FRAME_ITERATION && frame->value.kind == VALUE_ROW;
}

static const Trace *trace_of(Evaluator *ev, CallFrame *frame) {
    while (frame && !frame->trace && is_recursion(frame)) {
        frame = frame->outer;
    }
    if (frame && !frame->trace) {
        Trace *trace = KEEP_ARRAY(ev, Trace, 1);
        Value row = frame->value;
        *trace = is_row(frame)
                     ? (Trace){sheet_row_span(&row.table->sheet, row.count), "for this row"}
                     : (Trace){frame->at, label_of(ev, frame)};
        trace->at.trace = trace_of(ev, frame->outer);
        frame->trace = trace;
    }
    return frame ? frame->trace : NULL;
}

static bool lies_in(const CellUse *use, Span span) {
    return use->source == span.source && use->at - span.start < span.length;
}

CellId eval_cell_at(Evaluator *ev, Span span) {
    eval_charge(ev, (int64_t)ev->cell_uses.count / 8);
    CellId found = {0};
    for (size_t i = 0; i < ev->cell_uses.count; i++) {
        const CellUse *use = &ev->cell_uses.items[i];
        if (!lies_in(use, span)) {
            continue;
        }
        if (found.column && (found.column != use->cell.column || found.row != use->cell.row)) {
            return (CellId){0};
        }
        found = use->cell;
    }
    return found;
}

bool eval_reads_cells(Evaluator *ev, Span span) {
    eval_charge(ev, (int64_t)ev->cell_uses.count / 8);
    for (size_t i = 0; i < ev->cell_uses.count; i++) {
        if (lies_in(&ev->cell_uses.items[i], span)) {
            return true;
        }
    }
    return false;
}

/* The cell takes the place of its row. */
static const Trace *trace_of_cell(Evaluator *ev, CellId id) {
    const DataTable *table = id.column->table;
    CallFrame *frame = ev->here.frame;
    if (is_row(frame) && frame->value.table == table && frame->value.count == id.row) {
        frame = frame->outer;
    }
    Cell cell = sheet_cell(&table->sheet, id.row, id.column->index);
    Trace *trace = KEEP_ARRAY(ev, Trace, 1);
    *trace = (Trace){span_in(table->sheet.source, cell.start, cell.length), "from this cell"};
    trace->at.trace = trace_of(ev, frame);
    return trace;
}

Span eval_traced(Evaluator *ev, Span span) {
    if (!span.trace && (ev->here.frame || ev->cell_uses.count > 0)) {
        CellId cell = eval_cell_at(ev, span);
        span.trace = cell.column ? trace_of_cell(ev, cell) : trace_of(ev, ev->here.frame);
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
    return arena_alloc(eval_arena(ev, count * size), count, size);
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
    for (size_t i = 0; i < ev->tables.count; i++) {
        sheet_free(&ev->tables.items[i]->sheet);
    }
    VEC_FREE(&ev->tables);
    VEC_FREE(&ev->cell_uses);
    eval_release(ev, &ev->pool);
    VEC_FREE(&ev->fields);
    VEC_FREE(&ev->items);
}
