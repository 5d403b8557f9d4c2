/* tsn.y: the grammar of .tsn. Actions only build the tree that lang/syntax/tree.h describes. */
%require "3.6"
%define api.pure full
%define api.prefix {tsn_}
%define api.token.prefix {TOKEN_}
%define api.location.type {Place}
%define parse.error custom
%param {Parser *parser}
%locations
%expect 0

%code requires {
#include "lang/syntax/parser_state.h"
}

%code {
#define YYLLOC_DEFAULT(place, parts, count)                                \
    ((place) = (count) ? (Place){YYRHSLOC(parts, 1).start, YYRHSLOC(parts, count).end} \
                       : (Place){YYRHSLOC(parts, 0).end, YYRHSLOC(parts, 0).end})
#define YYMAXDEPTH MAX_PARSER_DEPTH

#define LEAF(kind, place) tree_leaf(parser, SYNTAX_##kind, place)
#define NODE(kind, place, ...) tree_node(parser, SYNTAX_##kind, place, (Syntax *[3]){__VA_ARGS__})
#define BINARY(op, place, a, b) tree_with(NODE(BINARY, place, a, b), OP_##op)

#define tsn_lex(value, place, parser) parser_next_token(parser, place)
#define tsn_error(place, parser, message) syntax_error_too_deep(parser, *(place))
}

%union {
    Syntax *node;
    Siblings siblings;
}

%token WORD NUMBER STRING TRUE FALSE NOT
%token NETWORK HOST BRIDGE LINK FLOW SCHEDULE ELEMENT TASK CHAIN CONSTRAINT MINIMIZE
%token IMPORT PARAM LET TEMPLATE FOR IF
%token ELSE IN AND OR USE
%token ARROW BOTH_WAYS DOTS EQUAL UNEQUAL AT_MOST AT_LEAST
%token EXPRESSION_ONLY /* comes first when the text is one expression */
%token RESUME          /* follows a syntax error, once the broken statement has been skipped */

%type <node> statement conditional block body set field arrow ends word parameter argument
%type <node> expression operation operand for_clause
%type <siblings> statements fields operands parameters parameter_list arguments argument_list
%type <siblings> items clauses paths steps

%left OR
%left AND
%precedence NOT
%nonassoc EQUAL UNEQUAL '<' '>' AT_MOST AT_LEAST IN
%nonassoc DOTS
%left '+' '-'
%left '*' '/' '%'
%precedence NEGATE
%right '^'

%%

input
    : file
    | EXPRESSION_ONLY expression            { tree_add_top(parser, $2); }
    ;

file
    : %empty
    | file statement                        { tree_add_top(parser, $2); }
    ;

statement
    : NETWORK set                           { $$ = NODE(NETWORK, @1, $2); }
    | HOST operands body                    { $$ = NODE(HOST, @1, $3, $2.first); }
    | BRIDGE operands body                  { $$ = NODE(BRIDGE, @1, $3, $2.first); }
    | LINK arrow body                       { $$ = NODE(LINK, @1, $3, $2); }
    | FLOW arrow body                       { $$ = NODE(FLOW, @1, $3, $2); }
    | SCHEDULE operand set                  { $$ = NODE(SCHEDULE, @1, $3, $2); }
    | ELEMENT operand set                   { $$ = NODE(ELEMENT, @1, $3, $2); }
    | TASK operand ':' operand body         { $$ = NODE(TASK, @1, $5, $2, $4); }
    | CHAIN operand ':' paths body          { $$ = NODE(CHAIN, @1, $5, $2, $4.first); }
    | CONSTRAINT operand ':' expression end { $$ = NODE(CONSTRAINT, @1, $2, $4); }
    | MINIMIZE expression end               { $$ = NODE(MINIMIZE, @1, $2); }
    | IMPORT STRING end                     { $$ = NODE(IMPORT, @1, LEAF(STRING, @2)); }
    | PARAM word '=' expression end         { $$ = NODE(PARAM, @1, $2, $4); }
    | LET word '=' expression end           { $$ = NODE(LET, @1, $2, $4); }
    | LET word '(' parameters ')' '=' expression end
                                            { $$ = NODE(FUNCTION, @1, $2, $7, $4.first); }
    | TEMPLATE WORD '(' parameters ')' block
                                            { $$ = NODE(TEMPLATE, @1, LEAF(WORD, @2), $6, $4.first); }
    | WORD '(' arguments ')' end            { $$ = NODE(CALL, @$, LEAF(WORD, @1), $3.first); }
    | FOR word IN expression block          { $$ = NODE(FOR, @1, $2, $4, $5); }
    | conditional
    | ';'                                   { $$ = NULL; }
    | error RESUME                          { $$ = NULL; yyerrok; }
    ;

