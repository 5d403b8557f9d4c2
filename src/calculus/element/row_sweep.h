/* row_sweep.h: the exact bounds under the time-variant convolution of a row of servers.
 *
 * The row serves β(s, u) = the least sum of β1(s, τ1) + β2(τ1, τ2) + ... + βn(τn-1, u). What
 * arrives by t is not out by u if α(s, t) > β(s, u) for some s <= t. Take such times s, t, τ and u,
 * and move them all together along the clock, in the direction that keeps that true. The delay u -
 * t stays the same, until one of them meets a bend of a gate's curve, or a burst. So each worst
 * case has one of its times at one of finitely many pivots. On either side of a pivot the
 * convolution is a curve in one variable.
 */
#pragma once

#include "calculus/curves/deviation.h"
#include "calculus/element/passage.h"
#include "calculus/element/traffic.h"

typedef struct {
    const RowServer *servers;
    size_t count;
    Traffic traffic; /* on the common clock */
    Rat longest;     /* no backlog lasts so long */
} ServerRow;

/* For tied traffic. Only the delay has a `time` and a `start`: t and s of its worst case. */
Deviations row_sweep(Workspace *w, const ServerRow *row);

/* x -> β(start, start + x), built up to `length`. */
Curve row_service_from(Workspace *w, const ServerRow *row, Rat start, Rat length);
