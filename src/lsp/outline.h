/* outline.h: what a file defines and declares, and what each of its braces holds. It is read from
 * the tokens alone, since a file is seldom whole while someone types in it. */
#pragma once

#include "lang/syntax/parse.h"

typedef enum { SYMBOL_VALUE, SYMBOL_FUNCTION, SYMBOL_TEMPLATE, SYMBOL_NAME } SymbolKind;

typedef struct {
    SymbolKind kind; /* a name is that of a node, link, flow, schedule, element, task, chain or
                        constraint */
    Text word;
    Span span;
    Place scope; /* all of its file, and of any that imports it, if it ends at UINT32_MAX */
} Symbol;

/* What surrounds one token. */
typedef struct {
    unsigned owners; /* in an attribute set: whose attributes it may hold; else 0 */
    bool is_leading; /* the token starts a statement or an attribute */
    uint32_t leader; /* the index of the token that does */
} Surroundings;

typedef struct {
    const Source *source;
    Lexemes tokens;
    Surroundings *settings; /* by token, and one more for the end of the file */
    VEC(Symbol) symbols;
    VEC(Span) imports; /* their paths, without the quotes */
} Outline;

Outline outline_of(Source *source);
void outline_free(Outline *outline);

/* Empty past the last token. */
Text outline_text(const Outline *outline, size_t index);
