/* proposal.h: a plan in the making, for scheduled and unscheduled flows together. Each step of the
 * planner changes a copy, has it judged by the analysis, and keeps the better one. */
#pragma once

#include "base/rng.h"
#include "calculus/network/bounds.h"
#include "unscheduled/routes.h"
#include "unscheduled/slopes.h"

/* Lower is better, in this order. */
typedef struct {
    int64_t lost;    /* the utility of flows that are left out or not proved */
    uint32_t faults; /* how many these are */
    int64_t excess;  /* of those not proved, over their limits */
} Score;

/* Arrays are by flow of the whole problem. A flow is placed, or queued, or left out. */
typedef struct {
    Answer answer;
    Trees *trees;
    bool *is_queued;       /* it goes along its trees, without windows */
    SlopeWeights *weights; /* by link */
    /* From proposal_judge. */
    Plan *plan;
    Bounds bounds;
    Score score;
    Arena arena;
} Proposal;

typedef struct {
    const Job *job; /* for the whole problem */
    Routes routes;
    Split schedulable;
    Job scheduling;      /* the job for that part */
    const Plan *old;     /* whose slopes are kept where they serve; may be NULL */
    bool *is_fixed;      /* by flow: it keeps its route, and its windows or lack of them */
    const bool *is_tied; /* by flow: only the search may move it */
    bool *is_running;    /* by flow: others are left out for its sake. NULL but in an update */
    Proposal *best;
    Rng rng;
    int64_t work;       /* steps of analysis so far */
    Nanos longest_wait; /* for one analysis that was finished, on the clock */
} Planner;

/* Its best proposal leaves every flow out, and is not judged. */
Planner planner_new(const Job *job);
void planner_free(Planner *planner);

/* Whether a step may try one more proposal, if it began when the planner's work was `start`. */
bool planner_may_go_on(const Planner *planner, int64_t start);

/* Whether it is up to the planner if the flow has windows. */
static inline bool planner_may_choose(const Planner *planner, FlowId flow) {
    const Flow *asked = &planner->job->problem->flows[flow];
    return asked->scheduling == SCHEDULED_AUTO && !flow_needs_windows(asked) &&
           !planner->is_fixed[flow];
}

/* For work without which there is no plan. It ends a little after the job's, and ignores Ctrl-C. */
Budget planner_last_budget(const Planner *planner);

/* The copy is not judged. */
Proposal *proposal_copy(const Planner *planner, const Proposal *proposal);
void proposal_free(Proposal *proposal);

/* The engine's proof of optimality was about other windows. */
static inline void proposal_changes_windows(Proposal *proposal) {
    if (proposal->answer.proof == PROOF_OPTIMAL) {
        proposal->answer.proof = PROOF_NONE;
    }
}

/* Once for each proposal, after its changes: chooses slopes, lays out the plan and bounds it. */
void proposal_judge(Planner *planner, Proposal *proposal);

/* The same for one that the planner can do without, which leaves time for the last analyses. If
 * that cuts it short, it returns false and gives the worst score. */
bool proposal_try(Planner *planner, Proposal *proposal);

bool score_is_better(Score a, Score b);

/* Makes a judged proposal the best one, which the planner then owns. */
void planner_adopt(Planner *planner, Proposal *proposal);

/* Tries the proposal, and adopts it if it scores better; else releases it. Returns which. */
bool planner_offer(Planner *planner, Proposal *proposal);

/* The flow of the whole problem that a judged proposal's bound is about. */
static inline FlowId proposal_flow(const Proposal *proposal, const FlowBound *bound) {
    return proposal->plan->unscheduled[bound - proposal->bounds.flows].flow;
}

/* The indices of the bounds that are not proved, the furthest from a proof first. */
IdVec proposal_unproved(const Proposal *proposal);
