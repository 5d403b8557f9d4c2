/* syntax_error.c: says why text does not parse, naming the likely cause where there is one. */
#include "base/text.h"
#include "lang/codes.h"
#include "lang/syntax/keywords.h"
#include "lang/syntax/parser_state.h"

#include "parser.h"

#include <utf8proc.h>

static const char number_advice[] =
    "write decimals with a point and group digits with `_`, as in `0.25ms` and `10_000ns`";
static const char name_advice[] =
    "a name is letters, digits and `_`, and does not start with a digit";

void syntax_error_character(Parser *parser, uint32_t offset) {
    const char *text = parser->source->text + offset;
    utf8proc_int32_t point = 0;
    size_t length = (size_t)utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &point);
    utf8proc_category_t category = utf8proc_category(point);
    bool visible = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_SO;
    Span span = span_in(parser->source, offset, length);
    if (visible) {
        diag_error(parser->diag, E_STRAY_CHARACTER, span, "stray character `%.*s` (U+%04X)",
                   (int)length, text, (unsigned)point);
    } else {
        diag_error(parser->diag, E_STRAY_CHARACTER, span, "stray invisible character U+%04X",
                   (unsigned)point);
    }
    if (category == UTF8PROC_CATEGORY_PD || point == 0x2212) {
        diag_help(parser->diag, "this is a typographic dash; type a plain `-`");
    } else if (point == '?') {
        diag_help(parser->diag, "a choice between two values is written `a if condition else b`");
    } else if (point == '\033') {
        diag_help(parser->diag,
                  "this starts a terminal's colour code; save the text without colours");
    } else if (point > 0xff00 && point < 0xff5f) {
        diag_help(parser->diag, "this is a full-width form; type a plain `%c`", point - 0xfee0);
    } else {
        diag_help(parser->diag, "remove it; %s", name_advice);
    }
}

static bool is_between_digits(const Parser *parser, uint32_t start, uint32_t end) {
    const char *text = parser->source->text;
    return start > 0 && is_digit(text[start - 1]) && is_digit(text[end]);
}

static void report_separator(Parser *parser, Place place, const char *separator) {
    diag_error(parser->diag, E_NUMBER_SEPARATOR, parser_span(parser, place),
               "%s inside a number is ambiguous", separator);
    diag_help(parser->diag, "%s", number_advice);
}

void syntax_error_slip(Parser *parser, Slip slip) {
    static const struct {
        const char *code;
        const char *message;
        const char *help;
    } slips[] = {
        [SLIP_COMMENT] = {E_FOREIGN_NOTATION, "comments are not written with `//` or `/*`",
                          "start each line of a comment with `#`; to divide whole numbers, write "
                          "`floor(a / b)`"},
        [SLIP_QUOTES] = {E_BAD_STRING, "curly or single quotes do not make a string",
                         "type straight double quotes, as in `\"text\"`"},
        [SLIP_OPEN_STRING] = {E_BAD_STRING, "this string does not end on its line",
                              "close it with `\"`"},
        [SLIP_ARROW] = {E_FOREIGN_NOTATION, "this is not one of the two arrows",
                        "type `->` for one direction, or `<->` for both"},
        [SLIP_LOGIC] = {E_FOREIGN_NOTATION, "logic is written in words",
                        "write `and`, `or` and `not` for `&&`, `||` and `!`"},
    };
    Place place = parser->token.place;
    if (parser->next == NEXT_SKIP || parser->next == NEXT_STOP) {
        return;
    }
    if (slip == SLIP_CHARACTER) {
        syntax_error_character(parser, place.start);
    } else if (slip == SLIP_QUOTES && is_between_digits(parser, place.start, place.start + 1)) {
        report_separator(parser, (Place){place.start, place.start + 1}, "an apostrophe");
    } else {
        diag_error(parser->diag, slips[slip].code, parser_span(parser, place), "%s",
                   slips[slip].message);
        diag_help(parser->diag, "%s", slips[slip].help);
        parser->mended += slip != SLIP_QUOTES && slip != SLIP_OPEN_STRING;
    }
}

void syntax_error_too_deep(Parser *parser, Place place) {
    diag_error(parser->diag, E_TOO_DEEP, parser_span(parser, place),
               "brackets and blocks are nested too deeply");
    diag_help(parser->diag, "give the inner parts names with `let` or `template`");
}

static bool starts_statement(int kind) {
    return kind >= TOKEN_NETWORK && kind <= TOKEN_IF;
}

static bool is_word(int kind) {
    return kind == TOKEN_WORD || (kind >= TOKEN_NETWORK && kind <= TOKEN_USE);
}

