#include "lsp/cursor.h"

#include "base/source.h"
#include "lang/eval/file.h"
#include "lang/eval/library.h"

enum { MOST_FILES = 200 };

static Source *read_import(Reading *reading, Span span) {
    Diag unheard = diag_silent();
    Evaluator ev = {.arena = &reading->arena, .diag = &unheard, .options = &reading->options};
    const char *wanted = arena_text(&reading->arena, span.source->text + span.start, span.length);
    const char *path = NULL;
    const char *identity = NULL;
    if (library_has_prefix(wanted)) {
        const EmbeddedFile *file = library_find(&ev, wanted, span, &path);
        return file ? source_decode(ev.arena, &unheard, path, file->text, file->size) : NULL;
    }
    return file_find(&ev, wanted, ".tsn", span, &path, &identity)
               ? file_load(&ev, path, MAX_SPEC_BYTES, span)
               : NULL;
}

static void add_outline(Cursor *cursor, Source *source) {
    if (!source || cursor->outlines.count == MOST_FILES) {
        return;
    }
    Arena *arena = &cursor->reading->arena;
    const char *path = path_resolved(source->name, arena);
    for (size_t i = 0; i < cursor->outlines.count; i++) {
        if (strcmp(path_resolved(cursor->outlines.items[i].source->name, arena), path) == 0) {
            return;
        }
    }
    Outline outline = outline_of(source);
    VEC_PUSH(&cursor->outlines, outline);
    for (size_t i = 0; i < outline.imports.count; i++) {
        add_outline(cursor, read_import(cursor->reading, outline.imports.items[i]));
    }
}

bool cursor_of(const Question *question, Cursor *cursor) {
    Reading *reading = reading_new(question, question->document);
    *cursor = (Cursor){.reading = reading};
    add_outline(cursor, reading->source);
    if (cursor->outlines.count == 0) {
        return false;
    }
    add_outline(
        cursor,
        reading_new(question, reading_root(question->documents, question->document))->source);
    Text text = {reading->source->text, reading->source->size};
    cursor->offset = (uint32_t)position_offset(text, json_object_get(question->params, "position"));
    const Lexemes *tokens = &cursor->outlines.items[0].tokens;
    for (; cursor->index < tokens->count; cursor->index++) {
        Lexeme token = tokens->items[cursor->index];
        if (token.place.end + (token.kind != LEXEME_MARK) > cursor->offset) {
            cursor->is_on_token = token.kind != LEXEME_MARK && token.place.start <= cursor->offset;
            break;
        }
    }
    return true;
}

bool cursor_sees(const Cursor *cursor, const Symbol *symbol) {
    return symbol->scope.end == UINT32_MAX ||
           (symbol->span.source == cursor->reading->source &&
            symbol->scope.start <= cursor->offset && cursor->offset < symbol->scope.end);
}

/* Higher for what hides the other. */
static int64_t rank_of(const Symbol *symbol) {
    if (symbol->kind == SYMBOL_NAME) {
        return 0;
    }
    return library_has_prefix(symbol->span.source->name)
               ? 1
               : 2 + (int64_t)symbol->scope.start + (symbol->scope.end != UINT32_MAX);
}

const Symbol *cursor_symbol(const Cursor *cursor) {
    const Outline *own = cursor->outlines.items;
    if (!cursor->is_on_token || cursor_is_on_attribute(cursor) || cursor_is_after_dot(cursor)) {
        return NULL;
    }
    bool is_called = text_is(outline_text(own, cursor->index + 1), "(");
    const Symbol *best = NULL;
    for (const Outline *outline = own; outline < own + cursor->outlines.count; outline++) {
        for (size_t i = 0; i < outline->symbols.count; i++) {
            const Symbol *symbol = &outline->symbols.items[i];
            bool is_callable = symbol->kind == SYMBOL_FUNCTION || symbol->kind == SYMBOL_TEMPLATE;
            if (is_callable == is_called && text_equal(symbol->word, cursor_text(cursor)) &&
                cursor_sees(cursor, symbol) && (!best || rank_of(symbol) > rank_of(best))) {
                best = symbol;
            }
        }
    }
    return best;
}

const Source *cursor_import(const Cursor *cursor) {
    const Outline *own = cursor->outlines.items;
    for (size_t i = 0; cursor->is_on_token && i < own->imports.count; i++) {
        if (own->imports.items[i].start == own->tokens.items[cursor->index].place.start + 1) {
            return read_import(cursor->reading, own->imports.items[i]);
        }
    }
    return NULL;
}

bool cursor_is_on_attribute(const Cursor *cursor) {
    const Outline *own = cursor->outlines.items;
    Surroundings setting = own->settings[cursor->index];
    return cursor->is_on_token && setting.owners && setting.is_leading &&
           !text_is(cursor_text(cursor), "use");
}

bool cursor_is_after_dot(const Cursor *cursor) {
    return cursor->index > 0 &&
           text_is(outline_text(cursor->outlines.items, cursor->index - 1), ".");
}
