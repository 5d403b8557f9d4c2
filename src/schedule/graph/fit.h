/* fit.h: where a conflict graph meets a timetable. The timetable holds the flows that the graph
 * leaves alone, and keeps metric_limit, which edges cannot express. */
#pragma once

#include "schedule/graph/graph.h"
#include "schedule/timetable/limits.h"

static inline Interval fit_whole_cycle(const Timetable *timetable, FlowId flow) {
    return (Interval){0, timetable->problem->flows[flow].cycle};
}

/* Appends the runs of free phases in `within`. On a busy timetable it may stop after the first
 * 1000. */
void fit_add_runs(Timetable *timetable, FlowId flow, const Route *route, Interval within,
                  Intervals *runs);

/* A graph whose generators deal out only what fits the timetable as it is when the graph grows. */
ConflictGraph *fit_graph(const Job *job, Timetable *timetable, IdList flows);

/* As fit_graph, for every flow: its colours are the flows' ids. */
ConflictGraph *fit_whole_graph(const Job *job, Timetable *timetable);

/* A choice is an independent set, as a vertex or NONE for each colour. Release it with free(). */
VertexId *choice_new(const ConflictGraph *graph);
uint32_t choice_size(const ConflictGraph *graph, const VertexId *choice);

/* Copies `choice` to `best` if it is larger. */
void choice_keep_better(const ConflictGraph *graph, const VertexId *choice, VertexId *best);

void choice_place(const ConflictGraph *graph, const VertexId *choice, Timetable *timetable);
void choice_lift(const ConflictGraph *graph, const VertexId *choice, Timetable *timetable);

/* The completion heuristic: gives each colour that the choice lacks a new vertex that fits in with
 * the rest, if a candidate route has one. Leaves the timetable as it was. */
void choice_complete(ConflictGraph *graph, VertexId *choice, Timetable *timetable);
