/* json.c: the JSON encoding of RFC 7951. */
#include "plan/file/json_cursor.h"
#include "simulate/codes.h"
#include "simulate/yang_reader/tree.h"

typedef struct {
    JsonCursor cursor;
    Arena *arena;
    bool is_too_deep;
} Parser;

static void read_leaf(Parser *parser, YangNode *node) {
    json_t *value = cursor_take(&parser->cursor, &node->span);
    if (json_is_string(value)) {
        node->text = arena_text(parser->arena, json_string_value(value), json_string_length(value));
    } else if (value) {
        node->text = arena_text(parser->arena, node->span.source->text + node->span.start,
                                node->span.length);
    }
    json_decref(value);
}

static void read_value(Parser *parser, YangNode *parent, const char *name, int depth) {
    JsonCursor *cursor = &parser->cursor;
    if (depth > YANG_MAX_DEPTH) {
        parser->is_too_deep = true;
        cursor->failed = true;
    } else if (cursor_enter(cursor, '[')) {
        while (cursor_next_item(cursor)) {
            read_value(parser, parent, name, depth + 1);
        }
    } else if (cursor_enter(cursor, '{')) {
        Span span = span_in(cursor->source, cursor->at - 1, 1);
        YangNode *node = yang_add(parent, name, span, parser->arena);
        for (json_t *key = cursor_next_member(cursor, &span); key;
             key = cursor_next_member(cursor, &span)) {
            read_value(parser, node, json_string_value(key), depth + 1);
            json_decref(key);
        }
    } else {
        read_leaf(parser, yang_add(parent, name, NO_SPAN, parser->arena));
    }
}

YangNode *yang_parse_json(const Source *source, Arena *arena, Diag *diag) {
    Parser parser = {.cursor = {.source = source}, .arena = arena};
    JsonCursor *cursor = &parser.cursor;
    YangNode *root = ARENA_NEW(arena, YangNode);
    read_value(&parser, root, "", 0);
    const char *cause = parser.is_too_deep ? "brackets nest too deeply" : cursor->error;
    if (!cursor->failed) {
        cursor_expect_end(cursor);
        cause = "more text follows the end of the document";
    }
    if (cursor->failed) {
        diag_error(diag, E_YANG_SYNTAX, span_in(source, cursor->at, cursor->at < source->size),
                   "this is not valid JSON: %s", cause);
        return NULL;
    }
    return root;
}
