/* pacing.h: when the CGTP calls on its max-cover ILP and its completion heuristic, going by how
 * many flows each iteration has covered (algorithms 5.4 and 5.5 of Falk's dissertation). */
#pragma once

#include "net/problem.h"

typedef struct {
    IdVec history;
    uint32_t cover_window;
    uint32_t cover_streak; /* iterations in a row that ran the ILP */
    uint32_t cover_pause;  /* iterations for which the limiter still suspends it */
    uint32_t completion_window;
    uint32_t threshold; /* percent of all flows */
} Pacing;

Pacing pacing_new(void);
void pacing_free(Pacing *pacing);

/* Records an iteration, and says whether it should run the ILP. */
bool pacing_record(Pacing *pacing, uint32_t covered);

bool pacing_wants_completion(const Pacing *pacing, uint32_t covered, uint32_t flow_count);
