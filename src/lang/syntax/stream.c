/* stream.c: hands over statements while a file is parsed. If a second thread is allowed, it parses
 * a large file ahead, and passes the statements on in batches. */
#include "base/parallel.h"
#include "lang/syntax/parser_state.h"

#include <pthread.h>

enum { BYTES_FOR_A_THREAD = 1 << 16, BATCH_STATEMENTS = 1024 };

typedef struct {
    VEC(const Syntax *) statements;
    Arena trees;
} Batch;

typedef struct {
    Source *source;
    Diag diag; /* these four belong to the parser's thread */
    SyntaxForest forest;
    Batch filling;
    bool is_whole;

    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t changed;
    Batch ready; /* empty once it is taken */
    bool is_parsed;
    bool is_refused; /* by the sink */
} Relay;

static void batch_free(Batch *batch) {
    VEC_FREE(&batch->statements);
    arena_free(&batch->trees);
}

/* Returns whether more is wanted. */
static bool pass_on(Relay *relay, bool is_last) {
    arena_absorb(&relay->filling.trees, &relay->forest.arena);
    pthread_mutex_lock(&relay->lock);
    while (relay->ready.statements.count > 0 && !relay->is_refused) {
        pthread_cond_wait(&relay->changed, &relay->lock);
    }
    batch_free(&relay->ready);
    relay->ready = relay->filling;
    relay->is_parsed = is_last;
    bool is_wanted = !relay->is_refused;
    pthread_cond_broadcast(&relay->changed);
    pthread_mutex_unlock(&relay->lock);
    relay->filling = (Batch){0};
    return is_wanted;
}

static bool collect(void *context, const Syntax *statement) {
    Relay *relay = context;
    VEC_PUSH(&relay->filling.statements, statement);
    return relay->filling.statements.count < BATCH_STATEMENTS || pass_on(relay, false);
}

static void *parse_ahead(void *context) {
    Relay *relay = context;
    relay->is_whole = parse_into_sink(&(Parser){.forest = &relay->forest,
                                                .diag = &relay->diag,
                                                .source = relay->source,
                                                .sink = collect,
                                                .sink_context = relay,
                                                .sink_keeps_trees = true});
    pass_on(relay, true);
    return NULL;
}

/* An empty batch if there is no more, or none `is_wanted`. */
static Batch take_batch(Relay *relay, bool is_wanted) {
    Batch batch = {0};
    pthread_mutex_lock(&relay->lock);
    relay->is_refused = !is_wanted;
    while (is_wanted && relay->ready.statements.count == 0 && !relay->is_parsed) {
        pthread_cond_wait(&relay->changed, &relay->lock);
    }
    if (is_wanted && relay->ready.statements.count > 0) {
        batch = relay->ready;
        relay->ready = (Batch){0};
    }
    pthread_cond_broadcast(&relay->changed);
    pthread_mutex_unlock(&relay->lock);
    return batch;
}

/* Returns whether the sink took every statement. */
static bool drain(Relay *relay, StatementSink *sink, void *context) {
    bool is_wanted = true;
    for (Batch batch; (batch = take_batch(relay, is_wanted)).statements.count > 0;) {
        for (size_t i = 0; i < batch.statements.count && is_wanted; i++) {
            is_wanted = sink(context, batch.statements.items[i]);
        }
        batch_free(&batch);
    }
    return is_wanted;
}

bool parse_stream(Source *source, StatementSink *sink, void *context) {
    Relay relay = {
        .source = source, .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    pthread_t thread;
    bool is_whole = false;
    if (parallel_workers(source->size, BYTES_FOR_A_THREAD) > 1 &&
        pthread_create(&thread, NULL, parse_ahead, &relay) == 0) {
        is_whole = drain(&relay, sink, context);
        pthread_join(thread, NULL);
        is_whole &= relay.is_whole;
    } else {
        is_whole = parse_into_sink(&(Parser){.forest = &relay.forest,
                                             .diag = &relay.diag,
                                             .source = source,
                                             .sink = sink,
                                             .sink_context = context});
    }
    batch_free(&relay.ready);
    arena_free(&relay.forest.arena);
    diag_free(&relay.diag);
    return is_whole;
}
