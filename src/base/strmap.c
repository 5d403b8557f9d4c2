#include "base/strmap.h"

#include "base/rng.h"

#include <assert.h>
#include <string.h>

struct StrMapSlot {
    const char *key; /* NULL in a free slot */
    size_t length;
    uint32_t hash;
    uint32_t value;
};

/* FNV-1a, then mixed so that the low bits depend on every byte. */
uint64_t hash_bytes(const void *bytes, size_t length) {
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    }
    return mix64(hash);
}

/* The slot that holds the key, or the free one where it belongs. */
static StrMapSlot *probe(const StrMap *map, const char *key, size_t length, uint32_t hash) {
    assert(map->count < map->capacity);
    for (size_t i = hash;; i++) {
        StrMapSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->key ||
            (slot->hash == hash && slot->length == length && memcmp(slot->key, key, length) == 0)) {
            return slot;
        }
    }
}

static bool has_room(size_t capacity, size_t count) {
    return count * 4 <= capacity * 3;
}

void strmap_reserve(StrMap *map, Arena *arena, size_t count) {
    if (has_room(map->capacity, count)) {
        return;
    }
    StrMap old = *map;
    for (map->capacity = 16; !has_room(map->capacity, count);) {
        map->capacity *= 2;
    }
    map->slots = ARENA_ARRAY(arena, StrMapSlot, map->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        const StrMapSlot *slot = &old.slots[i];
        if (slot->key) {
            *probe(map, slot->key, slot->length, slot->hash) = *slot;
        }
    }
}

uint32_t strmap_get(const StrMap *map, const char *key, size_t length) {
    if (map->count == 0) {
        return NONE;
    }
    const StrMapSlot *slot = probe(map, key, length, (uint32_t)hash_bytes(key, length));
    return slot->key ? slot->value : NONE;
}

void strmap_prefetch(const StrMap *map, const char *key, size_t length) {
    if (map->capacity > 0) {
        __builtin_prefetch(&map->slots[(uint32_t)hash_bytes(key, length) & (map->capacity - 1)]);
    }
}

uint32_t strmap_add(StrMap *map, Arena *arena, const char *key, size_t length, uint32_t value) {
    strmap_reserve(map, arena, map->count + 1);
    uint32_t hash = (uint32_t)hash_bytes(key, length);
    StrMapSlot *slot = probe(map, key, length, hash);
    if (slot->key) {
        return slot->value;
    }
    *slot = (StrMapSlot){key, length, hash, value};
    map->count++;
    return NONE;
}
