#include "sheet/workbook/plain.h"

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static char *past_name(char *at) {
    if (is_letter(*at)) {
        while (is_letter(*at) || is_digit(*at) || *at == ':') {
            at++;
        }
    }
    return at;
}

static char *past_text(char *at) {
    while (*at >= ' ' && *at <= '~' && *at != '<' && *at != '>' && *at != '&' && *at != '"') {
        at++;
    }
    return at;
}

static void add(PlainTokens *tokens, PlainTokenKind kind, char *start, const char *end) {
    VEC_PUSH(tokens, (PlainToken){start, (uint32_t)(end - start), kind});
}

/* Returns what follows them; NULL if one is not plain. */
static char *take_attributes(char *at, PlainTokens *tokens) {
    while (*at == ' ' && is_letter(at[1])) {
        char *equals = past_name(at + 1);
        if (equals[0] != '=' || equals[1] != '"') {
            return NULL;
        }
        char *quote = past_text(equals + 2);
        if (*quote != '"') {
            return NULL;
        }
        add(tokens, TOKEN_ATTRIBUTE, at + 1, equals);
        add(tokens, TOKEN_ATTRIBUTE, equals + 2, quote);
        at = quote + 1;
    }
    return at + (*at == ' ');
}

/* Returns what follows the element; NULL if it is not plain. */
static char *take_element(char *at, int depth, PlainTokens *tokens) {
    if (*at != '<' || !is_letter(at[1]) || depth == MOST_PLAIN_DEPTH) {
        return NULL;
    }
    char *name = at + 1;
    char *name_end = past_name(name);
    size_t length = (size_t)(name_end - name);
    add(tokens, TOKEN_START, name, name_end);
    at = take_attributes(name_end, tokens);
    if (at && at[0] == '/' && at[1] == '>') {
        add(tokens, TOKEN_END, name, name_end);
        return at + 2;
    }
    at = at && *at == '>' ? at + 1 : NULL;
    while (at && !(at[0] == '<' && at[1] == '/')) {
        char *end = past_text(at);
        if (end > at) {
            add(tokens, TOKEN_TEXT, at, end);
        }
        at = end > at ? end : take_element(at, depth + 1, tokens);
    }
    if (!at || strncmp(at + 2, name, length) != 0 || at[2 + length] != '>') {
        return NULL;
    }
    add(tokens, TOKEN_END, name, name_end);
    return at + strlen("</>") + length;
}

size_t plain_element_take(char *text, PlainTokens *tokens) {
    tokens->count = 0;
    char *end = take_element(text, 0, tokens);
    for (size_t i = 0; end && i < tokens->count; i++) {
        if (tokens->items[i].kind != TOKEN_TEXT) {
            tokens->items[i].bytes[tokens->items[i].length] = '\0';
        }
    }
    return end ? (size_t)(end - text) : 0;
}
