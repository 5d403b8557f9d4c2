/* board.h: a plan under construction. It knows which flow holds which window, and answers where
 * another would fit. Its cost depends on the number of windows, not on the tick or the hyper-cycle.
 * Queries are about a flow that is not on the board. */
#pragma once

#include "base/budget.h"
#include "base/rng.h"
#include "engine/search/lane.h"
#include "net/metric.h"

typedef struct {
    const Problem *problem;
    Placement *placements; /* by flow; their hops are borrowed */
    uint32_t placed_count;
    Lane *lanes;        /* by link */
    MetricLoad *metric; /* NULL unless a limit or the objective needs it */
    bool limits_metric;
    const Budget *budget; /* NULL unless list metrics are long enough to outlast it */
    int64_t work;         /* probes so far: a clock that runs the same on every machine */
} Board;

/* Borrows both. `budget` may be NULL. */
Board *board_new(const Problem *problem, const Budget *budget);
void board_free(Board *board);

/* For loops that try a metric at many phases. With long lists each try takes milliseconds, which
 * `work` does not show; then this says whether the budget is spent. */
static inline bool board_is_overdue(const Board *board) {
    return board->budget && budget_spent(board->budget);
}

/* The placement must be free of conflicts. */
void board_place(Board *board, FlowId flow, Placement placement);

/* Takes a placed flow off the board, and returns where it was. */
Placement board_lift(Board *board, FlowId flow);

/* The phases at which the flow may start on a first link with this window, alone in the network. */
Interval board_phase_range(const Board *board, FlowId flow, Nanos first_window);

/* Narrows `phases` to its first run, in steps of the tick, at which the flow's window on `hop`
 * meets no other and wraps only if it may. False if there is none. */
bool board_narrow_to_hop(Board *board, FlowId flow, const Hop *hop, Interval *phases);

/* As board_narrow_to_hop for a whole route, within board_phase_range. Ignores metric_limit. */
bool board_narrow_to_route(Board *board, FlowId flow, const Route *route, Interval *phases);

/* The first phase in `phases` that is free on the route and keeps metric_limit. With a list metric
 * under a limit, only a sample of the phases is tried. */
bool board_first_phase(Board *board, FlowId flow, const Route *route, Interval phases,
                       Nanos *phase);

/* Whether the flow could be placed so now. */
bool board_fits(Board *board, FlowId flow, const Placement *placement);

/* Whether the flow would take the hop's link past its metric_limit. */
static inline bool board_passes_limit(const Board *board, FlowId flow, const Hop *hop,
                                      Nanos phase) {
    return board->limits_metric &&
           metric_peak_with(board->metric, flow, hop->link, phase + hop->offset) >
               board->problem->links[hop->link].metric_limit;
}

/* Replaces `blockers` with the flows whose windows are in the placement's way, in rising order. */
void board_blockers(const Board *board, FlowId flow, const Placement *placement, IdVec *blockers);
