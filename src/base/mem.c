#include "base/mem.h"

#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>

/* Page faults are a large part of a short run, and huge pages have 512 times fewer. */
static void *with_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    /* Whole small pages around the block, so that its mapping is not split and can be resized. */
    size_t lead = (uintptr_t)block % 4096;
    if (bytes >= HUGE_PAGE) {
        madvise((char *)block - lead, lead + bytes, MADV_HUGEPAGE);
    }
#else
    (void)bytes;
#endif
    return block;
}

void mem_exhausted(void) {
    fputs("error: out of memory\n", stderr);
    _Exit(4);
}

void *mem_zeroed(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size ? size : 1);
    if (!block) {
        mem_exhausted();
    }
    return with_huge_pages(block, count * size);
}

void *mem_huge(size_t bytes) {
    void *block = NULL;
    return posix_memalign(&block, HUGE_PAGE, bytes) == 0 ? with_huge_pages(block, bytes) : NULL;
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
    return with_huge_pages(resized, bytes);
}
