/* row.h: elements in a row, each fed by the one before it. */
#pragma once

#include "calculus/element/analysis.h"

/* Gives the subject what may leave the feeder as its arrivals: what enters the feeder, with the
 * feeder's backlog in place of the depths of the buckets. */
void row_feed(ResolvedElement *subject, const Analysis *feeder, Arena *arena);

/* Sets the `row` of an analysis that has a feeder. What passes the limits of a workspace, or
 * `budget`, is left out; the bounds that remain hold. */
void row_bound(Analysis *last, bool with_chart, const Budget *budget, Arena *arena);
