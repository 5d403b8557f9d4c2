/* value.h: what expressions evaluate to. Values are immutable, and borrow what they point at. */
#pragma once

#include "lang/syntax/tree.h"
#include "lang/value/number.h"
#include "net/element.h"

/* Powers of nanoseconds and of bits; so a rate counts in bit/ns. */
typedef struct {
    int8_t time;
    int8_t size;
} Dimension;

#define DIMENSION_NONE ((Dimension){0, 0})
#define DIMENSION_TIME ((Dimension){1, 0})
#define DIMENSION_SIZE ((Dimension){0, 1})
#define DIMENSION_RATE ((Dimension){-1, 1})
#define DIMENSION_FREQUENCY ((Dimension){-1, 0})

static inline bool dimension_equal(Dimension a, Dimension b) {
    return a.time == b.time && a.size == b.size;
}

/* Whole nanoseconds, bits, bit/s or plain numbers, with both bounds included. */
typedef struct {
    Dimension dimension;
    int64_t least;
    int64_t most;
} Measure;

/* A random draw depends on the numbers of its keys' kinds, so a new kind goes last. */
typedef enum {
    VALUE_ERROR, /* has been reported, and passes through everything in silence */
    VALUE_NUMBER,
    VALUE_BOOLEAN,
    VALUE_STRING,
    VALUE_NAME, /* what a word is when nothing defines it */
    VALUE_LIST,
    VALUE_RANGE, /* two items of one dimension: start and end */
    VALUE_PORT,  /* two or three items, all names: from, to, and the link's */
    VALUE_SET,   /* of attributes */
    VALUE_SERVICE,
    VALUE_ARRIVAL,
    VALUE_ROW,    /* of a table; `count` is its index */
    VALUE_CELL,   /* the text of a cell, which becomes a name, string, truth or list where one is
                     needed */
    VALUE_EMPTY,  /* an empty cell */
    VALUE_LINEAR, /* a sum of what the plan decides; see linear.h */
    VALUE_CLAIM,  /* true or false, as the plan decides */
} ValueKind;

typedef struct Value Value;
typedef struct Field Field;
typedef struct Summand Summand;
typedef struct Claim Claim;
typedef struct DataTable DataTable;
typedef struct DataColumn DataColumn;

struct Value {
    uint8_t kind; /* ValueKind */
    Dimension dimension;
    uint32_t count; /* of bytes, items, fields, arrivals or summands */
    union {
        Rat number;
        bool truth;
        struct {
            const char *bytes;
            DataColumn *column; /* of a cell */
        };
        const DataTable *table;
        const Value *items;
        const Field *fields;
        const Service *service;
        const Arrival *arrivals;
        const Summand *summands;
        const Claim *claim;
    };
};

struct Field {
    Text name;
    Value value;
    Span name_span;
    Span span;
    const Syntax *syntax; /* of the value, in span.source */
    bool inherited;       /* through `use` */
};

#define ERROR_VALUE ((Value){0})

static inline Value value_number(Rat number, Dimension dimension) {
    return (Value){.kind = VALUE_NUMBER, .dimension = dimension, .number = number};
}

static inline Value value_whole(int64_t whole) {
    return value_number(rat(whole), DIMENSION_NONE);
}

static inline Value value_boolean(bool truth) {
    return (Value){.kind = VALUE_BOOLEAN, .truth = truth};
}

static inline Value value_of_text(ValueKind kind, Text text) {
    return (Value){.kind = (uint8_t)kind, .count = (uint32_t)text.length, .bytes = text.bytes};
}

static inline Value value_of_items(ValueKind kind, const Value *items, size_t count) {
    return (Value){.kind = (uint8_t)kind, .count = (uint32_t)count, .items = items};
}

static inline Text value_text(Value value) {
    return (Text){value.bytes, value.count};
}

/* Whether value_text applies. */
static inline bool value_has_text(Value value) {
    return value.kind == VALUE_NAME || value.kind == VALUE_STRING || value.kind == VALUE_CELL;
}

/* Whether it is an empty cell, or the word `none` or `off`, which leave an optional attribute
 * unset. */
static inline bool value_is_none(Value value) {
    bool is_word = value.kind == VALUE_NAME || value.kind == VALUE_CELL;
    return value.kind == VALUE_EMPTY ||
           (is_word && (text_is(value_text(value), "none") || text_is(value_text(value), "off")));
}

/* Whether it is a whole number without a unit that fits 64 bits. */
static inline bool value_is_integer(Value value) {
    return value.kind == VALUE_NUMBER && value.number.den == 1 &&
           dimension_equal(value.dimension, DIMENSION_NONE);
}

/* NULL if the set has none of that name. */
const Field *value_field(Value set, Text name);

/* For messages: "a list", "a time". */
const char *kind_describe(ValueKind kind);
const char *dimension_describe(Dimension dimension, Arena *arena);
const char *value_describe(Value value, Arena *arena);

/* For messages: "2.5us", "[a, b, ...]". */
const char *value_show(Value value, Arena *arena);
