/* rational.h: exact rationals as plain values.
 *
 * A number whose terms fit 64 bits is held in place; any other is a GMP rational that lives as long
 * as the workspace. Envelopes handle millions of pieces, nearly all whole, so that case is inline.
 */
#pragma once

#include "calculus/curves/workspace.h"

typedef struct {
    union {
        int64_t num;
        mpq_srcptr big;
    };
    int64_t den; /* positive, in lowest terms; 0 for `big` */
} Rat;

static inline Rat rat(int64_t whole) {
    return (Rat){.num = whole, .den = 1};
}

/* These take any operands; the inline functions below call them. */
Rat rat_add_any(Workspace *w, Rat a, Rat b);
Rat rat_sub_any(Workspace *w, Rat a, Rat b);
Rat rat_mul_any(Workspace *w, Rat a, Rat b);
int rat_compare_any(Rat a, Rat b);

static inline bool rat_both_whole(Rat a, Rat b) {
    return __builtin_expect(a.den == 1 && b.den == 1, true);
}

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

/* -1, 0 or 1. */
static inline int rat_compare(Rat a, Rat b) {
    return rat_both_whole(a, b) ? COMPARE(a.num, b.num) : rat_compare_any(a, b);
}

static inline bool rat_less(Rat a, Rat b) {
    return rat_both_whole(a, b) ? a.num < b.num : rat_compare_any(a, b) < 0;
}

static inline bool rat_equal(Rat a, Rat b) {
    return a.den == b.den && (a.den ? a.num == b.num : rat_compare_any(a, b) == 0);
}

static inline int rat_sign(Rat a) {
    return a.den ? COMPARE(a.num, 0) : mpq_sgn(a.big);
}

static inline Rat rat_min(Rat a, Rat b) {
    return rat_less(b, a) ? b : a;
}

static inline Rat rat_max(Rat a, Rat b) {
    return rat_less(a, b) ? b : a;
}

Rat rat_floor(Workspace *w, Rat a);
Rat rat_ceil(Workspace *w, Rat a);

/* In [0, modulus), for a positive modulus. */
Rat rat_mod(Workspace *w, Rat a, Rat modulus);

/* For a whole number that is not negative: its value, or UNLIMITED past 64 bits; its digits. */
static inline int64_t rat_capped(Rat whole) {
    return whole.den ? whole.num : UNLIMITED;
}

const char *rat_digits(Rat whole, Arena *arena);

/* For drawing only. */
double rat_approximate(Rat a);