conditional
    : IF expression block                   { $$ = NODE(IF, @1, $2, $3); }
    | IF expression block ELSE block        { $$ = NODE(IF, @1, $2, $3, $5); }
    | IF expression block ELSE conditional  { $$ = NODE(IF, @1, $2, $3, NODE(BLOCK, @5, $5)); }
    ;

block
    : '{' statements '}'                    { $$ = NODE(BLOCK, @$, $2.first); }
    ;

statements
    : %empty                                { $$ = (Siblings){0}; }
    | statements statement                  { $$ = siblings_add($1, $2); }
    ;

/* Recovering here keeps a statement that only lacks its semicolon. */
end
    : ';'
    | error RESUME                          { yyerrok; }
    ;

body
    : end                                   { $$ = NODE(SET, @$, NULL); }
    | set
    ;

set
    : '{' fields '}'                        { $$ = NODE(SET, @$, $2.first); }
    ;

fields
    : %empty                                { $$ = (Siblings){0}; }
    | fields field                          { $$ = siblings_add($1, $2); }
    ;

field
    : word '=' expression end               { $$ = NODE(FIELD, @$, $1, $3); }
    | word '=' arrow end                    { $$ = NODE(FIELD, @$, $1, $3); }
    | USE expression end                    { $$ = NODE(USE, @$, $2); }
    | ';'                                   { $$ = NULL; }
    | error RESUME                          { $$ = NULL; yyerrok; }
    ;

arrow
    : ends
    | operand ':' ends                      { $$ = tree_label_arrow($3, $1); }
    ;

ends
    : operand ARROW operation               { $$ = NODE(ARROW, @$, $1, $3); }
    | operand BOTH_WAYS operand             { $$ = tree_with(NODE(ARROW, @$, $1, $3), OP_BOTH_WAYS); }
    ;

paths
    : steps                                 { $$ = siblings_add((Siblings){0}, NODE(PATH, @1, $1.first)); }
    | paths ',' steps                       { $$ = siblings_add($1, NODE(PATH, @3, $3.first)); }
    ;

steps
    : operand                               { $$ = siblings_add((Siblings){0}, $1); }
    | steps ARROW operand                   { $$ = siblings_add($1, $3); }
    ;

operands
    : operand                               { $$ = siblings_add((Siblings){0}, $1); }
    | operands ',' operand                  { $$ = siblings_add($1, $3); }
    ;

parameters
    : %empty                                { $$ = (Siblings){0}; }
    | parameter_list trailing_comma
    ;

parameter_list
    : parameter                             { $$ = siblings_add((Siblings){0}, $1); }
    | parameter_list ',' parameter          { $$ = siblings_add($1, $3); }
    ;

parameter
    : word                                  { $$ = NODE(FIELD, @$, $1); }
    | word '=' expression                   { $$ = NODE(FIELD, @$, $1, $3); }
    ;

arguments
    : %empty                                { $$ = (Siblings){0}; }
    | argument_list trailing_comma
    ;

argument_list
    : argument                              { $$ = siblings_add((Siblings){0}, $1); }
    | argument_list ',' argument            { $$ = siblings_add($1, $3); }
    ;

argument
    : expression
    | word '=' expression                   { $$ = NODE(FIELD, @$, $1, $3); }
    ;

trailing_comma
    : %empty
    | ','
    ;

expression
    : operation
    | operation IF operation ELSE expression { $$ = NODE(CHOICE, @$, $1, $3, $5); }
    ;

