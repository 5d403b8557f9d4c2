/* linear.h: values that depend on the plan, from which constraints and objectives are built. */
#pragma once

#include "lang/value/value.h"

typedef enum { SUMMAND_CONSTANT, SUMMAND_PHASE, SUMMAND_LATENCY, SUMMAND_USES } SummandKind;

/* One item of a VALUE_LINEAR. The same unknown may stand in several. */
struct Summand {
    SummandKind kind;
    Rat weight;                    /* the constant itself, or the factor of the unknown in ns */
    const struct Reference *names; /* what it is about; for `uses`, also the one or two nodes */
    uint32_t name_count;
};

/* A name, and where it stands. */
typedef struct Reference {
    Text text;
    Span span;
} Reference;

/* A VALUE_CLAIM: a comparison of a linear value with 0, or other claims joined. */
struct Claim {
    Operator op; /* a comparison, OP_AND or OP_OR */
    bool is_negated;
    uint32_t depth;     /* 1 for a comparison */
    Value sum;          /* of a comparison */
    const Claim *parts; /* of OP_AND and OP_OR */
    uint32_t part_count;
};

static inline bool value_depends_on_plan(Value value) {
    return value.kind == VALUE_LINEAR || value.kind == VALUE_CLAIM;
}
