#include "base/mem.h"

#include <stdio.h>

void mem_exhausted(void) {
    fputs("error: out of memory\n", stderr);
    _Exit(4);
}

void *mem_zeroed(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size ? size : 1);
    if (!block) {
        mem_exhausted();
    }
    return block;
}

void *mem_resize(void *block, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes)) {
        mem_exhausted();
    }
    void *resized = realloc(block, bytes ? bytes : 1);
    if (!resized) {
        mem_exhausted();
    }
    return resized;
}
