#include "base/vec.h"

#include <assert.h>

enum { FIRST_CAPACITY = 4 };

void *vec_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    assert(size > 0);
    size_t doubled = *capacity ? *capacity * 2 : FIRST_CAPACITY;
    *capacity = needed > doubled ? needed : doubled;
    return mem_resize(items, *capacity, size);
}
