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
enum { MAX_NODES = 1000000, MAX_LINKS = 4000000, MAX_FLOWS = 2000000, MAX_COPIES = 8 };
#define MAX_UTILITY_SCALE INT64_C(1000000)
#define MAX_UTILITY_SUM (INT64_C(1) << 60) /* of every flow's scaled utility */

/* Indices into the arrays of a Problem; NONE for none. */
typedef uint32_t NodeId;
typedef uint32_t LinkId;
typedef uint32_t FlowId;

typedef VEC(uint32_t) IdVec;

typedef struct {
    const uint32_t *ids;
    uint32_t count;
} IdList;

/* Priorities run from 0 to 7. In a set, bit p stands for priority p. */
enum { PRIORITY_COUNT = 8, FREE_PRIORITY = PRIORITY_COUNT };
typedef uint8_t Priority;
typedef uint8_t PrioritySet;

static inline bool priority_in(PrioritySet set, unsigned priority) {
    return set >> priority & 1;
}

static inline uint32_t priority_count(PrioritySet set) {
    return (uint32_t)__builtin_popcount(set);
}

/* Of a set that is not empty. */
static inline Priority priority_highest(PrioritySet set) {
    return (Priority)(31 - __builtin_clz(set));
}

/* For qsort. */
int compare_ids(const void *a, const void *b);

typedef struct {
    const char *name;
    Span span;
    bool is_bridge; /* a host never forwards */
    Nanos processing;
    Nanos processing_jitter;
    Nanos send_jitter;
    int64_t cut_through_bits; /* 0 for store-and-forward */
    Nanos send_delay;
    Nanos receive_delay;
    uint64_t mac; /* its own address, 48 bits; 0 if not given */
    IdList out;   /* links, in rising order; set by problem_index */
    IdList in;
} Node;

typedef enum { GATES_IN_SOFTWARE, GATES_BY_LAUNCH_TIME, GATES_OFFLOADED } PortMode;

/* The chip behind a port that Linux runs; device.h says what each can do. */
typedef enum {
    DEVICE_NONE, /* the port need not be one of Linux */
    DEVICE_GENERIC,
    DEVICE_I210,
    DEVICE_I225,
    DEVICE_I226,
    DEVICE_VSC9959,
    DEVICE_SJA1105,
    DEVICE_CPSW
} DeviceId;

/* One direction of a cable, between two different nodes. (from, to, name) is unique. */
typedef struct {
    const char *name; /* NULL unless the spec names it */
    Span span;
    NodeId from;
    NodeId to;
    int64_t rate; /* 0 if not given, which is allowed only when no flow has a size */
    Nanos propagation;
    Nanos margin;
    int64_t metric_limit;  /* scaled as Flow.metric, or UNLIMITED */
    const char *interface; /* the egress port's name on `from`, or NULL */

    /* The egress port. */
    uint8_t queues; /* 1 to 8 */
    bool preemption;
    PrioritySet credit_shaped;       /* none of them is a scheduled priority */
    PrioritySet asynchronous_shaped; /* likewise, and none is credit-shaped */
    PrioritySet express;             /* 0 if not given; see link_express */
    bool staggered_gates; /* it switches at no instant at which another such port of `from` does */
    PortMode mode;
    DeviceId device;
    uint32_t schedule;         /* installed, with a cycle that is a multiple of the tick; or NONE */
    int64_t max_gate_entries;  /* or UNLIMITED */
    int64_t max_gate_openings; /* of each gate in one gate cycle; or UNLIMITED */
    Nanos max_gate_cycle;      /* at least the tick and the step; or UNLIMITED */
    Nanos max_gate_interval;   /* of one entry; at least twice the step, or 0 for no limit */
    Nanos min_gate_opening;    /* 0 for none */
    Nanos gate_step;           /* 1 if not given */
    Nanos free_gap;            /* 0 for none */
    int64_t best_effort_bits;  /* 0 if there is no such traffic */
    const int64_t *idle_slopes; /* bit/s by priority, 0 where not given; NULL if none is */
} Link;

