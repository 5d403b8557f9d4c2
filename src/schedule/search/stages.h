/* stages.h: the stages of the search, in order. The head of each one's file gives its method. */
#pragma once

#include "schedule/search/state.h"

static inline bool windows_vary(const Flow *flow, const Route *route) {
    return route->messages > 1 && flow_may_vary(flow);
}

/* Fills an empty timetable, if every flow fits on its quickest route without waits; else leaves it
 * empty. Returns whether the search ends with that: no other stage may follow then. */
bool stage_place_loosely(Search *search);

/* Fills an empty timetable with each flow that fits on some route. */
void stage_place_tightly(Search *search);

/* Where windows may vary: builds the plan anew with the flows left out further ahead, until so many
 * rounds in a row have gained nothing.
 */
void stage_reorder(Search *search, int64_t rounds);

/* Evicts and re-places flows until none waits. Returns early after `steps` without a new low. */
void stage_repair(Search *search, int64_t steps);

/* Trades placed flows for pending ones, to raise the utility. */
void stage_admit(Search *search, int64_t steps);

/* For an overloaded network: builds whole plans for the flows that give most for their cost, in
 * rounds that take about `work` together. */
void stage_select(Search *search, int64_t work);

/* For an overloaded network: repairs a growing set of the flows that give most for their cost. */
void stage_grow(Search *search, int64_t steps);

/* With every flow placed: lowers the objective until it meets `lower_bound`. */
void stage_optimize(Search *search, int64_t lower_bound);

/* These keep the placed flows placed, and the objective no higher unless it has list metrics.
 */
void stage_tighten_messages(Search *search);
void stage_steady_windows(Search *search);
void stage_trim_waits(Search *search);
void stage_widen_gaps(Search *search);

/* A proved floor for the objective, times objective_scale. Every flow must have a route. */
int64_t objective_lower_bound(const Problem *problem, Router *router, const Budget *budget);
