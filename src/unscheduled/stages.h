/* stages.h: the stages that planning and updating share, in their order. */
#pragma once

#include "unscheduled/proposal.h"

/* Whether any flow may go without windows. If not, an engine's answer is all there is to a plan. */
bool stages_are_needed(const Problem *problem);

/* The job for an engine on a part. It leaves time for the other flows. */
Job stage_engine_job(const Split *split, const Job *job);

/* Puts an engine's answer for a part into the planner's best proposal. */
void stage_take_answer(Planner *planner, const Split *split, const Answer *answer);

/* Queues each flow that needs no windows and has none, on its trees or else its quickest route.
 * Reports those that can have none, and if it `warns`, the single points of failure of new copies.
 * Then judges the proposal. */
void stage_queue_flows(Planner *planner, bool warns);

/* Takes all steps, until every flow that the proposal holds is proved. */
void stage_prove(Planner *planner);

/* The best proposal's plan. It lives as long as the job's arena, and the planner is released. */
Plan *stage_finish(Planner *planner);