#define FREE_PHASE INT64_C(-1)

typedef struct TrafficSpec TrafficSpec;

typedef enum { SCHEDULED_ALWAYS, SCHEDULED_NEVER, SCHEDULED_AUTO } Scheduling;

typedef struct Avoided Avoided; /* net/ties/ties.h */
typedef struct Ties Ties;
typedef struct StreamRequest StreamRequest; /* net/stream_request.h */

typedef struct {
    const char *name;
    Span span;
    NodeId source;
    NodeId destination;  /* the first of `listeners` */
    IdList listeners;    /* rising, at least one, and never the source */
    uint32_t redundancy; /* copies: 1 to MAX_COPIES */
    Scheduling scheduling;
    /* Rounded down. A multiple of the tick, unless the flow has `traffic` or is never scheduled.
     * 0 with a bucket. */
    Nanos cycle;
    const TrafficSpec *traffic; /* see traffic.h; NULL for one rigid burst in each cycle */
    int64_t size_bits;          /* exactly one of size_bits and duration is not 0 */
    int64_t min_size_bits;      /* from 1 to size_bits; 0 with a duration */
    Nanos duration;
    int64_t frames; /* of a message */
    Nanos deadline; /* or UNLIMITED */
    Span deadline_span;
    Nanos release; /* below the cycle; 0 for none */
    Nanos due;     /* or UNLIMITED */
    Nanos jitter;  /* or UNLIMITED */
    Nanos max_wait;
    /* Fixed nodes from source to destination: distinct, joined by links, and bridges in between.
     * Parallel links stay a free choice. Empty for a free route. */
    IdList route;
    /* With a fixed route and several listeners or copies: such a path for each copy and listener,
     * at [copy * listeners.count + listener]. Those of a copy form a tree, and the first is
     * `route`. Else NULL. */
    const IdList *fixed_paths;
    Nanos phase; /* a multiple of the tick below the cycle, or FREE_PHASE */
    /* The spec's values times Problem.metric_scale, none negative. One value is a scalar; more
     * split the cycle into cells of whole nanoseconds; a flow whose metric is 0 has none. */
    const int64_t *metric;
    uint32_t metric_count;
    bool pinned;
    /* Or FREE_PRIORITY. That of a SCHEDULED_AUTO flow holds only if it is not scheduled. */
    Priority priority;
    uint16_t vlan;         /* of the first copy; without `vlans`, 0 to have one chosen */
    const uint16_t *vlans; /* one for each copy, if the spec lists them or gives 0; else NULL */
    uint64_t mac;          /* 48 bits; 0 to have one chosen */
    int64_t utility;       /* the spec's value times Problem.utility_scale; not negative */
    const Arrival *bucket; /* a token bucket in place of `cycle` and `frames`, or NULL */
    Nanos max_shift;       /* or UNLIMITED */
    int64_t max_affected;  /* or UNLIMITED */
    const StreamRequest *request; /* the one of 802.1Qdj that it stands for, or NULL */
    const Avoided *avoided; /* NULL but in a subproblem whose routes keep to the constraints */
} Flow;

typedef enum {
    OBJECTIVE_NONE,
    OBJECTIVE_PEAK_METRIC,
    OBJECTIVE_TOTAL_LATENCY,
    OBJECTIVE_MAKESPAN,
    OBJECTIVE_CHAIN_LATENCY,
    OBJECTIVE_LINEAR
} Objective;

