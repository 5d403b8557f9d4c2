/* parse.c: runs the parser, and feeds it tokens. After a syntax error it skips to the end of the
 * broken statement or attribute, so that one mistake gives one message. */
#include "lang/name.h"
#include "lang/syntax/parser_state.h"

#include "parser.h"
#include "scanner.h"

/* Repeated messages are not shown, and so never fill the Diag. */
enum { MOST_SYNTAX_ERRORS = 100 };

static int scan(Parser *parser) {
    parser->before_previous = parser->previous.kind;
    parser->previous = parser->token;
    int kind = parser->token.kind = tsn_lex(parser->scanner);
    if (kind == '{' && parser->open_braces.count < MAX_PARSER_DEPTH) {
        VEC_PUSH(&parser->open_braces, parser->token.place);
    } else if (kind == '}' && parser->open_braces.count > 0) {
        parser->open_braces.count--;
    }
    return kind;
}

/* Passes tokens up to a `;` or a whole block, and stops before the `}` of the block around. */
static NextToken skip_statement(Parser *parser) {
    size_t depth = 0;
    for (int kind = parser->token.kind;; kind = scan(parser)) {
        if (kind == TOKEN_YYEOF) {
            return NEXT_STOP;
        }
        if (kind == '}' && depth == 0) {
            bool is_stray = parser->resumed_at == parser->token.place.start;
            return is_stray ? NEXT_SCAN : NEXT_REPEAT;
        }
        if (kind == ';' && depth == 0) {
            return NEXT_SCAN;
        }
        depth += kind == '{';
        if (kind == '}' && --depth == 0 && scan(parser) != TOKEN_ELSE) {
            return NEXT_REPEAT;
        }
    }
}

static int next_token(Parser *parser) {
    switch (parser->next) {
    case NEXT_SCAN:
        return scan(parser);
    case NEXT_EXPRESSION_ONLY:
        parser->next = NEXT_SCAN;
        return TOKEN_EXPRESSION_ONLY;
    case NEXT_SKIP:
        parser->next = skip_statement(parser);
        return TOKEN_RESUME;
    case NEXT_RESUME:
        parser->next = NEXT_REPEAT;
        return TOKEN_RESUME;
    case NEXT_REPEAT:
        parser->next = NEXT_SCAN;
        parser->resumed_at = parser->token.place.start;
        return parser->token.kind;
    default:
        return TOKEN_YYEOF;
    }
}

int parser_next_token(Parser *parser, Place *place) {
    if (parser->diag->error_count - parser->errors_before > MOST_SYNTAX_ERRORS) {
        parser->next = NEXT_STOP;
    }
    int kind = next_token(parser);
    if (kind == TOKEN_TSN_error) {
        parser->next = NEXT_SKIP;
    }
    *place = parser->token.place;
    return kind;
}

static void start_scanner(Parser *parser) {
    if (tsn_lex_init_extra(parser, &parser->scanner) != 0) {
        mem_exhausted();
    }
    tsn__scan_buffer(parser->source->text, parser->source->size + 2, parser->scanner);
}

static bool run(Parser *parser) {
    parser->errors_before = parser->diag->error_count;
    parser->resumed_at = UINT32_MAX;
    start_scanner(parser);
    tsn_parse(parser);
    tsn_lex_destroy(parser->scanner);
    VEC_FREE(&parser->open_braces);
    return parser->next != NEXT_STOP &&
           parser->diag->error_count == parser->errors_before + parser->mended;
}

const Syntax *parse_file(SyntaxForest *forest, Diag *diag, Source *source) {
    Parser parser = {.forest = forest, .diag = diag, .source = source};
    if (!run(&parser)) {
        return NULL;
    }
    return tree_node(&parser, SYNTAX_BLOCK, (Place){0}, (Syntax *[3]){parser.top.first});
}

const Syntax *parse_expression(SyntaxForest *forest, Diag *diag, Source *source) {
    Parser parser = {
        .forest = forest, .diag = diag, .source = source, .next = NEXT_EXPRESSION_ONLY};
    return run(&parser) ? parser.top.first : NULL;
}

bool parse_into_sink(Parser *parser) {
    return run(parser) && parser->mended == 0;
}

static LexemeKind lexeme_kind(int token, Text text) {
    if (token == TOKEN_NUMBER || text.bytes[0] == '"') {
        return token == TOKEN_NUMBER ? LEXEME_NUMBER : LEXEME_STRING;
    }
    return name_word_length(text) == text.length ? LEXEME_WORD : LEXEME_MARK;
}

Lexemes parse_tokens(Source *source) {
    Diag unheard = diag_silent();
    Parser parser = {.diag = &unheard, .source = source};
    Lexemes lexemes = {0};
    start_scanner(&parser);
    for (int token = scan(&parser); token != TOKEN_YYEOF; token = scan(&parser)) {
        Place place = parser.token.place;
        VEC_PUSH(&lexemes, (Lexeme){lexeme_kind(token, parser_text(&parser, place)), place});
    }
    tsn_lex_destroy(parser.scanner);
    VEC_FREE(&parser.open_braces);
    diag_free(&unheard);
    return lexemes;
}
