/* timetable.h: a plan under construction. It knows which flow holds which window, and answers where
 * another would fit. Its cost depends on the number of windows, not on the tick or the hyper-cycle.
 * Queries are about a flow that is not on the timetable. */
#pragma once

#include "base/budget.h"
#include "base/rng.h"
#include "engine/search/timeline.h"
#include "net/metric.h"

typedef struct {
    const Problem *problem;
    Placement *placements; /* by flow; their hops are borrowed */
    uint32_t placed_count;
    Timeline *timelines; /* by link */
    MetricLoad *metric;  /* NULL unless a limit or the objective needs it */
    bool limits_metric;
    const Budget *budget; /* NULL unless list metrics are long enough to outlast it */
    int64_t work;         /* probes so far: a clock that runs the same on every machine */
} Timetable;

/* Borrows both. `budget` may be NULL. */
Timetable *timetable_new(const Problem *problem, const Budget *budget);
void timetable_free(Timetable *timetable);

/* For loops that try a metric at many phases. With long lists each try takes milliseconds, which
 * `work` does not show; then this says whether the budget is spent. */
static inline bool timetable_is_overdue(const Timetable *timetable) {
    return timetable->budget && budget_spent(timetable->budget);
}

/* The placement must be free of conflicts. */
void timetable_place(Timetable *timetable, FlowId flow, Placement placement);

/* Takes a placed flow off the timetable, and returns where it was. */
Placement timetable_lift(Timetable *timetable, FlowId flow);

/* The phases at which the flow may start on a first link with this window, alone in the network. */
Interval timetable_phase_range(const Timetable *timetable, FlowId flow, Nanos first_window);

/* Narrows `phases` to its first run, in steps of the tick, at which the flow's window on `hop`
 * meets no other and wraps only if it may. False if there is none. */
bool timetable_narrow_to_hop(Timetable *timetable, FlowId flow, const Hop *hop, Interval *phases);

/* As timetable_narrow_to_hop for a whole route, within timetable_phase_range. Ignores metric_limit.
 */
bool timetable_narrow_to_route(Timetable *timetable, FlowId flow, const Route *route,
                               Interval *phases);

/* The first phase in `phases` that is free on the route and keeps metric_limit. With a list metric
 * under a limit, only a sample of the phases is tried. */
bool timetable_first_phase(Timetable *timetable, FlowId flow, const Route *route, Interval phases,
                           Nanos *phase);

/* Whether the flow could be placed so now. */
bool timetable_fits(Timetable *timetable, FlowId flow, const Placement *placement);

/* Whether the flow would take the hop's link past its metric_limit. */
static inline bool timetable_passes_limit(const Timetable *timetable, FlowId flow, const Hop *hop,
                                          Nanos phase) {
    return timetable->limits_metric &&
           metric_peak_with(timetable->metric, flow, hop->link, phase + hop->offset) >
               timetable->problem->links[hop->link].metric_limit;
}

/* Replaces `blockers` with the flows whose windows are in the placement's way, in rising order. */
void timetable_blockers(const Timetable *timetable, FlowId flow, const Placement *placement,
                        IdVec *blockers);
