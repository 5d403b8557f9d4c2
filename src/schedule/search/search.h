/* search.h: the native engine, for callers that bound its work and not only its time. */
#pragma once

#include "schedule/engine.h"
#include "schedule/tuning.h"

static inline bool is_overloaded(const Problem *problem, const Answer *answer) {
    return problem->flow_count - answer_placed_count(problem, answer) >= MANY_LEFT_OVER;
}

/* Steps without progress after which the search gives up; a step is about one placement of one
 * flow. Unlike a time limit, that gives the same answer on every machine. Either may be UNLIMITED.
 */
typedef struct {
    int64_t placing;   /* while some flow has no place */
    int64_t improving; /* the objective */
} Patience;

/* As engine_search. It goes on from the placements that `answer` holds, which must be valid. */
void search_with_patience(const Job *job, Patience patience, Answer *answer);

/* The same for a problem without ties. */
void search_untied(const Job *job, Patience patience, Answer *answer);

/* For any engine's answer: makes frames wait only where and as long as that gains something, and
 * wins time for other traffic. The same flows stay placed, and the objective does not rise. */
void search_polish(const Job *job, Answer *answer);
