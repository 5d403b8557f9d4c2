/* split.h: some of a problem's flows as a problem of their own. Engines and models see only flows
 * that get windows, so the others are split off before them. */
#pragma once

#include "plan/plan.h"
#include "schedule/engine.h"

typedef struct {
    const Problem *whole;
    const Problem *part; /* `whole` itself if it has no other flow */
    IdList flows;        /* of `whole`, by flow of `part`; rising */
} Split;

/* `is_chosen` has an entry for each flow. All results here live as long as their `arena`. */
Split split_chosen(const Problem *whole, const bool *is_chosen, Arena *arena);

/* The flows that every plan gives windows. */
Split split_scheduled(const Problem *whole, Arena *arena);

/* Those, and the ones with `scheduled = auto`. */
Split split_schedulable(const Problem *whole, Arena *arena);

/* The part's number for a flow of the whole, or NONE. */
FlowId split_find(const Split *split, FlowId flow);

/* The job for the part, with a router of its own. Release it with split_job_free. */
Job split_job(const Split *split, const Job *job);
void split_job_free(const Split *split, Job *part);

/* The part's share of the placements and tasks of an answer for the whole. */
Answer split_answer(const Split *split, const Answer *whole, Arena *arena);

/* Either way: a part has the same tasks as the whole. */
void split_copy_tasks(const Split *split, const Answer *from, Answer *to);

/* A plan for the whole as the part sees it: the other flows are ones that the spec lacks. */
const Plan *split_plan(const Split *split, const Plan *plan, Arena *arena);

/* Warns that a model of the part has none of the other flows. */
void split_warn_of_model(const Split *split, Diag *diag);
