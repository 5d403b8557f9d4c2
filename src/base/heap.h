/* heap.h: a binary min-heap of indices, ordered by `key`, then by `tie`. A zeroed heap is empty;
 * release it with VEC_FREE. */
#pragma once

#include "base/vec.h"

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t key;
    uint32_t tie;
    uint32_t id;
} HeapItem;

typedef VEC(HeapItem) Heap;

static inline bool heap_item_precedes(HeapItem a, HeapItem b) {
    return a.key < b.key || (a.key == b.key && a.tie < b.tie);
}

static inline void heap_push(Heap *heap, HeapItem item) {
    VEC_PUSH(heap, item);
    size_t at = heap->count - 1;
    for (; at > 0 && heap_item_precedes(item, heap->items[(at - 1) / 2]); at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = item;
}

static inline HeapItem heap_pop(Heap *heap) {
    assert(heap->items && heap->count > 0);
    HeapItem *items = heap->items;
    HeapItem least = items[0];
    HeapItem last = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && heap_item_precedes(items[child + 1], items[child]);
        if (!heap_item_precedes(items[child], last)) {
            break;
        }
        items[at] = items[child];
    }
    items[at] = last;
    return least;
}
