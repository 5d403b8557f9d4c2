/* tree.h: a parsed spec. Each kind of node lists its children in order; `...` is any number. */
#pragma once

#include "base/slice.h"

#include <stdint.h>

/* Byte offsets in a source; half-open. */
typedef struct {
    uint32_t start;
    uint32_t end;
} Place;

typedef enum {
    /* Leaves, which have text in place of children. */
    SYNTAX_WORD,
    SYNTAX_NUMBER, /* with its unit */
    SYNTAX_STRING, /* without quotes and escapes */
    SYNTAX_TRUE,
    SYNTAX_FALSE,

    /* Expressions */
    SYNTAX_GROUP,         /* expression */
    SYNTAX_LIST,          /* expression... */
    SYNTAX_COMPREHENSION, /* expression, then FOR and IF without their blocks... */
    SYNTAX_SET,           /* FIELD or USE... */
    SYNTAX_FIELD,         /* WORD, expression; a parameter may lack the expression */
    SYNTAX_USE,           /* expression */
    SYNTAX_ARROW,         /* from, to, and perhaps a name */
    SYNTAX_PATH,          /* of a chain: step or pause... */
    SYNTAX_INDEX,         /* expression, index */
    SYNTAX_MEMBER,        /* expression, WORD */
    SYNTAX_CALL,          /* WORD, expression or FIELD...; also a statement */
    SYNTAX_NOT,           /* expression */
    SYNTAX_NEGATE,        /* expression */
    SYNTAX_BINARY,        /* left, right */
    SYNTAX_CHOICE,        /* value if true, condition, value if false */

    /* Statements of the flat core */
    SYNTAX_NETWORK,    /* SET */
    SYNTAX_HOST,       /* SET, name... */
    SYNTAX_BRIDGE,     /* SET, name... */
    SYNTAX_LINK,       /* SET, ARROW */
    SYNTAX_FLOW,       /* SET, ARROW */
    SYNTAX_SCHEDULE,   /* SET, name */
    SYNTAX_ELEMENT,    /* SET, name */
    SYNTAX_TASK,       /* SET, name, node */
    SYNTAX_CHAIN,      /* SET, name, PATH... */
    SYNTAX_CONSTRAINT, /* name, expression */
    SYNTAX_MINIMIZE,   /* expression */

    /* Definitions */
    SYNTAX_PARAM,    /* WORD, expression */
    SYNTAX_LET,      /* WORD, expression */
    SYNTAX_FUNCTION, /* WORD, expression, FIELD... */
    SYNTAX_TEMPLATE, /* WORD, BLOCK, FIELD... */

    /* Other statements */
    SYNTAX_IMPORT, /* STRING */
    SYNTAX_FOR,    /* WORD, expression, BLOCK */
    SYNTAX_IF,     /* condition, BLOCK, and perhaps another BLOCK */
    SYNTAX_BLOCK,  /* statement... */
} SyntaxKind;

typedef enum {
    OP_NONE,
    OP_BOTH_WAYS, /* of an ARROW */
    OP_OR,
    OP_AND,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_IN,
    OP_LESS,
    OP_GREATER,
    OP_AT_MOST,
    OP_AT_LEAST,
    OP_RANGE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MODULO,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
} Operator;

typedef struct Syntax Syntax;

struct Syntax {
    uint8_t kind; /* SyntaxKind */
    uint8_t op;   /* Operator */
    uint32_t text_length;
    Place place; /* of a statement, only its keyword */
    union {
        Syntax *child;
        const char *text;
    };
    Syntax *next; /* sibling */
};

static inline Text syntax_text(const Syntax *leaf) {
    return (Text){leaf->text, leaf->text_length};
}

static inline bool syntax_is_flat(const Syntax *statement) {
    return statement->kind >= SYNTAX_NETWORK && statement->kind <= SYNTAX_MINIMIZE;
}

static inline bool syntax_is_definition(const Syntax *statement) {
    return statement->kind >= SYNTAX_PARAM && statement->kind <= SYNTAX_TEMPLATE;
}