operation
    : operand
    | operation OR operation                { $$ = BINARY(OR, @$, $1, $3); }
    | operation AND operation               { $$ = BINARY(AND, @$, $1, $3); }
    | NOT operation                         { $$ = NODE(NOT, @$, $2); }
    | operation EQUAL operation             { $$ = BINARY(EQUAL, @$, $1, $3); }
    | operation UNEQUAL operation           { $$ = BINARY(UNEQUAL, @$, $1, $3); }
    | operation '<' operation               { $$ = BINARY(LESS, @$, $1, $3); }
    | operation '>' operation               { $$ = BINARY(GREATER, @$, $1, $3); }
    | operation AT_MOST operation           { $$ = BINARY(AT_MOST, @$, $1, $3); }
    | operation AT_LEAST operation          { $$ = BINARY(AT_LEAST, @$, $1, $3); }
    | operation IN operation                { $$ = BINARY(IN, @$, $1, $3); }
    | operation DOTS operation              { $$ = BINARY(RANGE, @$, $1, $3); }
    | operation '+' operation               { $$ = BINARY(ADD, @$, $1, $3); }
    | operation '-' operation               { $$ = BINARY(SUBTRACT, @$, $1, $3); }
    | operation '*' operation               { $$ = BINARY(MULTIPLY, @$, $1, $3); }
    | operation '/' operation               { $$ = BINARY(DIVIDE, @$, $1, $3); }
    | operation '%' operation               { $$ = BINARY(MODULO, @$, $1, $3); }
    | '-' operation %prec NEGATE            { $$ = NODE(NEGATE, @$, $2); }
    | operation '^' operation               { $$ = BINARY(POWER, @$, $1, $3); }
    ;

operand
    : word
    | NUMBER                                { $$ = LEAF(NUMBER, @1); }
    | STRING                                { $$ = LEAF(STRING, @1); }
    | TRUE                                  { $$ = LEAF(TRUE, @1); }
    | FALSE                                 { $$ = LEAF(FALSE, @1); }
    | set
    | '(' expression ')'                    { $$ = NODE(GROUP, @$, $2); }
    | '[' ']'                               { $$ = NODE(LIST, @$, NULL); }
    | '[' items trailing_comma ']'          { $$ = NODE(LIST, @$, $2.first); }
    | '[' expression clauses ']'            { $$ = NODE(COMPREHENSION, @$, $2, $3.first); }
    | word '(' arguments ')'                { $$ = NODE(CALL, @$, $1, $3.first); }
    | operand '[' expression ']'            { $$ = NODE(INDEX, @$, $1, $3); }
    | operand '.' word                      { $$ = tree_member(parser, @$, $1, $3); }
    ;

items
    : expression                            { $$ = siblings_add((Siblings){0}, $1); }
    | items ',' expression                  { $$ = siblings_add($1, $3); }
    ;

clauses
    : for_clause                            { $$ = siblings_add((Siblings){0}, $1); }
    | clauses for_clause                    { $$ = siblings_add($1, $2); }
    | clauses IF operation                  { $$ = siblings_add($1, NODE(IF, @2, $3)); }
    ;

for_clause
    : FOR word IN operation                 { $$ = NODE(FOR, @1, $2, $4); }
    ;

/* Only `true`, `false` and `not` are reserved. */
word
    : WORD                                  { $$ = LEAF(WORD, @1); }
    | keyword                               { $$ = LEAF(WORD, @1); }
    ;

keyword
    : NETWORK | HOST | BRIDGE | LINK | FLOW | SCHEDULE | ELEMENT | TASK | CHAIN | CONSTRAINT | MINIMIZE
    | IMPORT | PARAM | LET | TEMPLATE | FOR | IF | ELSE | IN | AND | OR | USE
    ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser) {
    static const struct {
        int token;
        Expected flag;
    } telling[] = {
        {TOKEN_NUMBER, EXPECT_VALUE},  {TOKEN_WORD, EXPECT_WORD},     {TOKEN_STRING, EXPECT_STRING},
        {TOKEN_ARROW, EXPECT_ARROW},   {TOKEN_IN, EXPECT_IN},         {TOKEN_ELSE, EXPECT_ELSE},
        {TOKEN_USE, EXPECT_USE},       {TOKEN_YYEOF, EXPECT_END},     {';', EXPECT_SEMICOLON},
        {',', EXPECT_COMMA},           {'=', EXPECT_EQUALS},          {'(', EXPECT_OPEN_ROUND},
        {')', EXPECT_CLOSE_ROUND},     {']', EXPECT_CLOSE_SQUARE},    {'{', EXPECT_OPEN_CURLY},
        {'}', EXPECT_CLOSE_CURLY},     {'+', EXPECT_OPERATOR},      {':', EXPECT_COLON},
    };
    yysymbol_kind_t symbols[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    unsigned expected = 0;
    for (int i = 0; i < count; i++) {
        for (size_t j = 0; j < COUNT_OF(telling); j++) {
            expected |= symbols[i] == YYTRANSLATE(telling[j].token) ? telling[j].flag : 0;
        }
    }
    syntax_error_unexpected(parser, expected);
    return 0;
}
