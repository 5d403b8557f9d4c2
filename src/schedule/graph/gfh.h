/* gfh.h: H. Geppert's greedy flow heap (appendix A.2 of Falk's dissertation). The flow with the
 * fewest configurations left goes next, and takes the one that shadows the least of the others'. */
#pragma once

#include "schedule/graph/fit.h"

typedef struct {
    bool is_active; /* counts for more than all other flows together, and goes before them */
    VertexId home;  /* is left only to save another flow's last configuration; or NONE */
} FlowClaim;

/* One run and up to three re-runs on a linked graph; `choice` gets the best. `claims` has an entry
 * for each colour, or is NULL. The timetable serves to keep metric_limit, and is left as it was. */
void gfh_choose(const ConflictGraph *graph, const FlowClaim *claims, Timetable *timetable,
                VertexId *choice);

/* Places as many of the graph's flows on the timetable as it can. With job->configurations that is
 * one gfh_choose on a graph of that size. Otherwise each is completed, and the graph doubles up to
 * `most` vertices a flow while flows are missing. */
void gfh_admit(ConflictGraph *graph, Timetable *timetable, uint32_t most);
