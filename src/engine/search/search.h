/* search.h: the native engine, for callers that bound its work and not only its time. */
#pragma once

#include "engine/engine.h"

/* Steps without progress after which the search gives up; a step is about one placement of one
 * flow. Unlike a time limit, that gives the same answer on every machine. Either may be UNLIMITED.
 */
typedef struct {
    int64_t placing;   /* while some flow has no place */
    int64_t improving; /* the objective */
} Patience;

/* As engine_search. It goes on from the placements that `answer` holds, which must be valid. */
void search_with_patience(const Job *job, Patience patience, Answer *answer);
