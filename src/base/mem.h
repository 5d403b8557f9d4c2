/* mem.h: heap allocation that never returns NULL.
 * Running out of memory is the one failure that ends the process outside cli/, with exit code 4. */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Zeroed room for `count` items; release with free(). */
void *mem_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
#define MEM_ARRAY(Type, count) ((Type *)mem_zeroed(count, sizeof(Type)))

enum { HUGE_PAGE = 2 << 20 };

/* Room that starts on a huge page, so that touching it first costs little. It is not zeroed.
 * Being only a gain in speed, this alone returns NULL if there is none. */
void *mem_huge(size_t bytes);

/* As realloc; new bytes are not zeroed. */
void *mem_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

_Noreturn void mem_exhausted(void);
