/* vec.h: growable arrays on the heap. A zeroed one is empty. The macros evaluate `vec`, a pointer,
 * more than once, and growing moves the items. */
#pragma once

#include "base/mem.h"

#define VEC(Type)        \
    struct {             \
        Type *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* Returns `items` with room for `needed` of them, and updates `capacity`. */
void *vec_grow(void *items, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

#define VEC_RESERVE(vec, needed)                             \
    ((void)((!(vec)->items || (needed) > (vec)->capacity) && \
            ((vec)->items =                                  \
                 vec_grow((vec)->items, &(vec)->capacity, needed, sizeof *(vec)->items))))

/* The item may be a compound literal. It must not read the vector's count. */
#define VEC_PUSH(vec, ...) \
    (VEC_RESERVE(vec, (vec)->count + 1), (void)((vec)->items[(vec)->count++] = (__VA_ARGS__)))

#define VEC_SORT(vec, compare) \
    ((vec)->count > 1 ? qsort((vec)->items, (vec)->count, sizeof *(vec)->items, compare) : (void)0)

#define VEC_FREE(vec) (free((vec)->items), (vec)->items = NULL, (vec)->count = (vec)->capacity = 0)

typedef VEC(const char *) Words;
