/* plain.h: a quick way through the plain elements that nearly all of a sheet consists of.
 *
 * An element is plain if it is whole and well formed, in printable ASCII, with single spaces and
 * double quotes in its tags, and with no reference, comment or other markup. Expat reads all else.
 * It would take longer for the plain ones than everything else that a table costs. */
#pragma once

#include "base/slice.h"
#include "base/vec.h"

enum { MOST_PLAIN_DEPTH = 8 };

typedef enum { TOKEN_START, TOKEN_ATTRIBUTE, TOKEN_END, TOKEN_TEXT } PlainTokenKind;

/* An attribute is two tokens after its start tag: its name and its value. */
typedef struct {
    char *bytes;
    uint32_t length;
    PlainTokenKind kind;
} PlainToken;

typedef VEC(PlainToken) PlainTokens;

/* Returns the length of the plain element at the start of the text, which ends in NUL; or 0 if
 * there is none. If there is, its tokens replace those in the list, and each of them but a text is
 * ended with a NUL in place. */
size_t plain_element_take(char *text, PlainTokens *tokens);
