/* rational.h: arithmetic on rationals that is charged to a workspace, and whose big results live as
 * long as that. Envelopes handle millions of pieces, nearly all whole, so that case is inline. */
#pragma once

#include "base/rational.h"
#include "calculus/curves/workspace.h"

/* These take any operands; the inline functions below call them. */
Rat rat_add_any(Workspace *w, Rat a, Rat b);
Rat rat_sub_any(Workspace *w, Rat a, Rat b);
Rat rat_mul_any(Workspace *w, Rat a, Rat b);

static inline Rat rat_add(Workspace *w, Rat a, Rat b) {
    int64_t sum = 0;
    bool fits = rat_both_whole(a, b) && checked_add(a.num, b.num, &sum);
    return fits ? rat(sum) : rat_add_any(w, a, b);
}

static inline Rat rat_sub(Workspace *w, Rat a, Rat b) {
    int64_t difference = 0;
    bool fits = rat_both_whole(a, b) && !__builtin_sub_overflow(a.num, b.num, &difference);
    return fits ? rat(difference) : rat_sub_any(w, a, b);
}

static inline Rat rat_mul(Workspace *w, Rat a, Rat b) {
    int64_t product = 0;
    bool fits = rat_both_whole(a, b) && checked_mul(a.num, b.num, &product);
    return fits ? rat(product) : rat_mul_any(w, a, b);
}

/* `b` is not 0. */
Rat rat_div(Workspace *w, Rat a, Rat b);

Rat rat_floor(Workspace *w, Rat a);
Rat rat_ceil(Workspace *w, Rat a);

/* In [0, modulus), for a positive modulus. */
Rat rat_mod(Workspace *w, Rat a, Rat modulus);
