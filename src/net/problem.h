/* problem.h: an evaluated spec. It is immutable, indexed by integers, and has every default filled
 * in. Times are whole nanoseconds, sizes bits, rates bit/s. Names are UTF-8 as the flat core writes
 * them, such as "io[3]". Everything is in order of declaration. */
#pragma once

#include "base/strmap.h"
#include "base/vec.h"
#include "net/element.h"

/* With these limits the delays along any route add up within 64 bits. */
#define MAX_TIME (1000 * NANOS_PER_SECOND)
#define MAX_BITS INT64_C(8000000000)
#define MAX_RATE INT64_C(1000000000000000)
#define MAX_FRAMES INT64_C(1000000)
#define MAX_METRIC_SCALE INT64_C(1000000000000)
#define MAX_METRIC_SUM (INT64_C(1) << 61) /* of every flow's largest scaled value */
enum { MAX_NODES = 1000000, MAX_LINKS = 4000000, MAX_FLOWS = 2000000 };

/* Indices into the arrays of a Problem; NONE for none. */
typedef uint32_t NodeId;
typedef uint32_t LinkId;
typedef uint32_t FlowId;

typedef VEC(uint32_t) IdVec;

typedef struct {
    const uint32_t *ids;
    uint32_t count;
} IdList;

/* For qsort. */
int compare_ids(const void *a, const void *b);

typedef struct {
    const char *name;
    Span span;
    bool is_bridge; /* a host never forwards */
    Nanos processing;
    int64_t cut_through_bits; /* 0 for store-and-forward */
    Nanos send_delay;
    Nanos receive_delay;
    IdList out; /* links, in rising order; set by problem_index */
    IdList in;
} Node;

/* One direction of a cable, between two different nodes. (from, to, name) is unique. */
typedef struct {
    const char *name; /* NULL unless the spec names it */
    Span span;
    NodeId from;
    NodeId to;
    int64_t rate; /* 0 if not given, which is allowed only when no flow has a size */
    Nanos propagation;
    int64_t metric_limit;     /* scaled as Flow.metric, or UNLIMITED */
    int64_t max_gate_entries; /* or UNLIMITED */
    const char *interface;    /* the egress port's name on `from`, or NULL */
} Link;

#define FREE_PHASE INT64_C(-1)

typedef struct {
    const char *name;
    Span span;
    NodeId source;
    NodeId destination; /* never the source */
    Nanos cycle;        /* a positive multiple of the tick */
    int64_t size_bits;  /* exactly one of size_bits and duration is not 0 */
    Nanos duration;
    int64_t frames;
    Nanos deadline; /* or UNLIMITED */
    Span deadline_span;
    /* Fixed nodes from source to destination: distinct, joined by links, and bridges in between.
     * Parallel links stay a free choice. Empty for a free route. */
    IdList route;
    Nanos phase; /* a multiple of the tick below the cycle, or FREE_PHASE */
    /* The spec's values times Problem.metric_scale, none negative. One value is a scalar; more
     * split the cycle into cells of whole nanoseconds; a flow whose metric is 0 has none. */
    const int64_t *metric;
    uint32_t metric_count;
    bool pinned;
    Nanos max_shift;      /* or UNLIMITED */
    int64_t max_affected; /* or UNLIMITED */
} Flow;

typedef enum { OBJECTIVE_NONE, OBJECTIVE_PEAK_METRIC, OBJECTIVE_TOTAL_LATENCY } Objective;

typedef struct {
    const Source *source; /* the main file */
    Nanos tick;
    bool wrap;
    int64_t preamble_bits;
    int64_t gap_bits;
    int64_t metric_scale; /* the least power of ten that makes all metrics and their limits whole */
    Objective objective;
    Span objective_span;

    Node *nodes;
    Link *links;
    Flow *flows;
    Schedule *schedules;
    Element *elements;
    uint32_t node_count;
    uint32_t link_count;
    uint32_t flow_count;
    uint32_t schedule_count;
    uint32_t element_count;

    StrMap node_ids; /* by name; filled by whoever builds the problem */
    StrMap flow_ids;
} Problem;

/* Fills every node's `out` and `in`, once nodes and links are in place. */
void problem_index(Problem *problem, Arena *arena);

/* These return NONE if there is no such thing. A NULL name asks for the unnamed link. */
NodeId problem_find_node(const Problem *problem, const char *name);
FlowId problem_find_flow(const Problem *problem, const char *name);
LinkId problem_find_link(const Problem *problem, NodeId from, NodeId to, const char *name);

/* "sw1 -> sw2", or "spare: sw1 -> sw2". */
const char *link_label(const Problem *problem, LinkId link, Arena *arena);

/* The least common multiple of all cycles; 1 without flows; UNLIMITED past 64 bits. */
Nanos problem_hyper_cycle(const Problem *problem);

/* Whether some link has a metric_limit and some flow a metric. */
bool problem_limits_metric(const Problem *problem);

/* As the spec writes it; NULL for OBJECTIVE_NONE. */
const char *objective_name(Objective objective);

/* An objective's integer value is its real one times this power of ten. */
int64_t objective_scale(const Problem *problem);

/* A subproblem with the same network and only the given flows, renumbered in that order. */
Problem *problem_with_flows(const Problem *problem, IdList flows, Arena *arena);
