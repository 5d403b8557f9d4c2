/* attribute_table.h: every attribute of the language: who takes it, what it may be, what it means.
 * The evaluator, the flat writer and editors all read this one table. */
#pragma once

#include "lang/value/value.h"

/* Those of a flat spec's flows come first, since a name is looked up in this order. */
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
    ATTRIBUTE_MIN_SIZE,
    ATTRIBUTE_RELEASE,
    ATTRIBUTE_DUE,
    ATTRIBUTE_JITTER,
    ATTRIBUTE_MAX_WAIT,
    ATTRIBUTE_REDUNDANCY,
    ATTRIBUTE_SCHEDULED,
    ATTRIBUTE_PRIORITY,
    ATTRIBUTE_UTILITY,
    ATTRIBUTE_MAC,
    ATTRIBUTE_VLAN,
    ATTRIBUTE_REQUEST,
    ATTRIBUTE_FREQUENCY,
    ATTRIBUTE_PAYLOAD,
    ATTRIBUTE_HEADER,
    ATTRIBUTE_MAX_PAYLOAD,
    ATTRIBUTE_BACK_TO_BACK,
    ATTRIBUTE_STRICTLY_PERIODIC,
    ATTRIBUTE_TICK,
    ATTRIBUTE_WRAP,
    ATTRIBUTE_PREAMBLE,
    ATTRIBUTE_GAP,
    ATTRIBUTE_SYNC_ERROR,
    ATTRIBUTE_SCHEDULED_PRIORITIES,
    ATTRIBUTE_RATE,
    ATTRIBUTE_PROPAGATION,
    ATTRIBUTE_METRIC_LIMIT,
    ATTRIBUTE_MAX_GATE_ENTRIES,
    ATTRIBUTE_MAX_GATE_OPENINGS,
    ATTRIBUTE_MAX_GATE_CYCLE,
    ATTRIBUTE_MAX_GATE_INTERVAL,
    ATTRIBUTE_MIN_GATE_OPENING,
    ATTRIBUTE_GATE_STEP,
    ATTRIBUTE_STAGGERED_GATES,
    ATTRIBUTE_MARGIN,
    ATTRIBUTE_QUEUES,
    ATTRIBUTE_PORT_MODE,
    ATTRIBUTE_DEVICE,
    ATTRIBUTE_FREE_GAP,
    ATTRIBUTE_PREEMPTION,
    ATTRIBUTE_BEST_EFFORT_FRAME,
    ATTRIBUTE_CREDIT_SHAPED,
    ATTRIBUTE_IDLE_SLOPE,
    ATTRIBUTE_ASYNCHRONOUS_SHAPED,
    ATTRIBUTE_EXPRESS,
    ATTRIBUTE_INTERFACE,
    ATTRIBUTE_PROCESSING,
    ATTRIBUTE_PROCESSING_JITTER,
    ATTRIBUTE_CUT_THROUGH,
    ATTRIBUTE_SEND_JITTER,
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

/* Bit `id` stands for that attribute. */
__extension__ typedef unsigned __int128 AttributeSet;
_Static_assert(ATTRIBUTE_COUNT <= 8 * sizeof(AttributeSet), "each attribute has a bit");

/* The defaults of `preamble` and `gap`. */
enum { ETHERNET_PREAMBLE_BITS = 8 * 8, ETHERNET_GAP_BITS = 12 * 8 };

/* That of `max_payload`, and the size to which a frame of a `payload` is padded. */
enum { ETHERNET_PAYLOAD_BITS = 1500 * 8, ETHERNET_LEAST_FRAME_BITS = 64 * 8 };

/* Those of `best_effort_frame` and `scheduled_priorities`. */
enum { ETHERNET_FRAME_BITS = 1522 * 8, USUAL_SCHEDULED_PRIORITIES = 1 << 7 };

/* The declarations that take attributes: bits in the order of SyntaxKind. */
enum {
    OWNER_NETWORK = 1 << 0,
    OWNER_HOST = 1 << 1,
    OWNER_BRIDGE = 1 << 2,
    OWNER_LINK = 1 << 3,
    OWNER_FLOW = 1 << 4,
    OWNER_SCHEDULE = 1 << 5,
    OWNER_ELEMENT = 1 << 6,
    OWNER_TASK = 1 << 7,
    OWNER_CHAIN = 1 << 8,
    OWNER_COUNT = 9,
};

typedef struct {
    Text name;
    unsigned owners;
    unsigned version_2_owners; /* those on which it makes the spec one of version 2 */
    unsigned version_3_owners;
    Measure measure;          /* of a number */
    const char *const *words; /* of a choice, ending in NULL; else NULL */
    ValueKind kind;           /* VALUE_ERROR if the declaration checks the value itself */
    bool optional;            /* takes `none`, which gives `unset` */
    int64_t unset;
    const char *usual;   /* the default, for people: "0ns", "none", "required" */
    const char *meaning; /* one line of Markdown */
} AttributeSpec;

extern const AttributeSpec attribute_table[ATTRIBUTE_COUNT];

/* ATTRIBUTE_COUNT if there is none of that name. */
AttributeId attribute_find(Text name);

static inline const char *attribute_name(AttributeId id) {
    return attribute_table[id].name.bytes;
}

/* "flow" for SYNTAX_FLOW; for any statement of the flat core. */
const char *statement_keyword(SyntaxKind kind);

static inline unsigned statement_owner(SyntaxKind kind) {
    return 1U << (kind - SYNTAX_NETWORK);
}
