/* parse.h: from source text to a tree. The scanner writes into the text while it runs, and leaves
 * it as it was. Trees point into the text. */
#pragma once

#include "base/diag.h"
#include "base/strmap.h"
#include "lang/syntax/tree.h"

/* Holds the trees of all files of a spec, so that one limit covers them. Zeroed, it is empty. */
typedef struct {
    Arena arena;
    size_t node_count;
    StrMap
        members; /* each word after a dot, as a Heading's key: a table's header is known by them */
} SyntaxForest;

/* These report every syntax error. They return NULL unless all were slips whose meaning is plain,
 * such as a missing semicolon. A file gives a BLOCK. */
const Syntax *parse_file(SyntaxForest *forest, Diag *diag, Source *source);
const Syntax *parse_expression(SyntaxForest *forest, Diag *diag, Source *source);

/* Returns false to stop the parse. The statement is gone afterwards. It must not read the source
 * beyond the statement: the scanner may be at work there. */
typedef bool StatementSink(void *context, const Syntax *statement);

/* Hands over each top-level statement as soon as it is read, and keeps none. Returns false at the
 * first syntax error, which it does not report, or when the sink does. */
bool parse_stream(Source *source, StatementSink *sink, void *context);

/* A keyword is a word, a string may lack its closing quote, and all else is a mark. */
typedef enum { LEXEME_WORD, LEXEME_NUMBER, LEXEME_STRING, LEXEME_MARK } LexemeKind;

typedef struct {
    LexemeKind kind;
    Place place;
} Lexeme;

typedef VEC(Lexeme) Lexemes;

/* The tokens of any text, for editors. Release with VEC_FREE. */
Lexemes parse_tokens(Source *source);
