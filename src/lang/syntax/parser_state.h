/* parser_state.h: what the scanner, the grammar and their helpers share. */
#pragma once

#include "lang/limits.h"
#include "lang/syntax/parse.h"

typedef struct {
    int kind; /* as parser.h numbers them */
    Place place;
} Token;

/* Siblings under construction. */
typedef struct {
    Syntax *first;
    Syntax *last;
} Siblings;

/* What the next request for a token does. */
typedef enum {
    NEXT_SCAN,
    NEXT_EXPRESSION_ONLY,
    NEXT_SKIP,   /* pass the rest of a broken statement, then give RESUME */
    NEXT_RESUME, /* give RESUME, then the current token again */
    NEXT_REPEAT,
    NEXT_STOP,
} NextToken;

typedef struct {
    SyntaxForest *forest;
    Diag *diag;
    Source *source;
    void *scanner;
    Token token;
    Token previous;
    int before_previous; /* the kind of token */
    NextToken next;
    uint32_t resumed_at; /* start of the last token that was given twice */
    VEC(Place) open_braces;
    size_t errors_before;
    size_t mended; /* errors that left the tree as it was meant */
    Siblings top;
    StatementSink *sink; /* takes the place of `top` */
    void *sink_context;
    bool sink_keeps_trees; /* else the forest is emptied now and then */
} Parser;

int parser_next_token(Parser *parser, Place *place);

/* For a new parser with a sink; the result is as of parse_stream. */
bool parse_into_sink(Parser *parser);

static inline Span parser_span(const Parser *parser, Place place) {
    return span_in(parser->source, place.start, place.end - place.start);
}

static inline Text parser_text(const Parser *parser, Place place) {
    return (Text){parser->source->text + place.start, place.end - place.start};
}

/* --- tree.c --- */

Syntax *tree_leaf(Parser *parser, SyntaxKind kind, Place place);

/* The children end at the first NULL. The last one may bring siblings of its own. */
Syntax *tree_node(Parser *parser, SyntaxKind kind, Place place, Syntax *children[3]);
Syntax *tree_member(Parser *parser, Place place, Syntax *set, Syntax *word);
Syntax *tree_with(Syntax *node, Operator op);
Syntax *tree_label_arrow(Syntax *arrow, Syntax *name);

/* These ignore NULL, which stands for an empty or broken statement. */
Siblings siblings_add(Siblings siblings, Syntax *node);
void tree_add_top(Parser *parser, Syntax *node);

/* --- syntax_error.c --- */

/* The tokens that tell one place in the grammar from another. */
typedef enum {
    EXPECT_VALUE = 1 << 0,
    EXPECT_WORD = 1 << 1,
    EXPECT_STRING = 1 << 2,
    EXPECT_USE = 1 << 3,
    EXPECT_OPERATOR = 1 << 4,
    EXPECT_IN = 1 << 5,
    EXPECT_ELSE = 1 << 6,
    EXPECT_ARROW = 1 << 7,
    EXPECT_EQUALS = 1 << 8,
    EXPECT_COMMA = 1 << 9,
    EXPECT_SEMICOLON = 1 << 10,
    EXPECT_OPEN_ROUND = 1 << 11,
    EXPECT_CLOSE_ROUND = 1 << 12,
    EXPECT_CLOSE_SQUARE = 1 << 13,
    EXPECT_OPEN_CURLY = 1 << 14,
    EXPECT_CLOSE_CURLY = 1 << 15,
    EXPECT_END = 1 << 16,
    EXPECT_COLON = 1 << 17,
} Expected;

typedef enum {
    SLIP_COMMENT,
    SLIP_QUOTES,
    SLIP_OPEN_STRING,
    SLIP_ARROW,
    SLIP_LOGIC,
    SLIP_CHARACTER,
} Slip;

/* These are about the current token. */
void syntax_error_unexpected(Parser *parser, unsigned expected);
void syntax_error_slip(Parser *parser, Slip slip);

/* About the character at `offset`. */
void syntax_error_character(Parser *parser, uint32_t offset);
void syntax_error_too_deep(Parser *parser, Place place);
