/* timed.h: the compact models with tolerances, trees, copies, waits and admission.
 *
 * Whichever way routes are chosen, a copy of a flow has one Visit for each link that it may use,
 * and the visit says once when the frame is there. Every rule bounds the difference of two such
 * times. docs/formulations.md derives the rows. */
#pragma once

#include "model/formulation/formulator.h"
#include "model/formulation/timed/times.h"
#include "net/holds.h"

typedef struct {
    Nanos cycle; /* 0 if no flow meets such a gap on the link */
    Nanos length;
    VarId start;
} FreeGap;

struct TimedNetwork {
    FreeGap *gaps; /* by link */
    Nanos hyper_cycle;
    Nanos
        tail_divisor;  /* of all times from a last link to delivery, if the objective counts them */
    double flow_terms; /* about how many coefficients the flows' own rows have */
    bool as_clauses;
    bool allows_waits;
    bool chooses_priorities;
};

typedef struct Visit Visit;

typedef struct {
    const Visit **items;
    uint32_t count;
} VisitList;

/* Variables that a visit does without are NONE. */
struct Visit {
    Use *use;
    const FreeGap *gap; /* or NULL */
    bool may_wait;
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
    const char *label; /* the flow's, and the copy's number if there are several */
    Visit *visits;     /* each after one of its parents */
    Visit **by_link;   /* the same, in order of links */
    uint32_t visit_count;
    Time send;
    VarId is_first; /* whether it is sent at the phase; NONE for the only copy */
} Copy;

struct TimedFlow {
    Copy *copies;
    Visit *visits;  /* of all copies; one for each Use of the FlowPart */
    VarId admitted; /* NONE if it must be */
    Time phase;
    Interval range;                   /* holds each of its times, with both ends */
    VarId priorities[PRIORITY_COUNT]; /* all NONE if it simply takes its highest */
};

/* One flow, while its rows are written. */
typedef struct {
    Formulator *formulator;
    Rules rules;
    const Problem *problem;
    FlowId id;
    const Flow *flow;
    FlowPart *part;
    TimedFlow *timed;
    const char *label;
} Subject;

/* A step of the build, taken for one flow after another. */
typedef void Stage(Subject *subject);

static inline LinkId visit_link(const Visit *visit) {
    return visit->use->link;
}

static inline Literal visit_used(const Visit *visit) {
    return IS_SET(visit->use->used);
}

static inline const Visit *visit_of(const Formulator *formulator, const Use *use) {
    const FlowPart *part = &formulator->flows[use->flow];
    return &part->timed->visits[use - part->uses];
}

static inline const Copy *copy_of(const Formulator *formulator, const Visit *visit) {
    return &formulator->flows[visit->use->flow].timed->copies[visit->copy];
}

static inline bool visit_delivers(const Subject *subject, const Visit *visit) {
    return flow_has_listener(subject->flow, subject->problem->links[visit_link(visit)].to);
}

/* NULL if the copy may not use the link. */
Visit *find_visit(const Copy *copy, LinkId link);

/* "family_flow", "family_copy", "family_copy__link" and "family_copy__in__out"; "" in a trial. */
const char *subject_name(const Subject *subject, const char *family);
const char *copy_name(const Subject *subject, const char *family, const Copy *copy);
const char *visit_name(const Subject *subject, const char *family, const Visit *visit);
const char *step_name(const Subject *subject, const char *family, const Visit *in,
                      const Visit *out);

/* visits.c: gives the flow its copies, visits and uses. */
void timed_find_visits(Formulator *formulator, FlowId id);

/* trees.c and candidates.c: each Use's `used`, in the joint and the paths model. */
Stage timed_choose_tree, timed_separate_copies, timed_choose_candidate;

/* cells.c: each Use's `start`, for a list metric. */
Stage timed_add_cells;

/* gaps.c. The survey gives NULL for a link without one. */
const FreeGap *timed_survey_gap(Formulator *formulator, LinkId link);
Stage timed_add_gates;
void timed_keep_gap_free(const Rules *rules, LinkId link);
PortWriter timed_write_gaps;

/* schedule.c */
Stage timed_keep_to_schedules;

/* hops.c: the times and holds of each visit. */
Stage timed_add_sends, timed_add_hops, timed_add_holds;

/* Where the frame's gate opens from its earliest start, and closes from its latest; exact. */
Interval timed_gate_reach(const Subject *subject, const Visit *visit, bool waits);

/* delivery.c */
Stage timed_limit_delivery, timed_limit_waits, timed_measure;
void timed_bound_cost(Subject *subject, VarId cost);
VarId timed_cost_variable(const Formulator *formulator, const char *name, FlowId first, FlowId end);

/* priorities.c */
bool timed_chooses_priorities(const Problem *problem);
Stage timed_choose_priority;
PrioritySet timed_priorities(const Formulator *formulator, FlowId flow);
void timed_limit_classes(Formulator *formulator);

/* ports.c: all that flows, and what the port holds, ask of each other on a link. */
void timed_share_ports(Formulator *formulator);

/* For a binary that may be NONE, which stands for 1. */
static inline bool is_set(const int64_t *values, VarId binary) {
    return binary == NONE || values[binary] == 1;
}

/* read.c and write.c. A time whose value is out of its bounds reads as -1. */
Nanos timed_read_time(const Formulation *formulation, const int64_t *values, Time time);
PlacementReader timed_read;
PlacementWriter timed_write;
