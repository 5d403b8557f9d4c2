/* trial.h: the conditions under which frames are sent, and what was seen of them. */
#pragma once

#include "base/budget.h"
#include "simulate/lists.h"

#define AS_IN_SPEC INT64_C(-1)
#define CERTAIN INT64_C(1000000000) /* a chance of 1 */

/* Each replaces the spec's value on every node, link or flow, unless it is AS_IN_SPEC. */
typedef struct {
    Nanos sync_error;
    Nanos send_jitter;
    Nanos processing_jitter;
    Nanos margin;
    int64_t min_size_bits;
} Tolerances;

#define TOLERANCES_OF_SPEC \
    ((Tolerances){AS_IN_SPEC, AS_IN_SPEC, AS_IN_SPEC, AS_IN_SPEC, AS_IN_SPEC})

static inline int64_t tolerance(int64_t given, int64_t in_spec) {
    return given == AS_IN_SPEC ? in_spec : given;
}

typedef struct {
    Nanos sync_error;
    uint32_t round; /* from 0 */
    int64_t frame_hops;
} TrialProgress;

typedef struct {
    const Problem *problem;
    const Plan *plan;         /* valid */
    const PortList *lists;    /* by link */
    GateOptions gate_options; /* under which the bounds of unscheduled flows are proved */
    const bool *is_broken;    /* by link; NULL if all work */
    Tolerances tolerances;
    int64_t loss; /* the chance that a link loses a frame */
    uint64_t seed;
    uint32_t rounds; /* 0 to choose by the network's size */
    Nanos duration;  /* for which talkers send in a round; 0 to choose by their cycles */
    Budget budget;
    void (*on_progress)(void *listener, TrialProgress progress); /* may be NULL */
    void *listener;
} Trial;

/* A train of frames counts once, when its last frame is there and none is missing. */
typedef struct {
    int64_t arrived; /* each copy counts */
    Nanos least;     /* latency; these four are 0 if nothing arrived */
    Nanos greatest;
    Nanos jitter;       /* the worst of any one copy */
    Nanos longest_stay; /* of the slowest frame in any queue */
    LinkId stayed_at;
    Nanos greatest_by_listener; /* `greatest`, but until the time on the listener's own clock */
} Arrivals;

typedef struct {
    NodeId node;
    bool is_cut_off; /* every copy crosses a broken link */
    Arrivals seen;
} ListenerOutcome;

typedef struct {
    const PlanFlow *planned;
    bool is_scheduled;
    int64_t sent;  /* trains */
    int64_t stuck; /* frames that no gate ever let out */
    LinkId stuck_at;
    ListenerOutcome *listeners; /* as in the Flow */
} FlowOutcome;

typedef enum { TRIAL_DONE, TRIAL_OUT_OF_TIME, TRIAL_OVERFLOWED } TrialEnd;

enum { MOST_FRAMES_UNDER_WAY = 10000000 };

typedef struct {
    FlowOutcome *flows; /* the plan's scheduled flows, then its unscheduled ones */
    uint32_t flow_count;
    uint32_t rounds; /* that ran to their end */
    Nanos duration;
    int64_t frame_hops;
    int64_t lost; /* frames, on links */
    TrialEnd end;
} Outcome;

/* Adds what another copy or listener saw. */
void arrivals_merge(Arrivals *all, const Arrivals *more);

/* The result lives as long as `arena`. */
Outcome trial_run(const Trial *trial, Arena *arena);