static bool starts_line(const Parser *parser) {
    Text gap = parser_text(parser, (Place){parser->previous.place.end, parser->token.place.start});
    return memchr(gap.bytes, '\n', gap.length) != NULL;
}

static bool explain_number(Parser *parser) {
    Token token = parser->token;
    Token previous = parser->previous;
    if (previous.kind != TOKEN_NUMBER || starts_line(parser)) {
        return false;
    }
    if (token.kind == ',' && is_between_digits(parser, token.place.start, token.place.end)) {
        report_separator(parser, token.place, "a comma");
        return true;
    }
    if (token.kind == TOKEN_NUMBER && is_digit(parser->source->text[previous.place.end - 1])) {
        report_separator(parser, (Place){previous.place.start, token.place.end},
                         previous.place.end == token.place.start ? "a second point" : "a space");
        return true;
    }
    return false;
}

/* The file ends inside a block, or a statement starts among attributes. */
static bool explain_open_brace(Parser *parser, unsigned expected) {
    bool at_end = parser->token.kind == TOKEN_YYEOF && (expected & EXPECT_CLOSE_CURLY);
    bool at_statement = expected == EXPECT_EQUALS && starts_statement(parser->previous.kind) &&
                        is_word(parser->token.kind);
    if (parser->open_braces.count == 0 || !(at_end || at_statement)) {
        return false;
    }
    Place brace = parser->open_braces.items[parser->open_braces.count - 1];
    diag_error(parser->diag, E_UNCLOSED_BRACE, parser_span(parser, brace),
               "this `{` is not closed");
    if (at_statement) {
        diag_note(parser->diag, parser_span(parser, parser->previous.place),
                  "only attributes can stand inside it, but a statement starts here");
    }
    diag_help(parser->diag, "add `}` where the block ends");
    if (at_statement && parser->previous.kind == TOKEN_IF) {
        diag_help(parser->diag, "for attributes that hold only sometimes, write "
                                "`use { ... } if condition else {};`");
    }
    parser->next = NEXT_STOP;
    return true;
}

static const char *statement_like(const char *word) {
    static const char *const synonyms[][2] = {
        {"switch", "bridge"}, {"node", "host"},      {"station", "host"}, {"stream", "flow"},
        {"edge", "link"},     {"include", "import"}, {"var", "let"},      {"const", "let"},
        {"def", "template"},  {"function", "let"}};
    Suggestion suggestion = {.word = word};
    for (size_t i = 0; i < COUNT_OF(statement_starters); i++) {
        suggestion_offer(&suggestion, statement_starters[i]);
    }
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (strcmp(word, synonyms[i][0]) == 0) {
            return synonyms[i][1];
        }
    }
    return suggestion.best;
}

/* A statement that starts with a plain word can only be a call. */
static bool explain_statement(Parser *parser, unsigned expected) {
    if (expected != EXPECT_OPEN_ROUND || parser->before_previous == TOKEN_TEMPLATE) {
        return false;
    }
    Text text = parser_text(parser, parser->previous.place);
    const char *word = arena_text(&parser->forest->arena, text.bytes, text.length);
    const char *meant = statement_like(word);
    diag_error(parser->diag, E_UNKNOWN_STATEMENT, parser_span(parser, parser->previous.place),
               "no statement starts with `%s`", word);
    if (parser->token.kind == '=') {
        diag_help(parser->diag,
                  "write `let %s = ...;` to define a value; an attribute belongs in "
                  "braces, as in `network { ... }`",
                  word);
    } else if (meant) {
        diag_help(parser->diag, "did you mean `%s`?", meant);
    } else {
        diag_help(parser->diag, "statements start with a word such as `host`, `bridge`, `link` or "
                                "`flow`, and comments with `#`");
    }
    return true;
}

static bool explain_semicolon(Parser *parser, unsigned expected) {
    int kind = parser->token.kind;
    bool may_follow = is_word(kind) || kind == '}' || kind == TOKEN_YYEOF;
    /* After `host a`, a word on the same line more likely lacks a comma. */
    bool in_names = (expected & EXPECT_COMMA) && kind == TOKEN_WORD && !starts_line(parser);
    if (!(expected & EXPECT_SEMICOLON) || (expected & EXPECT_WORD) || !may_follow || in_names) {
        return false;
    }
    diag_error(parser->diag, E_MISSING_SEMICOLON,
               span_in(parser->source, parser->previous.place.end, 0), "missing `;` after `%.*s`",
               TEXT_ARGS(parser_text(parser, parser->previous.place)));
    diag_help(parser->diag, "end each statement and each attribute with a semicolon");
    parser->next = kind == TOKEN_YYEOF ? NEXT_STOP : NEXT_RESUME;
    parser->mended++;
    return true;
}

