/* network.h: the queues that a plan's unscheduled flows pass, as the analysis sees them.
 *
 * An amount of data is measured by the time that it takes on the wire of its port, preamble and gap
 * included. So every port serves at rate 1. docs/bounds.md states the method. */
#pragma once

#include "calculus/curves/pattern.h"
#include "plan/gates/gates.h"

/* A token bucket in bits on the wire. These mean the same on every port, as wire times do not. */
typedef struct {
    int64_t bits; /* may be UNLIMITED */
    int64_t rate; /* bit/s */
} Bucket;

/* One copy of one flow in one queue. */
typedef struct {
    uint32_t flow;   /* its place in Plan.unscheduled */
    uint32_t parent; /* the visit before it; NONE at the talker */
    uint32_t queue;
    uint32_t feed;
    LinkId input; /* the parent's link, or NONE */
    /* Behind an asynchronous shaper: how many visits back the flow last kept its contract. Else 0.
     */
    uint32_t shaped_hops;
    Nanos frame;  /* the largest */
    Nanos burst;  /* the frames of a cycle, or the bucket's depth */
    Nanos cycle;  /* 0 for a token bucket */
    int64_t rate; /* bit/s in the long run, rounded up */
    Nanos lag;    /* the most from leaving the parent's queue, or from release, to entering this */
    Nanos earliest;  /* from release to entering this queue */
    Nanos latest;    /* the same, as far as the analysis has come; may be UNLIMITED */
    Nanos left;      /* from release to the end of its gap here, at the latest; likewise */
    bool is_by_path; /* the analysis along its path gave `left`, and not the sum of the delays */
} QueueVisit;

/* The visits of a queue that come over one link, or that start here. */
typedef struct {
    IdList visits;
    uint32_t from;    /* the queue that all come from; NONE if from several, or from none */
    bool is_on_wire;  /* they enter as the link delivers them: no talker or shaper lets them go */
    bool keeps_order; /* they enter in the order in which they left `from` */
    Nanos frame;      /* the largest, on the link before */
    Nanos early;      /* what enters in a time t was on that link for at most t + early */
    Bucket separate;  /* the sum of the buckets of its visits, by their jitters */
    int64_t burst;    /* bits: a depth that holds them together at that rate, and is no larger */
} Feed;

/* Why a queue has no bound. */
typedef enum {
    FAILURE_NONE,
    FAILURE_NO_LIST,
    FAILURE_UNLISTED_TRAFFIC,
    FAILURE_UNSHAPED_FEED,
    FAILURE_NO_OPENING,
    FAILURE_OVERLOAD,
    FAILURE_SLOPE_TOO_LOW,
    FAILURE_SLOPES_TOO_HIGH,
    FAILURE_LITTLE_SERVICE,
    FAILURE_DIVERGES,
    FAILURE_OUT_OF_TIME,
    FAILURE_INHERITED,
} QueueFailure;

/* Whether the queue itself may grow without end, and not only the proof is missing. */
static inline bool failure_starves(QueueFailure failure) {
    return failure == FAILURE_NO_OPENING || failure == FAILURE_OVERLOAD ||
           failure == FAILURE_SLOPE_TOO_LOW;
}

typedef enum { COST_OWN_CLASS, COST_HIGHER, COST_LOWER, COST_GATE, COST_SHAPER, COST_KINDS } Cost;

/* A straight service curve: at least rate * (t - latency) is sent in a time t. */
typedef struct {
    int64_t rate; /* bit/s; 0 if there is none */
    Nanos latency;
} RateLatency;

/* What the analysis finds for a queue. */
typedef struct {
    Nanos delay;      /* from entering the queue to the end of the gap; UNLIMITED with a failure */
    Nanos backlog;    /* likewise */
    Nanos credit_max; /* of a shaper; UNLIMITED if it has no bound */
    Nanos busy;       /* no backlog lasts longer; UNLIMITED if lines stood in for the steps */
    Nanos served;     /* when the frame with the worst delay starts, from the backlog's start */
    RateLatency service;
    QueueFailure failure;
    uint32_t origin; /* the queue whose failure this is, or was inherited from */
    Cost cost;       /* the largest part of the delay */
} QueueBound;

