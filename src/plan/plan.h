/* plan.h: a plan as the plan file states it, with names resolved against a Problem.
 * Until it passes verify_plan, nothing in it can be trusted to fit that problem. */
#pragma once

#include "base/diag.h"
#include "net/answer.h"

typedef enum { PLAN_COMPLETE, PLAN_OPTIMAL, PLAN_PARTIAL, PLAN_INFEASIBLE } PlanStatus;

typedef struct {
    LinkId link; /* from Problem.link_count up: an index into Plan.unknown_links, plus that count */
    Nanos start; /* from the start of the cycle in which the source sends; not wrapped */
    Nanos length;
} PlanHop;

typedef struct {
    const char *from;
    const char *to;
    const char *name; /* or NULL */
} LinkNames;

typedef struct {
    const char *name;
    FlowId flow; /* NONE if the spec has no such flow */
    Nanos cycle;
    Nanos latency;
    const PlanHop *hops;
    uint32_t hop_count;
    /* What the flow sent when it was planned, by which `update` tells a changed flow from a changed
     * network. All 0 if the file does not say. */
    int64_t size_bits;
    Nanos duration;
    int64_t frames;
    /* Set by `update`. */
    bool is_new; /* admitted by this update; has a start_delay */
    Nanos start_delay;
    bool is_moved; /* has a shift and frames_affected */
    Nanos shift;
    int64_t frames_affected;
} PlanFlow;

typedef struct {
    const char *name;
    FlowId flow; /* NONE if the spec has no such flow */
    const char *reason;
} Rejection;

typedef struct {
    const Source *source; /* NULL unless read from a file */
    PlanStatus status;
    Nanos tick;
    Objective objective;
    int64_t objective_value; /* both times objective_scale */
    int64_t lower_bound;
    Nanos activation_period; /* set by `update`, else 0 */
    PlanFlow *flows;
    uint32_t flow_count;
    Rejection *rejected;
    uint32_t rejected_count;
    const LinkNames *unknown_links;
    uint32_t unknown_link_count;
} Plan;

/* Lays out the answer's hops, and works out status and objective. Lives as long as `arena`. */
Plan *plan_from_answer(const Problem *problem, const Answer *answer, Arena *arena);

/* The placements of a plan that passed verify_plan. */
Answer plan_to_answer(const Problem *problem, const Plan *plan, Arena *arena);

/* Parses a plan file. Reports and returns NULL if it is malformed or of a later version. */
Plan *plan_read(const Problem *problem, const Source *source, Arena *arena, Diag *diag);

void plan_write_json(const Problem *problem, const Plan *plan, Out *out);

/* For people: a row for each flow, the rejected ones with their reasons, and the verdict. */
void plan_write_table(const Problem *problem, const Plan *plan, Out *out);