static const char *describe_expected(unsigned expected, Arena *arena) {
    static const char *const tokens[] = {"`in`", "`else`", "`->` or `<->`", "`=`",
                                         "`,`",  "`;`",    "`(`",           "`)`",
                                         "`]`",  "`{`",    "`}`",           "nothing more"};
    if (expected & EXPECT_VALUE) {
        return "a name or a value";
    }
    if (expected & EXPECT_WORD) {
        return !(expected & EXPECT_SEMICOLON) ? "a name"
               : expected & EXPECT_USE        ? "an attribute or `}`"
                                              : "a statement";
    }
    if (expected & EXPECT_STRING) {
        return "a path in double quotes";
    }
    if (expected == EXPECT_COLON || expected == (EXPECT_COLON | EXPECT_OPEN_ROUND)) {
        return "`:`";
    }
    expected &= ~(unsigned)EXPECT_COLON;
    unsigned left =
        (expected & EXPECT_OPERATOR ? expected & ~(unsigned)EXPECT_IN : expected) / EXPECT_IN;
    const char *list = "";
    for (size_t i = 0; left; i++, left >>= 1) {
        if (left & 1) {
            const char *joint = !*list ? "" : left == 1 ? " or " : ", ";
            list = arena_printf(arena, "%s%s%s", list, joint, tokens[i]);
        }
    }
    return *list ? list : "an operator";
}

static const char *advice_for(const Parser *parser, unsigned expected) {
    int kind = parser->token.kind;
    if (kind == '-' && is_word(parser->previous.kind) &&
        parser->previous.place.end == parser->token.place.start) {
        return name_advice;
    }
    if (kind == TOKEN_NOT || kind == TOKEN_TRUE || kind == TOKEN_FALSE ||
        parser->previous.kind == TOKEN_NOT) {
        return "`true`, `false` and `not` are reserved, and cannot be names";
    }
    if ((expected & EXPECT_COLON) && !(expected & EXPECT_ARROW)) {
        return "a name and a colon come first, as in `task control: ecu { ... }`, "
               "`chain braking: a -> b;` and `constraint early: phase(a) <= 1ms;`";
    }
    if (expected & EXPECT_ARROW) {
        return "write `link a <-> b;` or `flow name: a -> b { ... }`";
    }
    if (kind == TOKEN_ARROW || kind == TOKEN_BOTH_WAYS) {
        return "an arrow joins two nodes: give each link its own statement, and write a route as "
               "`route = [a, b, c];`";
    }
    if (kind == ',' && (expected & EXPECT_OPEN_CURLY) && (expected & EXPECT_SEMICOLON)) {
        return "a link has two ends; a flow's listeners go in a list, as in `a -> [b, c]`";
    }
    if (expected == EXPECT_EQUALS || (kind == ',' && expected == EXPECT_SEMICOLON)) {
        return "write each as `name = value;`";
    }
    if (expected == EXPECT_STRING) {
        return "write it as in `import \"std/topology\";`";
    }
    if (kind == '=') {
        return "write `==` to compare, and `;` between attributes";
    }
    if (kind == '}' && (expected & EXPECT_END)) {
        return "remove it, or add the `{` that it closes";
    }
    return "look for a missing or extra bracket, comma or semicolon here or just before";
}

void syntax_error_unexpected(Parser *parser, unsigned expected) {
    if (parser->next == NEXT_STOP) {
        return;
    }
    parser->next = NEXT_SKIP;
    if (explain_number(parser) || explain_open_brace(parser, expected) ||
        explain_statement(parser, expected) || explain_semicolon(parser, expected)) {
        return;
    }
    const char *wanted = describe_expected(expected, &parser->forest->arena);
    Place place = parser->token.place;
    if (parser->token.kind == TOKEN_YYEOF) {
        diag_error(parser->diag, E_SYNTAX, span_in(parser->source, parser->previous.place.end, 0),
                   "expected %s, but the text ends", wanted);
    } else {
        diag_error(parser->diag, E_SYNTAX, parser_span(parser, place), "expected %s, found `%.*s`",
                   wanted, TEXT_ARGS(parser_text(parser, place)));
    }
    diag_help(parser->diag, "%s", advice_for(parser, expected));
    if (parser->token.kind == '}' && (expected & EXPECT_END)) {
        parser->resumed_at = place.start;
    }
}
