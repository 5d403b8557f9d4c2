/* tree.c: the grammar's actions. */
#include "lang/codes.h"
#include "lang/name.h"
#include "lang/syntax/parser_state.h"
#include "sheet/header.h"

/* A streamed parse lets this many nodes pile up before it drops them. */
enum { STREAM_BATCH = 2000 };

static Syntax *new_node(Parser *parser, SyntaxKind kind, Place place) {
    if (++parser->forest->node_count > MAX_SYNTAX_NODES && parser->next != NEXT_STOP) {
        diag_error(parser->diag, E_TOO_MANY, parser_span(parser, place),
                   "the spec has more than %d words, numbers and operators", MAX_SYNTAX_NODES);
        diag_help(parser->diag, "write what repeats as a loop");
        parser->next = NEXT_STOP;
    }
    Syntax *node = ARENA_NEW(&parser->forest->arena, Syntax);
    node->kind = (uint8_t)kind;
    node->place = place;
    return node;
}

static Text read_word(Parser *parser, Place place) {
    Text text = parser_text(parser, place);
    if (text_is_ascii(text)) {
        return text;
    }
    size_t valid = name_word_length(text);
    if (valid < text.length) {
        syntax_error_character(parser, place.start + (uint32_t)valid);
    }
    return name_compose(text, &parser->forest->arena);
}

static Text read_string(Parser *parser, Place place) {
    const char *text = parser->source->text;
    char *bytes = ARENA_ARRAY(&parser->forest->arena, char, place.end - place.start);
    size_t length = 0;
    for (uint32_t at = place.start + 1; at + 1 < place.end; at++) {
        if (text[at] == '\\' && text[at + 1] != '\\' && text[at + 1] != '"') {
            diag_error(parser->diag, E_BAD_STRING, span_in(parser->source, at, 1),
                       "a backslash in a string must be followed by `\"` or `\\`");
            diag_help(parser->diag, "write `/` between folders, and `\\\\` for a backslash");
            break;
        }
        at += text[at] == '\\';
        bytes[length++] = text[at];
    }
    return (Text){bytes, length};
}

Syntax *tree_leaf(Parser *parser, SyntaxKind kind, Place place) {
    Text text = parser_text(parser, place);
    if (text.length > MAX_TEXT_BYTES) {
        diag_error(parser->diag, kind == SYNTAX_NUMBER ? E_NUMBER_TOO_LARGE : E_TOO_MANY,
                   parser_span(parser, place), "this is longer than the limit of %d bytes",
                   MAX_TEXT_BYTES);
    } else if (kind == SYNTAX_WORD) {
        text = read_word(parser, place);
    } else if (kind == SYNTAX_STRING) {
        text = read_string(parser, place);
    }
    Syntax *leaf = new_node(parser, kind, place);
    leaf->text = text.bytes;
    leaf->text_length = (uint32_t)text.length;
    return leaf;
}

Syntax *tree_node(Parser *parser, SyntaxKind kind, Place place, Syntax *children[3]) {
    Syntax *node = new_node(parser, kind, place);
    node->child = children[0];
    for (size_t i = 1; i < 3 && children[i]; i++) {
        children[i - 1]->next = children[i];
    }
    return node;
}

Syntax *tree_member(Parser *parser, Place place, Syntax *set, Syntax *word) {
    SyntaxForest *forest = parser->forest;
    Text text = syntax_text(word);
    if (!parser->sink && strmap_get(&forest->members, text.bytes, text.length) == NONE) {
        const char *key = heading_read(text, NO_SPAN, &forest->arena).key;
        strmap_add(&forest->members, &forest->arena, key, strlen(key), 0);
        strmap_add(&forest->members, &forest->arena, text.bytes, text.length, 0);
    }
    return tree_node(parser, SYNTAX_MEMBER, place, (Syntax *[3]){set, word});
}

Syntax *tree_with(Syntax *node, Operator op) {
    node->op = (uint8_t)op;
    return node;
}

Syntax *tree_label_arrow(Syntax *arrow, Syntax *name) {
    arrow->child->next->next = name;
    arrow->place.start = name->place.start;
    return arrow;
}

Siblings siblings_add(Siblings siblings, Syntax *node) {
    if (!node) {
        return siblings;
    }
    if (siblings.last) {
        siblings.last->next = node;
    }
    return (Siblings){siblings.first ? siblings.first : node, node};
}

void tree_add_top(Parser *parser, Syntax *node) {
    if (!parser->sink) {
        parser->top = siblings_add(parser->top, node);
    } else if (parser->diag->error_count > parser->errors_before ||
               (node && !parser->sink(parser->sink_context, node))) {
        parser->next = NEXT_STOP;
    } else if (!parser->sink_keeps_trees && parser->forest->node_count > STREAM_BATCH) {
        arena_free(&parser->forest->arena);
        parser->forest->node_count = 0;
    }
}
