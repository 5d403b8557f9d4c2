#include "simulate/labels.h"

#include <string.h>

static const char *squeezed(const char *text, Arena *arena) {
    char *result = arena_text(arena, text, strlen(text));
    char *end = result;
    for (; *text; text++) {
        if (*text != ' ' && strncmp(text, "<->", 3) != 0) {
            *end++ = *text;
        }
    }
    *end = '\0';
    return result;
}

Labels labels_index(const Problem *problem) {
    Labels labels = {0};
    for (LinkId link = 0; link < problem->link_count; link++) {
        const char *key = squeezed(link_label(problem, link, &labels.arena), &labels.arena);
        strmap_add(&labels.links, &labels.arena, key, strlen(key), link);
    }
    return labels;
}

LinkId labels_find(Labels *labels, const char *text) {
    const char *key = squeezed(text, &labels->arena);
    return strmap_get(&labels->links, key, strlen(key));
}
