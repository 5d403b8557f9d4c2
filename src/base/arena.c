#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { ALIGNMENT = 8, SMALLEST_BLOCK = 4096, LARGEST_SMALL_BLOCK = 256 << 10 };

struct ArenaBlock {
    ArenaBlock *next;
    char bytes[];
};

static char *add_block(Arena *arena, size_t bytes) {
    size_t size = sizeof(ArenaBlock) + bytes;
    void *page = size == HUGE_PAGE ? mem_huge(size) : NULL;
    ArenaBlock *block = page ? memset(page, 0, size) : mem_zeroed(1, size);
    block->next = arena->blocks;
    arena->blocks = block;
    arena->reserved += bytes;
    return block->bytes;
}

/* Blocks grow with the arena, and then are a huge page each. Under ASan each allocation is a block,
 * so that overruns show. */
static size_t next_block_size(const Arena *arena) {
#ifdef __SANITIZE_ADDRESS__
    (void)arena;
    return 0;
#else
    size_t size = arena->reserved + SMALLEST_BLOCK;
    return size <= LARGEST_SMALL_BLOCK ? size : HUGE_PAGE - sizeof(ArenaBlock);
#endif
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
        mem_exhausted();
    }
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->room || !arena->next) {
        size_t block_size = next_block_size(arena);
        if (bytes >= block_size / 4) {
            return add_block(arena, bytes);
        }
        arena->next = add_block(arena, block_size);
        arena->room = block_size;
    }
    char *start = arena->next;
    arena->next += bytes;
    arena->room -= bytes;
    return start;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_alloc(arena, length + 1, 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = arena_alloc(arena, size, 1);
    vsnprintf(text, size, format, again);
    va_end(again);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_absorb(Arena *arena, Arena *other) {
    for (ArenaBlock *block = other->blocks, *next; block; block = next) {
        next = block->next;
        block->next = arena->blocks;
        arena->blocks = block;
    }
    arena->reserved += other->reserved;
    *other = (Arena){0};
}

void arena_free(Arena *arena) {
    for (ArenaBlock *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *arena = (Arena){0};
}
