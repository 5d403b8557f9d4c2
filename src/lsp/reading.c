#include "lsp/reading.h"

#include "base/source.h"
#include "lang/eval/library.h"
#include "lsp/watch.h"

#include <sys/stat.h>

static void note_file(void *context, const char *path) {
    Reading *reading = context;
    VEC_PUSH(&reading->imported, arena_printf(&reading->arena, "%s", path));
    VEC_PUSH(&reading->stamps, watch_stamp(path, &reading->arena));
}

static bool find_unsaved(void *context, const char *path, Text *text) {
    const Reading *reading = context;
    const Document *document = documents_at_path(reading->question->documents, path);
    if (document) {
        *text = document_text(document);
    }
    return document != NULL;
}

Reading *reading_new(const Question *question, const Document *document) {
    Reading *reading = MEM_ARRAY(Reading, 1);
    reading->question = question;
    reading->hooks =
        (SpecHooks){.context = reading, .on_file = note_file, .find_unsaved = find_unsaved};
    reading->options = question->options;
    reading->options.imported = NULL;
    reading->options.hooks = &reading->hooks;
    Text text = document_text(document);
    reading->source =
        source_decode(&reading->arena, &reading->diag, document->path, text.bytes, text.length);
    return reading;
}

const Problem *reading_compile(Reading *reading) {
    return reading->source
               ? spec_compile(&reading->arena, &reading->diag, reading->source, &reading->options)
               : NULL;
}

static bool imports(const Document *importer, const Document *document) {
    return importer != document &&
           json_object_get(json_object_get(importer->verdict, "imports"), document->uri);
}

const Document *reading_root(const Documents *documents, const Document *document) {
    const Document *root = document;
    for (size_t i = 0; i < documents->count; i++) {
        const Document *other = &documents->items[i];
        root = imports(other, root) && !imports(root, other) ? other : root;
    }
    return root;
}

const char *reading_uri(Reading *reading, const Source *source) {
    const Document *document = documents_at_path(reading->question->documents, source->name);
    if (document) {
        return document->uri;
    }
    const char *path =
        library_has_prefix(source->name) ? "" : path_resolved(source->name, &reading->arena);
    return path[0] == '/' ? uri_of_path(path, &reading->arena) : NULL;
}

static bool holds(const char *path, const Source *source, Arena *arena) {
    Diag unheard = diag_silent();
    const Source *stored = source_load(arena, &unheard, path, source->size, NO_SPAN);
    diag_free(&unheard);
    return stored && strcmp(stored->text, source->text) == 0;
}

/* An editor can only open a file. It is written only if it differs, as editors warn of changes. */
static const char *cached_copy(const Source *source, Arena *arena) {
    const char *cache = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (!cache || cache[0] != '/') {
        cache = home && home[0] == '/' ? arena_printf(arena, "%s/.cache", home) : NULL;
    }
    if (!cache) {
        return NULL;
    }
    mkdir(cache, S_IRWXU);
    mkdir(arena_printf(arena, "%s/tsnc", cache), S_IRWXU);
    mkdir(arena_printf(arena, "%s/tsnc/std", cache), S_IRWXU);
    const char *path = arena_printf(arena, "%s/tsnc/%s", cache, source->name);
    if (holds(path, source, arena)) {
        return uri_of_path(path, arena);
    }
    Out out = out_to_file(path);
    out_bytes(&out, source->text, source->size);
    return out_close(&out) == 0 ? uri_of_path(path, arena) : NULL;
}

json_t *span_range(Span span) {
    if (!span.source || span.start == WHOLE_FILE) {
        return position_range((Text){"", 0}, 0, 0);
    }
    return position_range((Text){span.source->text, span.source->size}, span.start,
                          (size_t)span.start + span.length);
}

json_t *reading_location(Reading *reading, Span span) {
    if (!span.source || span.source->sheet) {
        return NULL;
    }
    const char *uri = library_has_prefix(span.source->name)
                          ? cached_copy(span.source, &reading->arena)
                          : reading_uri(reading, span.source);
    return uri ? json_pack("{ssso}", "uri", uri, "range", span_range(span)) : NULL;
}
