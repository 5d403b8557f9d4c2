/* json.c: the JSON encoding of RFC 7951. */
#include "import/document/tree.h"
#include "plan/file/json_cursor.h"

typedef struct {
    JsonCursor cursor;
    Arena *arena;
    bool is_too_deep;
} JsonParser;

/* A null stands for no leaf. */
static void read_leaf(JsonParser *parser, DocNode *parent, const char *name) {
    Span span = NO_SPAN;
    json_t *value = cursor_take(&parser->cursor, &span);
    if (json_is_null(value)) {
        return;
    }
    DocNode *node = doc_add(parent, name, span, parser->arena);
    if (json_is_string(value)) {
        node->text = arena_text(parser->arena, json_string_value(value), json_string_length(value));
    } else if (value) {
        node->text = arena_text(parser->arena, node->span.source->text + node->span.start,
                                node->span.length);
    }
    json_decref(value);
}

static void read_value(JsonParser *parser, DocNode *parent, const char *name, int depth) {
    JsonCursor *cursor = &parser->cursor;
    if (depth > DOC_MAX_DEPTH) {
        parser->is_too_deep = true;
        cursor->failed = true;
    } else if (cursor_enter(cursor, '[')) {
        while (cursor_next_item(cursor)) {
            read_value(parser, parent, name, depth + 1);
        }
    } else if (cursor_enter(cursor, '{')) {
        Span span = span_in(cursor->source, cursor->at - 1, 1);
        DocNode *node = doc_add(parent, name, span, parser->arena);
        for (json_t *key = cursor_next_member(cursor, &span); key;
             key = cursor_next_member(cursor, &span)) {
            read_value(parser, node, json_string_value(key), depth + 1);
            json_decref(key);
        }
    } else {
        read_leaf(parser, parent, name);
    }
}

DocNode *doc_parse_json(const Source *source, const char *code, Arena *arena, Diag *diag) {
    JsonParser parser = {.cursor = {.source = source}, .arena = arena};
    JsonCursor *cursor = &parser.cursor;
    DocNode *root = ARENA_NEW(arena, DocNode);
    read_value(&parser, root, "", 0);
    const char *cause = parser.is_too_deep ? "brackets nest too deeply" : cursor->error;
    if (!cursor->failed) {
        cursor_expect_end(cursor);
        cause = "more text follows the end of the document";
    }
    if (cursor->failed) {
        diag_error(diag, code, span_in(source, cursor->at, cursor->at < source->size),
                   "this is not valid JSON: %s", cause);
        return NULL;
    }
    return root;
}
