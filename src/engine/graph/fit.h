/* fit.h: where a conflict graph meets a board. The board holds the flows that the graph leaves
 * alone, and keeps metric_limit, which edges cannot express. */
#pragma once

#include "engine/graph/graph.h"
#include "engine/search/board.h"

static inline Interval fit_whole_cycle(const Board *board, FlowId flow) {
    return (Interval){0, board->problem->flows[flow].cycle};
}

/* Appends the runs of free phases in `within`. On a busy board it may stop after the first 1000. */
void fit_add_runs(Board *board, FlowId flow, const Route *route, Interval within, Intervals *runs);

/* A graph whose generators deal out only what fits the board as it is when the graph grows. */
ConflictGraph *fit_graph(const Job *job, Board *board, IdList flows);

/* As fit_graph, for every flow: its colours are the flows' ids. */
ConflictGraph *fit_whole_graph(const Job *job, Board *board);

/* A choice is an independent set, as a vertex or NONE for each colour. Release it with free(). */
VertexId *choice_new(const ConflictGraph *graph);
uint32_t choice_size(const ConflictGraph *graph, const VertexId *choice);

/* Copies `choice` to `best` if it is larger. */
void choice_keep_better(const ConflictGraph *graph, const VertexId *choice, VertexId *best);

void choice_place(const ConflictGraph *graph, const VertexId *choice, Board *board);
void choice_lift(const ConflictGraph *graph, const VertexId *choice, Board *board);

/* The completion heuristic: gives each colour that the choice lacks a new vertex that fits in with
 * the rest, if a candidate route has one. Leaves the board as it was. */
void choice_complete(ConflictGraph *graph, VertexId *choice, Board *board);
