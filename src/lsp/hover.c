/* hover.c: what the word or the message at the cursor means, and where the word is defined. */
#include "diagnostics/catalog.h"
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

/* Explains the first message that marks the cursor's place, and returns its range; or NULL. */
static json_t *describe_message(const Question *question, Out *out) {
    Text text = document_text(question->document);
    size_t at = position_offset(text, json_object_get(question->params, "position"));
    for (size_t i = 0; i < json_array_size(question->shown); i++) {
        const json_t *message = json_array_get(question->shown, i);
        json_t *range = json_object_get(message, "range");
        const char *code = json_string_value(json_object_get(message, "code"));
        Explanation explanation;
        if (code && position_offset(text, json_object_get(range, "start")) <= at &&
            at <= position_offset(text, json_object_get(range, "end")) &&
            catalog_find(text_of(code), &explanation)) {
            out_str(out, out->used ? "\n" : "");
            explanation_write(&explanation, STYLE_HOVER, out);
            return range;
        }
    }
    return NULL;
}

json_t *lsp_hover(const void *context) {
    Out out = out_to_memory();
    json_t *range = NULL;
    Cursor cursor;
    if (cursor_of(context, &cursor) && cursor.is_on_token) {
        Values values = cursor_values(&cursor);
        describe_values(&values, &out);
        describe_word(&cursor, &out);
        const Outline *own = cursor.outlines.items;
        range = span_range(span_in(own->source, own->tokens.items[cursor.index].place.start,
                                   cursor_text(&cursor).length));
    }
    json_t *marked = describe_message(context, &out);
    return json_pack("{soso}", "contents", describe_finish(&out), "range", range ? range : marked);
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
