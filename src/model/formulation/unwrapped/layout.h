/* layout.h: the variables of the unwrapped model. That is the compact model of all timing rules:
 * tolerances, trees, copies, waits and admission. Its times count on from the start of a flow's
 * cycle, where those of the dissertation's models wrap round at its end.
 *
 * Whichever way routes are chosen, a copy of a flow has one LinkVisit for each link that it may
 * use, and the visit says once when the frame is there. Every rule bounds the difference of two
 * such times. docs/formulations.md derives the rows. */
#pragma once

#include "model/formulation/formulator.h"
#include "model/formulation/unwrapped/times.h"
#include "net/holds.h"

typedef struct {
    Nanos cycle; /* 0 if no flow meets such a gap on the link */
    Nanos length;
    VarId start;
} GapRows;

/* What the ties ask to know of the latency of a flow or a chain. */
typedef enum { NEEDS_NO_LATENCY, NEEDS_BOUND, NEEDS_EXACT_LATENCY } LatencyNeed;

typedef struct TieVars TieVars;

struct NetworkVars {
    GapRows *gaps; /* by link */
    TieVars *ties;
    LatencyNeed *latency_needs; /* by flow */
    Nanos hyper_cycle;
    Nanos common_period; /* that of each flow whose windows vary */
    Nanos tail_divisor;  /* of all times off the tick that a latency or the objective counts */
    double flow_terms;   /* about how many coefficients the rows of flows and ties have */
    bool as_clauses;
    bool allows_waits;
    bool chooses_priorities;
    bool has_unrolled_flow;
};

typedef struct LinkVisit LinkVisit;

typedef struct {
    const LinkVisit **items;
    uint32_t count;
} VisitList;

/* Variables that a visit does without are NONE. */
struct LinkVisit {
    Use *use;
    const GapRows *gap; /* or NULL */
    bool may_wait;
    uint32_t instance;
    uint32_t copy;
    VisitList parents; /* the visits that it may follow; none out of the talker */
    VarId *toward;     /* joint: for each listener, whether its path has this link */
    VarId waits;
    /* As a Ready: when the frame is ready, and when it starts. */
    Time ready_earliest;
    Time ready_latest;
    Time earliest;
    Time latest;
    Time unhindered;  /* `earliest`, less the time waited but for the clock error of each wait */
    VarId wait_count; /* so far; only where it matters, with a sync_error */
    VarId retimed;    /* into a listener: whether wait_count is above 0 */
    Time measured;    /* into a listener: `latest`, from where the objective counts */
    Hold wire;
    Hold queue;
    Hold gates[2]; /* with a gap: as it passes, and as it waits */
};

typedef struct {
    const char *label;   /* the flow's, and the numbers of copy and instance where they differ */
    LinkVisit *visits;   /* each after one of its parents */
    LinkVisit **by_link; /* the same, in order of links */
    uint32_t visit_count;
    Time send;
    VarId is_first; /* whether it is sent at the phase; NONE unless copies compete for that */
} Copy;

/* One instance of a flow, as in net/traffic.h. A FlowPart has an array of them; most have one. */
struct FlowVars {
    const Flow *frame; /* the flow, or as flow_as_rest gives it */
    uint32_t instance;
    uint32_t instance_count;
    uint32_t message;
    bool varies;       /* from message to message */
    bool is_repeat;    /* it has the variables of the first message, and only its offsets differ */
    bool is_punctual;  /* its first copy is sent at `ready` */
    bool ends_message; /* it is the last part */
    Nanos period;      /* after which its holds come again; 0 if the flow is unrolled */
    Nanos ready;       /* from the phase to the first tick at which its message is ready */
    Nanos elapsed;     /* the cycles before its message, rounded down */
    Nanos lag;         /* how much later than the first message the tick makes a repeat, at worst */
    const char *label; /* the flow's, and its own number if there are several */
    Copy *copies;
    LinkVisit *visits; /* of all copies. Those of all instances lie as the FlowPart's Uses do */
    uint32_t visit_count;
    VarId admitted; /* NONE if it must be */
    Time phase;
    Interval range;                   /* holds each of its times, with both ends */
    VarId priorities[PRIORITY_COUNT]; /* of the first instance; all NONE if it takes its highest */
};

/* One instance of a flow, while its rows are written. */
typedef struct {
    Formulator *formulator;
    Rules rules;
    const Problem *problem;
    FlowId id;
    const Flow *flow; /* the instance's `frame` */
    FlowPart *part;
    FlowVars *vars;
    const char *label;
} FlowBuilder;

static inline LinkId visit_link(const LinkVisit *visit) {
    return visit->use->link;
}

static inline Literal visit_used(const LinkVisit *visit) {
    return IS_SET(visit->use->used);
}

static inline const LinkVisit *visit_of(const Formulator *formulator, const Use *use) {
    const FlowPart *part = &formulator->flows[use->flow];
    return &part->vars->visits[use - part->uses];
}

static inline const Copy *copy_of(const Formulator *formulator, const LinkVisit *visit) {
    return &formulator->flows[visit->use->flow].vars[visit->instance].copies[visit->copy];
}

static inline bool visit_delivers(const FlowBuilder *builder, const LinkVisit *visit) {
    return flow_has_listener(builder->flow, builder->problem->links[visit_link(visit)].to);
}

static inline bool visit_ends_message(const FlowBuilder *builder, const LinkVisit *visit) {
    return builder->vars->ends_message && visit_delivers(builder, visit);
}

static inline bool needs_exact_latency(const FlowBuilder *builder) {
    return builder->formulator->network->latency_needs[builder->id] == NEEDS_EXACT_LATENCY;
}

/* What a link into a listener adds to a start of 0, less the cycles before the message. */
Delivery unwrapped_tail(const Problem *problem, const FlowVars *vars, const LinkVisit *last,
                        bool is_retimed);

/* What 1 stands for in a latency or an objective, which may count finer than the tick. */
static inline Nanos unwrapped_fine_unit(const Formulator *formulator) {
    return gcd64(formulator->unit, formulator->network->tail_divisor);
}

/* Makes the fine unit divide a time that a latency counts. Rounding to the unit loses no plan if
 * that divides it too, or else is the tick. */
void unwrapped_divide_finely(Formulator *formulator, Nanos time);

/* Fills `by_link`, once the visits are in place. */
void copy_index_visits(Copy *copy, Arena *arena);

/* NULL if the copy may not use the link. */
LinkVisit *find_visit(const Copy *copy, LinkId link);

/* "family_flow", "family_instance", "family_copy", "family_copy__link" and "family_copy__in__out";
 * "" in a trial. */
const char *flow_row_name(const FlowBuilder *builder, const char *family);
const char *instance_name(const FlowBuilder *builder, const char *family);
const char *copy_name(const FlowBuilder *builder, const char *family, const Copy *copy);
const char *visit_name(const FlowBuilder *builder, const char *family, const LinkVisit *visit);
const char *step_name(const FlowBuilder *builder, const char *family, const LinkVisit *in,
                      const LinkVisit *out);

/* For a binary that may be NONE, which stands for 1. */
static inline bool is_set(const int64_t *values, VarId binary) {
    return binary == NONE || values[binary] == 1;
}

/* A time whose value is out of its bounds reads as -1. */
Nanos unwrapped_read_time(const Formulation *formulation, const int64_t *values, Time time);
