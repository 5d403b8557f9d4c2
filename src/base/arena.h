/* arena.h: memory that is released all at once. A zeroed Arena is empty. Not thread-safe. */
#pragma once

#include "base/mem.h"

#include <stdarg.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct {
    ArenaBlock *blocks;
    char *next;
    size_t room;     /* bytes left at `next` */
    size_t reserved; /* bytes taken from the heap so far */
} Arena;

/* Zeroed, and aligned to 8 bytes. */
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))
#define ARENA_NEW(arena, Type) ARENA_ARRAY(arena, Type, 1)

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
#define ARENA_COPY(arena, items, count) arena_copy(arena, items, count, sizeof *(items))

/* Copies `length` bytes and ends them with a NUL. */
char *arena_text(Arena *arena, const char *text, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments);

/* Makes all that is in `other` live as long as `arena`, and leaves `other` empty. */
void arena_absorb(Arena *arena, Arena *other);

/* Leaves the arena empty and usable. */
void arena_free(Arena *arena);
