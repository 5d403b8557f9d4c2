/* reasons.h: why a bound is what it is, in words. Texts live as long as their `arena`. */
#pragma once

#include "calculus/network/bounds.h"

/* "5", or "1, 2" for a class that several priorities share. */
const char *queue_priority_text(const Queue *queue, Arena *arena);

/* What costs most in the queue, such as "higher priorities, most of all `cam`"; or why it has no
 * bound. */
const char *queue_cause_text(const Network *network, const Queue *queue, Arena *arena);

/* For a flow that is not proved, or has no bound: "its delay bound of 2ms is above its deadline of
 * 1ms". */
const char *flow_fault_text(const FlowBound *bound, Arena *arena);

/* "900us of it on a -> b, from the shut gate", or where and why the bound is lost. */
const char *flow_cause_text(const Bounds *bounds, const FlowBound *bound, Arena *arena);

/* Reports an error and returns false if the flow is not proved. `remedy` is a change that was tried
 * and proves it, or NULL. */
bool flow_bound_check(const Bounds *bounds, const FlowBound *bound, const char *remedy, Diag *diag);

/* Reports an error and returns false if the budget ended before the analysis. */
bool bounds_check_finished(const Bounds *bounds, Diag *diag);

/* Warns of the flows that have no bound and ask for none. */
void bounds_warn_of_missing(const Bounds *bounds, Diag *diag);

/* Warns of each flow that is proved under the spec's gate lists, but not under `options`. */
void bounds_warn_of_options(const Problem *problem, const Plan *plan, const GateOptions *options,
                            Diag *diag);
