#include "lsp/documents.h"

#include <string.h>

const char *path_resolved(const char *path, Arena *arena) {
    char *real = realpath(path, NULL);
    const char *resolved = arena_printf(arena, "%s", real ? real : path);
    free(real);
    return resolved;
}

Document *documents_find(const Documents *documents, const char *uri) {
    for (size_t i = 0; uri && i < documents->count; i++) {
        if (strcmp(documents->items[i].uri, uri) == 0) {
            return &documents->items[i];
        }
    }
    return NULL;
}

const Document *documents_at_path(const Documents *documents, const char *path) {
    Arena scratch = {0};
    const char *resolved = path_resolved(path, &scratch);
    const Document *found = NULL;
    for (size_t i = 0; i < documents->count && !found; i++) {
        found = strcmp(documents->items[i].path, resolved) == 0 ? &documents->items[i] : NULL;
    }
    arena_free(&scratch);
    return found;
}

Document *documents_open(Documents *documents, const char *uri) {
    Document *known = documents_find(documents, uri);
    if (known) {
        return known;
    }
    Document document = {0};
    document.uri = arena_printf(&document.arena, "%s", uri);
    document.path = path_resolved(path_of_uri(uri, &document.arena), &document.arena);
    VEC_PUSH(documents, document);
    return &documents->items[documents->count - 1];
}

void documents_close(Documents *documents, Document *document) {
    VEC_FREE(&document->text);
    json_decref(document->verdict);
    arena_free(&document->arena);
    *document = documents->items[--documents->count];
}

void document_change(Document *document, const json_t *change) {
    const json_t *text = json_object_get(change, "text");
    const json_t *range = json_object_get(change, "range");
    if (!json_is_string(text)) {
        return;
    }
    Bytes *bytes = &document->text;
    size_t start = 0;
    size_t end = bytes->count;
    if (json_is_object(range)) {
        start = position_offset(document_text(document), json_object_get(range, "start"));
        end = position_offset(document_text(document), json_object_get(range, "end"));
        end = end < start ? start : end;
    }
    size_t length = json_string_length(text);
    VEC_RESERVE(bytes, bytes->count + length + 1);
    memmove(bytes->items + start + length, bytes->items + end, bytes->count - end);
    memcpy(bytes->items + start, json_string_value(text), length);
    bytes->count = bytes->count - (end - start) + length;
}
