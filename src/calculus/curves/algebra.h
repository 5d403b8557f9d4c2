/* algebra.h: pointwise operations on curves. Operands are borrowed. Both they and the results are
 * built up to `until`, and do not repeat. */
#pragma once

#include "calculus/curves/curve.h"

Curve curve_sum(Workspace *w, const Curve *a, const Curve *b, Rat until);
Curve curve_difference(Workspace *w, const Curve *a, const Curve *b, Rat until);
Curve curve_min(Workspace *w, const Curve *a, const Curve *b, Rat until);
Curve curve_max(Workspace *w, const Curve *a, const Curve *b, Rat until);

/* x -> the supremum of 0 and of the curve on [0, x]. */
Curve curve_running_max(Workspace *w, const Curve *curve, Rat until);

typedef struct {
    Rat x;
    Rat y;
} Peak;

/* The supremum of 0 and of the curve on [0, until), and the first or last time at which the curve
 * takes or approaches it. */
Peak curve_peak(Workspace *w, const Curve *curve, Rat until, bool last);

typedef enum { LOWER = -1, UPPER = 1 } Side;

/* Curves that never fall. They are made one at a time, so that few are in memory at once. */
typedef struct {
    Curve (*member)(Workspace *w, const void *context, size_t index, Rat until);
    const void *context;
    size_t count; /* at least 1 */
} Family;

/* The pointwise minimum or maximum. */
Curve family_envelope(Workspace *w, const Family *family, Side side, Rat until);

/* The min-plus convolution: x -> the infimum over y of a(y) + b(x - y). Neither falls or repeats.
 * `a` may jump, and is 0 before time 0; `b` has no jump, and starts at 0. */
Curve curve_convolution(Workspace *w, const Curve *a, const Curve *b, Rat until);

/* For a staircase that counts up from 0, and may repeat: x -> the most that it climbs in a closed
 * interval of length x that starts in [from, to). */
Curve stairs_steepest(Workspace *w, const Curve *stairs, Rat from, Rat to, Rat until);
