/* fuzz_outline.c: the language server's outline, which takes any text. */
#include "fuzz.h"

#include "lsp/describe.h"

static void check_tokens(const Outline *outline) {
    uint32_t end = 0;
    for (size_t i = 0; i < outline->tokens.count; i++) {
        Place place = outline->tokens.items[i].place;
        fuzz_require(end <= place.start && place.start < place.end, "tokens follow one another");
        fuzz_require(outline->settings[i].leader <= i, "a statement starts before its tokens");
        end = place.end;
    }
    fuzz_require(end <= outline->source->size, "tokens lie in the text");
}

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    (void)diag;
    const char *before = arena_text(arena, source->text, source->size);
    Outline outline = outline_of(source);
    fuzz_require(strcmp(before, source->text) == 0, "scanning leaves the text as it was");
    check_tokens(&outline);
    for (size_t i = 0; i < outline.imports.count; i++) {
        Span path = outline.imports.items[i];
        fuzz_require((size_t)path.start + path.length <= source->size, "a path lies in the text");
    }
    for (size_t i = 0; i < outline.symbols.count; i++) {
        Out out = out_to_memory();
        describe_symbol(&outline.symbols.items[i], &out);
        json_t *markup = describe_finish(&out);
        fuzz_require(markup, "a symbol's description is whole UTF-8");
        json_decref(markup);
    }
    outline_free(&outline);
    return true;
}