/* One traffic class of one port. Those of a port stand together, the first to be served
 * first: express classes, then the others, and of each kind the highest first. */
typedef struct {
    LinkId link;
    uint32_t rank; /* how many of the port's queues are above it */
    PrioritySet priorities;
    bool is_shaped;      /* by credit */
    bool is_express;     /* it cuts the frames of the others short */
    bool is_preempted;   /* its frames may be cut, by the gate or by express frames */
    QueueFailure defect; /* one that needs no analysis */
    int64_t idle_slope;  /* bit/s */
    int64_t rate;        /* of its visits together */
    IdList visits;       /* those of one input stand together */
    uint32_t first_feed;
    uint32_t feed_count;
    Bucket entering; /* the sum of its feeds */
    uint32_t stage;  /* its component, in the order in which they are bounded */
    Nanos largest;   /* frame */
    Nanos smallest;
    Nanos blocking; /* a lower frame that has started, and the port's margin */
    Nanos guard;    /* what each closing may cost of the open time before it */
    Nanos slip;     /* how far a correction of the port's clock may move its gate */
    Nanos cut_cost; /* what a preemption adds on the wire */
    Pattern gate;
    Pattern sending;     /* the gate, and the time that a frame may hold the wire after it shuts */
    Pattern usable;      /* the gate less the guard bands */
    Pattern guard_bands; /* these two only for a shaped queue */
    Pattern closings;
    Nanos reach;     /* the longest horizon up to which steps are followed */
    bool is_guessed; /* its delay came from a guess that held, and may not be the least */
    QueueBound bound;
} Queue;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    QueueVisit *visits;      /* flow by flow, in the order of its hops */
    Queue *queues;           /* link by link */
    Feed *feeds;             /* queue by queue */
    const Bucket *contracts; /* by flow: what holds it at its talker, on any of its links */
    const uint32_t
        *first_visit; /* of each of the plan's unscheduled flows, and one past the last */
    uint32_t visit_count;
    uint32_t queue_count;
    int64_t work; /* steps that network_bound has taken: a clock that runs alike on all machines */
} Network;

/* From a plan that passed verify_plan, with the gate lists that `options` give. Nothing is bounded
 * yet. It lives as long as `arena`. */
Network *network_new(const Problem *problem, const Plan *plan, const GateOptions *options,
                     Arena *arena);

/* The spread of the times at which the visit's frames enter, against their talker's rhythm. An
 * asynchronous shaper takes it away. */
static inline Nanos visit_jitter(const Network *network, const QueueVisit *visit) {
    Nanos slip = visit->cycle ? network->problem->sync_error : 0;
    return visit->shaped_hops ? 0 : visit->latest - visit->earliest + slip;
}

static inline int64_t queue_line_rate(const Network *network, const Queue *queue) {
    return network->problem->links[queue->link].rate;
}

/* The queue is one that frames of the other, which is below it, are cut for. */
static inline bool queue_cuts(const Queue *above, const Queue *below) {
    return above->is_express && !below->is_express;
}

/* The longest that a frame of that length takes once it has started. */
Nanos queue_sending_time(const Network *network, const Queue *queue, Nanos frame);

/* An amount on the queue's wire in bits, rounded up; UNLIMITED stays so. */
int64_t queue_bits(const Network *network, const Queue *queue, Nanos amount);

/* The queue that frames of that priority enter; NULL if no unscheduled flow does. */
const Queue *network_queue(const Network *network, LinkId link, Priority priority);

typedef struct {
    Nanos lag;      /* from leaving the queue to delivery, with the send delay; may be negative */
    Nanos earliest; /* from release to delivery */
} Delivered;

/* For a visit whose link enters a listener. */
Delivered visit_delivery(const Network *network, const Flow *flow, const QueueVisit *visit);
