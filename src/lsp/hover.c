/* hover.c: what the word at the cursor means, and where it is defined. */
#include "lsp/cursor.h"
#include "lsp/describe.h"
#include "lsp/tasks.h"

static void describe_values(const Values *values, Out *out) {
    Out line = out_to_memory();
    for (size_t i = 0; i < values->shown.count; i++) {
        out_printf(&line, "%s%s", i ? ", " : "= ", values->shown.items[i]);
    }
    out_str(&line, values->has_more ? ", ..." : "");
    if (line.used > 0) {
        describe_code(text_of(out_text(&line)), out);
    }
    out_discard(&line);
}

static void describe_word(const Cursor *cursor, Out *out) {
    const Symbol *symbol = cursor_symbol(cursor);
    const Builtin *builtin = builtin_find(cursor_text(cursor));
    AttributeId attribute = attribute_find(cursor_text(cursor));
    if (symbol) {
        describe_symbol(symbol, out);
    } else if (attribute != ATTRIBUTE_COUNT && cursor_is_on_attribute(cursor)) {
        describe_attribute(attribute, out);
    } else if (builtin && text_is(outline_text(cursor->outlines.items, cursor->index + 1), "(")) {
        describe_builtin(builtin, out);
    }
}

json_t *lsp_hover(const void *context) {
    Cursor cursor;
    if (!cursor_of(context, &cursor) || !cursor.is_on_token) {
        return NULL;
    }
    Out out = out_to_memory();
    Values values = cursor_values(&cursor);
    describe_values(&values, &out);
    describe_word(&cursor, &out);
    const Outline *own = cursor.outlines.items;
    Span span = span_in(own->source, own->tokens.items[cursor.index].place.start,
                        cursor_text(&cursor).length);
    return json_pack("{soso}", "contents", describe_finish(&out), "range", span_range(span));
}

json_t *lsp_definition(const void *context) {
    Cursor cursor;
    if (!cursor_of(context, &cursor)) {
        return NULL;
    }
    const Source *imported = cursor_import(&cursor);
    if (imported) {
        return reading_location(cursor.reading, span_of_file(imported));
    }
    const Symbol *symbol = cursor_symbol(&cursor);
    Span span = symbol ? symbol->span : NO_SPAN;
    if ((!symbol || symbol->kind == SYMBOL_NAME) && !cursor_is_on_attribute(&cursor)) {
        Span declaration = cursor_values(&cursor).declaration;
        span = declaration.source ? declaration : span;
    }
    return reading_location(cursor.reading, span);
}
