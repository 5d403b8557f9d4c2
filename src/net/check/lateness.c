#include "net/check/lateness.h"

#include "base/heap.h"

static int by_start(const void *a, const void *b) {
    const Operation *first = a;
    const Operation *second = b;
    return first->within.start != second->within.start
               ? COMPARE(first->within.start, second->within.start)
               : COMPARE(first->owner, second->owner);
}

/* The end by which the latest operation was due. */
static Nanos most_missed_end(const Operations *operations) {
    Nanos *left = MEM_ARRAY(Nanos, operations->count);
    Heap ready = {0};
    Nanos now = 0;
    Nanos worst = -UNLIMITED;
    Nanos end = 0;
    for (uint32_t next = 0; next < operations->count || ready.count > 0;) {
        now = ready.count > 0 ? now : operations->items[next].within.start;
        for (; next < operations->count && operations->items[next].within.start <= now; next++) {
            left[next] = operations->items[next].length;
            heap_push(&ready, (HeapItem){operations->items[next].within.end, next, next});
        }
        HeapItem first = ready.items[0];
        Nanos until = next < operations->count ? operations->items[next].within.start : UNLIMITED;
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

Lateness lateness_of(Operations *operations) {
    VEC_SORT(operations, by_start);
    Nanos end = most_missed_end(operations);
    Lateness worst = {-UNLIMITED, {0, 0}};
    Nanos needed = 0;
    for (size_t i = operations->count; i-- > 0;) {
        const Operation *operation = &operations->items[i];
        if (operation->within.end > end) {
            continue;
        }
        needed += operation->length;
        if (operation->within.start + needed - end > worst.lateness) {
            worst =
                (Lateness){operation->within.start + needed - end, {operation->within.start, end}};
        }
    }
    return worst;
}
