#include "base/names.h"

#include <ctype.h>
#include <string.h>

bool names_take(NameSet *names, const char *name, Arena *arena) {
    return strmap_add(&names->taken, arena, name, strlen(name), 0) == NONE;
}

/* One counter serves all names, so that no number is tried twice. */
const char *names_take_like(NameSet *names, const char *wanted, Arena *arena) {
    const char *name = wanted;
    while (!names_take(names, name, arena)) {
        name = arena_printf(arena, "%s_%u", wanted, ++names->clashes + 1);
    }
    return name;
}

char *names_plain(const char *name, Arena *arena) {
    char *plain = ARENA_ARRAY(arena, char, strlen(name) + 1);
    size_t length = 0;
    bool skipped = false;
    for (; *name; name++) {
        bool kept = isalnum((unsigned char)*name) || *name == '_';
        if (kept && skipped && length > 0) {
            plain[length++] = '_';
        }
        if (kept) {
            plain[length++] = *name;
        }
        skipped = !kept;
    }
    return plain;
}