typedef struct {
    const Source *source; /* the main file */
    /* Of its plans, and so of its timing rules: the lowest that can state all that the spec writes,
     * even an attribute at its default. */
    int version;
    Span version_span; /* what first made it more than 1; may be nowhere */
    Nanos tick;
    Nanos sync_error;
    PrioritySet scheduled_priorities; /* at most 7; none only if no flow can have windows */
    int64_t utility_scale;            /* the least power of ten that makes all utilities whole */
    bool wrap;
    int64_t preamble_bits;
    int64_t gap_bits;
    int64_t unscheduled_bits; /* the longest frame of a flow that may go without windows, or 0 */
    int64_t metric_scale; /* the least power of ten that makes all metrics and their limits whole */
    Objective objective;
    Span objective_span;
    const Ties *ties; /* NULL without tasks, chains, constraints or a linear objective */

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

/* Whether the flow is one frame on one path: neither multicast nor redundant. */
static inline bool flow_is_path(const Flow *flow) {
    return flow->listeners.count == 1 && flow->redundancy == 1;
}

bool flow_has_listener(const Flow *flow, NodeId node);

/* The way of one copy to the listener of that index, as a flow of its own. It borrows from `flow`.
 */
Flow flow_branch(const Flow *flow, uint32_t copy, uint32_t listener);

/* The priorities that the flow may have when it is scheduled. */
static inline PrioritySet flow_priorities(const Problem *problem, const Flow *flow) {
    bool is_free = flow->priority == FREE_PRIORITY || flow->scheduling == SCHEDULED_AUTO;
    return (PrioritySet)(is_free ? problem->scheduled_priorities : 1U << flow->priority);
}

/* The priorities that have a shaper of either kind on the port. */
static inline PrioritySet link_shaped(const Link *link) {
    return link->credit_shaped | link->asynchronous_shaped;
}

/* The priorities that interrupt the others, if the port has `preemption`. */
static inline PrioritySet link_express(const Problem *problem, const Link *link) {
    return link->express ? link->express : problem->scheduled_priorities;
}

/* The priority of traffic that the spec does not list: the lowest that is not scheduled. */
static inline Priority problem_unlisted_priority(const Problem *problem) {
    return (Priority)__builtin_ctz(~(unsigned)problem->scheduled_priorities);
}

/* How many scheduled priorities may cross the port: each needs a class of its own, as does each
 * shaped priority, and one is left to other traffic. */
static inline uint32_t link_scheduled_classes(const Link *link) {
    uint32_t taken = 1 + priority_count(link_shaped(link));
    return link->queues > taken ? link->queues - taken : 0;
}

/* Whether some flow has a max_wait. */
bool problem_allows_waits(const Problem *problem);

/* The sum of all flows' scaled utilities. */
int64_t problem_utility(const Problem *problem);

/* Fills every node's `out` and `in`, once nodes and links are in place. */
void problem_index(Problem *problem, Arena *arena);

/* These return NONE if there is no such thing. A NULL name asks for the unnamed link. */
NodeId problem_find_node(const Problem *problem, const char *name);
FlowId problem_find_flow(const Problem *problem, const char *name);
LinkId problem_find_link(const Problem *problem, NodeId from, NodeId to, const char *name);

/* "sw1 -> sw2", or "spare: sw1 -> sw2". */
const char *link_label(const Problem *problem, LinkId link, Arena *arena);

/* The least common multiple of all flow_period; 1 without flows; UNLIMITED past 64 bits. */
Nanos problem_hyper_cycle(const Problem *problem);

/* Whether some link has a metric_limit and some flow a metric. */
bool problem_limits_metric(const Problem *problem);

/* As the spec writes it; NULL for OBJECTIVE_NONE. */
const char *objective_name(Objective objective);

/* An objective's integer value is never negative. Its real one is (value + offset) / scale, and the
 * scale is a power of ten. */
int64_t objective_scale(const Problem *problem);
int64_t objective_offset(const Problem *problem);

/* A subproblem with the same network and only the given flows, renumbered in that order.
 * net/ties/part.h says which ties it keeps. */
Problem *problem_with_flows(const Problem *problem, IdList flows, Arena *arena);
