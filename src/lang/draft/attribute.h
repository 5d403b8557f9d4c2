/* attribute.h: which attributes each declaration takes, and what their values may be. */
#pragma once

#include "lang/eval/expression.h"

typedef enum {
    ATTRIBUTE_CYCLE,
    ATTRIBUTE_SIZE,
    ATTRIBUTE_DURATION,
    ATTRIBUTE_FRAMES,
    ATTRIBUTE_DEADLINE,
    ATTRIBUTE_ROUTE,
    ATTRIBUTE_PHASE,
    ATTRIBUTE_METRIC,
    ATTRIBUTE_PINNED,
    ATTRIBUTE_MAX_SHIFT,
    ATTRIBUTE_MAX_AFFECTED,
    ATTRIBUTE_TICK,
    ATTRIBUTE_WRAP,
    ATTRIBUTE_PREAMBLE,
    ATTRIBUTE_GAP,
    ATTRIBUTE_RATE,
    ATTRIBUTE_PROPAGATION,
    ATTRIBUTE_METRIC_LIMIT,
    ATTRIBUTE_MAX_GATE_ENTRIES,
    ATTRIBUTE_INTERFACE,
    ATTRIBUTE_PROCESSING,
    ATTRIBUTE_CUT_THROUGH,
    ATTRIBUTE_SEND_DELAY,
    ATTRIBUTE_RECEIVE_DELAY,
    ATTRIBUTE_OPEN,
    ATTRIBUTE_SCHEDULE,
    ATTRIBUTE_PORT,
    ATTRIBUTE_GUARD,
    ATTRIBUTE_MODE,
    ATTRIBUTE_SERVICE,
    ATTRIBUTE_ARRIVAL,
    ATTRIBUTE_BUFFER,
    ATTRIBUTE_COUNT,
} AttributeId;

/* The attributes of one declaration. */
typedef struct {
    const Syntax *statement;
    uint64_t written; /* bits by AttributeId; those with a faulty value too */
    uint64_t valid;
    bool complete;                        /* false if a fault may have hidden some */
    const Field *fields[ATTRIBUTE_COUNT]; /* of the written; valid until the next evaluation */
    int64_t whole[ATTRIBUTE_COUNT]; /* of valid quantities and booleans, as Problem holds them */
} Attributes;

/* Evaluates the statement's set and checks each attribute on its own. */
void attributes_read(Evaluator *ev, const Syntax *statement, Attributes *attributes);

static inline bool attribute_written(const Attributes *attributes, AttributeId id) {
    return attributes->written >> id & 1;
}

static inline bool attribute_valid(const Attributes *attributes, AttributeId id) {
    return attributes->valid >> id & 1;
}

static inline int64_t attribute_or(const Attributes *attributes, AttributeId id, int64_t fallback) {
    return attribute_valid(attributes, id) ? attributes->whole[id] : fallback;
}

/* NULL unless the attribute is valid and other than `none`. */
const Field *attribute_field(const Attributes *attributes, AttributeId id);

const char *attribute_name(AttributeId id);

/* These report at `owner`, the declaration's name, unless the attribute, or exactly one of the two,
 * is written. `example` reads like "cycle = 1ms". */
void attribute_require(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                       const char *example);
void attribute_require_one(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                           AttributeId other, const char *example);

/* "flow" for a FLOW statement. */
const char *declaration_keyword(const Syntax *statement);
