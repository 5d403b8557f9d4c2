/* strmap.h: a hash table from text to a 32-bit index. Keys are borrowed and need no NUL.
 * The table lives in the arena passed to strmap_add. A zeroed map is empty. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

/* The index of nothing. */
#define NONE UINT32_MAX

typedef struct StrMapSlot StrMapSlot;

typedef struct {
    StrMapSlot *slots;
    size_t capacity; /* 0 or a power of two */
    size_t count;
} StrMap;

/* The key's value, or NONE. */
uint32_t strmap_get(const StrMap *map, const char *key, size_t length);

/* Starts to fetch the key's slot from memory, for a look-up that follows a little later. */
void strmap_prefetch(const StrMap *map, const char *key, size_t length);

/* Adds the key and returns NONE; if it is there already, changes nothing and returns its value. */
uint32_t strmap_add(StrMap *map, Arena *arena, const char *key, size_t length, uint32_t value);

/* Makes room for `count` keys in all, which saves growing step by step. */
void strmap_reserve(StrMap *map, Arena *arena, size_t count);

uint64_t hash_bytes(const void *bytes, size_t length);
