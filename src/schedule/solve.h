/* solve.h: all that `tsnc solve` does between a problem and its answer. */
#pragma once

#include "schedule/engine.h"

/* Runs the static checks, then `engine`, then the explanation of a proved "no". A problem that the
 * checks prove impossible gets the best partial answer of the search. Returns false, with an error
 * in job->diag, if the engine cannot take the problem. */
bool solve_problem(const Job *job, Engine *engine, Answer *answer);
