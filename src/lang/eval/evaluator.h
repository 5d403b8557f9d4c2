/* evaluator.h: the state of one evaluation, its limits, and how it reports.
 *
 * A fault is reported where it is found and gives ERROR_VALUE, which everything else passes on in
 * silence. Passing a limit stops the evaluation. */
#pragma once

#include "base/diag.h"
#include "lang/codes.h"
#include "lang/limits.h"
#include "lang/spec_options.h"
#include "lang/value/data_table.h"

typedef struct Scope Scope;
typedef struct Draft Draft;

/* Memory for values. Each iteration of a loop has its own, so that long loops stay small. */
typedef struct {
    Arena arena;
    size_t bytes;
} Pool;

typedef enum { FRAME_ITERATION, FRAME_CALL, FRAME_IMPORT } FrameKind;

/* A running loop, call or import. It becomes a Trace only when a span must outlive it. */
typedef struct CallFrame {
    struct CallFrame *outer;
    FrameKind kind;
    Span at;
    Text name;   /* of the loop's variable, or of what is called */
    Value value; /* of the loop's variable */
    const Trace *trace;
} CallFrame;

/* A place in the spec that took its value from a cell. */
typedef struct {
    const Source *source;
    uint32_t at;
    CellId cell;
} CellUse;

/* Where evaluation stands. */
typedef struct {
    Scope *scope;
    const Source *source;
    CallFrame *frame;
    Pool *pool;
} Context;

typedef struct {
    Arena *arena; /* for what outlives the evaluation */
    Diag *diag;
    const SpecOptions *options; /* NULL for an expression outside any spec */
    Draft *draft;
    Context here;
    Pool pool;         /* for top-level definitions and the words of messages */
    VEC(Field) fields; /* stacks for the sets and lists under construction */
    VEC(Value) items;
    VEC(CellUse) cell_uses; /* of the running statement, iterations and calls */
    VEC(DataTable *) tables;
    StrMap table_ids;      /* by file and columns */
    const StrMap *members; /* as Forest.members; NULL until the whole spec is parsed */
    int64_t steps;
    size_t bytes;
    size_t depth;
    size_t error_count;
    bool has_read_hertz; /* a number in Hz, which plans before version 3 do not know */
    bool stopped;
    bool incomplete; /* an error hid declarations, so those that seem missing may not be */
} Evaluator;

/* The way back into eval_expression, for the parts that it calls. */
typedef Value Evaluate(Evaluator *ev, const Syntax *node);

/* --- Places and messages --- */

static inline Span eval_span(const Evaluator *ev, const Syntax *node) {
    return span_in(ev->here.source, node->place.start, node->place.end - node->place.start);
}

static inline void eval_note_cell(Evaluator *ev, const Syntax *node, CellId cell) {
    VEC_PUSH(&ev->cell_uses, (CellUse){ev->here.source, node->place.start, cell});
}

/* The cell that the span's text has just read, unless there are none or several. */
CellId eval_cell_at(Evaluator *ev, Span span);
bool eval_reads_cells(Evaluator *ev, Span span);

/* The span with its cell, and the loops and calls that are running now. */
Span eval_traced(Evaluator *ev, Span span);

/* Adds the running loops and calls, and returns ERROR_VALUE. Notes and help may follow. */
Value eval_error(Evaluator *ev, const char *code, Span span, const char *format, ...)
    PRINTF_LIKE(4);

/* For the arguments of a message. */
static inline Arena *eval_words(Evaluator *ev) {
    return &ev->pool.arena;
}

static inline const char *eval_show(Evaluator *ev, Value value) {
    return value_show(value, eval_words(ev));
}

static inline const char *eval_string(Evaluator *ev, Text text) {
    return arena_text(eval_words(ev), text.bytes, text.length);
}

/* Adds "did you mean" if `meant` is not NULL, and else `otherwise`. */
void eval_suggest(Evaluator *ev, const char *meant, const char *otherwise);

/* --- Limits. These return false once the evaluation has stopped. --- */

bool eval_exhausted(Evaluator *ev, const Syntax *node);

/* Counts steps that the next eval_spend will notice. */
static inline void eval_charge(Evaluator *ev, int64_t steps) {
    ev->steps = capped_add(ev->steps, steps);
}

static inline bool eval_spend(Evaluator *ev, const Syntax *node, int64_t steps) {
    eval_charge(ev, steps);
    bool within = ev->steps <= MAX_STEPS && ev->depth <= MAX_DEPTH && ev->bytes <= MAX_VALUE_BYTES;
    return (within && !ev->stopped) || eval_exhausted(ev, node);
}

/* Stops if `count` of `things` is more than `most`. */
bool eval_allow(Evaluator *ev, Span span, int64_t count, int64_t most, const char *things);

/* --- Memory. It counts against the limit, which the next step notices. --- */

/* From the current pool. */
void *eval_alloc(Evaluator *ev, size_t count, size_t size) __attribute__((returns_nonnull));
#define EVAL_ARRAY(ev, Type, count) ((Type *)eval_alloc(ev, count, sizeof(Type)))

/* The current pool's arena, for a callee that takes about `bytes` of it. */
static inline Arena *eval_arena(Evaluator *ev, size_t bytes) {
    ev->here.pool->bytes += bytes;
    ev->bytes += bytes;
    return &ev->here.pool->arena;
}

/* Room for the items of a new list; NULL past a limit. */
Value *eval_new_items(Evaluator *ev, const Syntax *node, int64_t count);

/* From the arena that outlives the evaluation. */
void *eval_keep(Evaluator *ev, size_t count, size_t size) __attribute__((returns_nonnull));
#define KEEP_ARRAY(ev, Type, count) ((Type *)eval_keep(ev, count, sizeof(Type)))
const char *eval_keep_text(Evaluator *ev, Text text);

void eval_release(Evaluator *ev, Pool *pool);
void evaluator_free(Evaluator *ev);
