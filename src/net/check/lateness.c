#include "net/check/lateness.h"

#include "base/heap.h"

static int by_start(const void *a, const void *b) {
    const Task *first = a;
    const Task *second = b;
    return first->within.start != second->within.start
               ? COMPARE(first->within.start, second->within.start)
               : COMPARE(first->owner, second->owner);
}

/* The end by which the latest task was due. */
static Nanos most_missed_end(const Tasks *tasks) {
    Nanos *left = MEM_ARRAY(Nanos, tasks->count);
    Heap ready = {0};
    Nanos now = 0;
    Nanos worst = -UNLIMITED;
    Nanos end = 0;
    for (uint32_t next = 0; next < tasks->count || ready.count > 0;) {
        now = ready.count > 0 ? now : tasks->items[next].within.start;
        for (; next < tasks->count && tasks->items[next].within.start <= now; next++) {
            left[next] = tasks->items[next].length;
            heap_push(&ready, (HeapItem){tasks->items[next].within.end, next, next});
        }
        HeapItem first = ready.items[0];
        Nanos until = next < tasks->count ? tasks->items[next].within.start : UNLIMITED;
        Nanos done = min64(left[first.id], until - now);
        now += done;
        left[first.id] -= done;
        if (left[first.id] == 0) {
            heap_pop(&ready);
            end = now - first.key > worst ? first.key : end;
            worst = max64(worst, now - first.key);
        }
    }
    VEC_FREE(&ready);
    free(left);
    return end;
}

Lateness lateness_of(Tasks *tasks) {
    VEC_SORT(tasks, by_start);
    Nanos end = most_missed_end(tasks);
    Lateness worst = {-UNLIMITED, {0, 0}};
    Nanos needed = 0;
    for (size_t i = tasks->count; i-- > 0;) {
        const Task *task = &tasks->items[i];
        if (task->within.end > end) {
            continue;
        }
        needed += task->length;
        if (task->within.start + needed - end > worst.lateness) {
            worst = (Lateness){task->within.start + needed - end, {task->within.start, end}};
        }
    }
    return worst;
}
