/* tsn.l: the tokens of .tsn. It scans a Source in place; a token is only a kind and a Place. Common
 * slips, such as `//` comments and curly quotes, are reported and then read as they were meant. */
%option reentrant prefix="tsn_" extra-type="Parser *"
%option 8bit full never-interactive nodefault warn noyywrap noinput nounput

%{
#include "lang/value/literal.h"
#include "parser.h"

#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, mem_exhausted())

/* Flex ends each match with a NUL; put the text back, since messages and the tree read it. */
#define MARK()                                                              \
    (yytext[yyleng] = yyg->yy_hold_char,                                    \
     yyextra->token.place.start = (uint32_t)(yytext - yyextra->source->text), \
     yyextra->token.place.end = yyextra->token.place.start + (uint32_t)yyleng)
#define YY_USER_ACTION MARK();
#define SLIP(kind) syntax_error_slip(yyextra, SLIP_##kind)
%}

/* Source text is valid UTF-8. `foreign` is any character outside ASCII and the blocks of spaces,
 * punctuation and arrows; name.c then checks that it is a letter. */
more        [\x80-\xbf]
compatible  \xef[\x80-\xba\xbe\xbf]{more}|\xef\xbb[\x80-\xbe]|\xef\xbc[\x90-\x99\xa1-\xba]|\xef\xbd[\x81-\x9a\xa6-\xbf]
foreign     \xc2[\xaa\xb5\xba]|[\xc3-\xdf]{more}|[\xe0\xe1\xe4-\xee]{more}{2}|\xe2[\x84\xb0-\xbf]{more}|\xe3\x80[\x85-\xbf]|\xe3[\x81-\xbf]{more}|{compatible}|[\xf0-\xf4]{more}{3}
joiner      \xe2\x80[\x8c\x8d]
word        ([A-Za-z_]|{foreign})([A-Za-z0-9_]|{foreign}|{joiner})*
blank       [ \t\f\v]|\xc2\xa0|\xe2\x80[\x80-\x8b\x8e\x8f\xaf]|\xe2\x81[\x9f\xa0]|\xe3\x80\x80|\xef\xbb\xbf
newline     \n|\xc2\x85|\xe2\x80[\xa8\xa9]
in_line     [^\n\xc2\xe2]|\xc2[^\x85]|\xe2[^\x80]|\xe2\x80[^\xa8\xa9]
digits      [0-9]+(_[0-9]+)*
number      ({digits}(\.{digits})?|\.{digits})([eE][-+]?[0-9]+)?
curly       \xe2\x80[\x98-\x9f]|\xc2[\xab\xbb]
call        ({blank}|{newline}|#{in_line}*{newline})*"("
dash        \xe2\x80[\x90-\x95]|\xe2\x88\x92

%%

({blank}|{newline})+    ;
#{in_line}*             ;

"network"               return TOKEN_NETWORK;
"host"                  return TOKEN_HOST;
"bridge"                return TOKEN_BRIDGE;
"link"                  return TOKEN_LINK;
"flow"                  return TOKEN_FLOW;
"schedule"              return TOKEN_SCHEDULE;
"element"               return TOKEN_ELEMENT;
    /* These three may also name a template, so a call is never their statement. */
"task"/{call}           return TOKEN_WORD;
"chain"/{call}          return TOKEN_WORD;
"constraint"/{call}     return TOKEN_WORD;
"task"                  return TOKEN_TASK;
"chain"                 return TOKEN_CHAIN;
"constraint"            return TOKEN_CONSTRAINT;
"minimize"              return TOKEN_MINIMIZE;
"import"                return TOKEN_IMPORT;
"param"                 return TOKEN_PARAM;
"let"                   return TOKEN_LET;
"template"              return TOKEN_TEMPLATE;
"for"                   return TOKEN_FOR;
"if"                    return TOKEN_IF;
"else"                  return TOKEN_ELSE;
"in"                    return TOKEN_IN;
"and"                   return TOKEN_AND;
"or"                    return TOKEN_OR;
"use"                   return TOKEN_USE;
"not"                   return TOKEN_NOT;
"true"                  return TOKEN_TRUE;
"false"                 return TOKEN_FALSE;
{word}                  return TOKEN_WORD;

{number}({blank}*{word}("/"{word})?)? {
                            int length = (int)literal_length((Text){yytext, (size_t)yyleng});
                            if (length < yyleng) {
                                yyless(length);
                                MARK();
                            }
                            return TOKEN_NUMBER;
                        }
\"([^"\\\n]|\\.)*\"     return TOKEN_STRING;

"->"                    return TOKEN_ARROW;
"<->"                   return TOKEN_BOTH_WAYS;
".."                    return TOKEN_DOTS;
"=="                    return TOKEN_EQUAL;
"!="                    return TOKEN_UNEQUAL;
"<="                    return TOKEN_AT_MOST;
">="                    return TOKEN_AT_LEAST;
[-+*/%^<>=:;,.(){}\[\]] return yytext[0];

"//".*                  SLIP(COMMENT);
"/*"([^*]|"*"+[^*/])*("*"+"/")? SLIP(COMMENT);
({curly}|')[^\n;"]*\"? |
\"[^\n;"]*{curly}       { SLIP(QUOTES); return TOKEN_TSN_error; }
\"([^"\\\n;]|\\.)*      { SLIP(OPEN_STRING); return TOKEN_TSN_error; }
\xe2\x86\x92|{dash}">"|"-->"|"=>"   { SLIP(ARROW); return TOKEN_ARROW; }
\xe2\x86\x94|"<"{dash}">"|"<-->"|"<=>" { SLIP(ARROW); return TOKEN_BOTH_WAYS; }
"&&"                    { SLIP(LOGIC); return TOKEN_AND; }
"||"                    { SLIP(LOGIC); return TOKEN_OR; }
"!"                     { SLIP(LOGIC); return TOKEN_NOT; }
[\xc0-\xff]{more}*|.    { SLIP(CHARACTER); return TOKEN_TSN_error; }

<<EOF>>                 {
                            uint32_t end = (uint32_t)yyextra->source->size;
                            yyextra->token.place = (Place){end, end};
                            return TOKEN_YYEOF;
                        }
