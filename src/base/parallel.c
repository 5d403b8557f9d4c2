#include "base/parallel.h"

#include "base/mem.h"

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

static uint32_t allowed_threads = 1;

typedef struct {
    size_t count;
    size_t grain;
    RangeTask *task;
    RangeTask *finish;
    void *context;
    _Atomic size_t next; /* the first item that no worker has taken */
    size_t finished;     /* under `lock`: the first item whose range is not finished */
    pthread_mutex_t lock;
    pthread_cond_t turn;
} Loop;

typedef struct {
    Loop *loop;
    uint32_t index;
    pthread_t thread;
    bool has_thread;
} Worker;

void parallel_allow(uint32_t threads) {
    allowed_threads = threads > 0 ? threads : 1;
}

uint32_t parallel_workers(size_t count, size_t grain) {
    assert(grain > 0);
    size_t ranges = count / grain > 0 ? count / grain : 1;
    return ranges < allowed_threads ? (uint32_t)ranges : allowed_threads;
}

static void finish_in_turn(Loop *loop, uint32_t worker, size_t first, size_t end) {
    pthread_mutex_lock(&loop->lock);
    while (loop->finished != first) {
        pthread_cond_wait(&loop->turn, &loop->lock);
    }
    loop->finish(loop->context, worker, first, end);
    loop->finished = end;
    pthread_cond_broadcast(&loop->turn);
    pthread_mutex_unlock(&loop->lock);
}

static void *work(void *argument) {
    const Worker *worker = argument;
    Loop *loop = worker->loop;
    for (size_t first; (first = atomic_fetch_add(&loop->next, loop->grain)) < loop->count;) {
        size_t end = first + loop->grain < loop->count ? first + loop->grain : loop->count;
        loop->task(loop->context, worker->index, first, end);
        if (loop->finish) {
            finish_in_turn(loop, worker->index, first, end);
        }
    }
    return NULL;
}

/* If a thread cannot be had, the others do its share. */
void parallel_for(size_t count, size_t grain, RangeTask *task, RangeTask *finish, void *context) {
    Loop loop = {count,
                 grain,
                 task,
                 finish,
                 context,
                 0,
                 0,
                 PTHREAD_MUTEX_INITIALIZER,
                 PTHREAD_COND_INITIALIZER};
    uint32_t worker_count = parallel_workers(count, grain);
    Worker *workers = MEM_ARRAY(Worker, worker_count);
    for (uint32_t i = 0; i < worker_count; i++) {
        workers[i] = (Worker){.loop = &loop, .index = i};
        workers[i].has_thread =
            i > 0 && pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0;
    }
    work(&workers[0]);
    for (uint32_t i = 0; i < worker_count; i++) {
        if (workers[i].has_thread) {
            pthread_join(workers[i].thread, NULL);
        }
    }
    free(workers);
}
