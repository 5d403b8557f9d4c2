/* ties.h: the tasks and chains of a plan. */
#pragma once

#include "plan/plan.h"

/* Sets plan->ties and the objective's value. The answer's routes must be intact. `is_queued` says
 * by flow which ones the plan holds without windows; it may be NULL if the problem has none. */
void plan_lay_out_ties(const Problem *problem, const Answer *answer, const bool *is_queued,
                       Plan *plan, Arena *arena);

/* The way back, for the tasks that the spec has, at starts that it still allows. */
void plan_recall_tasks(const Problem *problem, const Plan *plan, Answer *answer);

/* Takes out the flows and tasks whose chains are all left out. In an update, `stays` says by flow
 * which ones run, and these and all tasks are kept; else it is NULL. Returns whether any went. */
bool answer_drop_loose_steps(const Problem *problem, Answer *answer, bool *is_queued,
                             const bool *stays, Arena *arena);

/* For people: a row for each task and chain of a valid plan, and for each that it rejects. */
void plan_write_ties_table(const Problem *problem, const Plan *plan, Out *out);

/* ", 2 of 3 tasks and 1 of 1 chain"; "" without any. It lives as long as `arena`. */
const char *plan_ties_count(const Problem *problem, const Plan *plan, Arena *arena);
