/* explain.h: why there is no plan. */
#pragma once

#include "schedule/engine.h"

/* For an answer that an engine proved infeasible, on all routes or on the candidates: finds, within
 * the job's budget, a minimal set of flows, tasks, chains and constraints that cannot coexist.
 * Reports it with their source lines and the contested links, and sets those flows' reasons. */
void explain_infeasible(const Job *job, Answer *answer);

/* Only sets job->clash, for an answer whose proof has been reported already: by check_problem, with
 * the answer's reasons, if `is_static`. */
void explain_find_clash(const Job *job, const Answer *answer, bool is_static);
