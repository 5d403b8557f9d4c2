/* export.h: the conflict graph for outside tools. Its max-cover model is in cover.h. */
#pragma once

#include "schedule/engine.h"

typedef struct ConflictGraph ConflictGraph;

/* The graph that `emit` writes and `decode` rebuilds. Of the job it reads problem, router, diag,
 * seed, model.paths and configurations; the same values give the same graph. Reports and returns
 * NULL if it is too large. Release it with graph_free. */
ConflictGraph *graph_for_export(const Job *job);
void graph_free(ConflictGraph *graph);

void graph_write_dot(const ConflictGraph *graph, Out *out);
void graph_write_dimacs(const ConflictGraph *graph, Out *out);
