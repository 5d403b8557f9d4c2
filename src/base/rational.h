/* rational.h: exact rationals as plain values, for the language and for network calculus.
 *
 * A number whose terms fit 64 bits, as nearly all do, is held in place. Any other is a GMP rational
 * in an arena. Each user puts its own limit on how large those may grow. */
#pragma once

#include "base/arena.h"
#include "base/arith.h"

#include <gmp.h>

/* In lowest terms. */
typedef struct {
    union {
        int64_t num;
        mpq_srcptr big; /* for reading only */
    };
    int64_t den; /* positive; 0 for `big` */
} Rat;

static inline Rat rat(int64_t whole) {
    return (Rat){.num = whole, .den = 1};
}

/* `den` is not 0, and neither is INT64_MIN. */
Rat rat_ratio(int64_t num, int64_t den);

static inline bool rat_is_big(Rat a) {
    return a.den == 0;
}

static inline bool rat_is_whole(Rat a) {
    return rat_is_big(a) ? mpz_cmp_ui(mpq_denref(a.big), 1) == 0 : a.den == 1;
}

static inline bool rat_both_whole(Rat a, Rat b) {
    return __builtin_expect(a.den == 1 && b.den == 1, true);
}

/* `op` is one of + - * /, and a divisor is not 0. False if the work does not fit 64 bits. */
static inline bool rat_apply_small(char op, Rat a, Rat b, Rat *result) {
    if (rat_is_big(a) || rat_is_big(b)) {
        return false;
    }
    Wide num = (Wide)a.num * (op == '*' ? b.num : b.den);
    Wide den = (Wide)a.den * (op == '/' ? b.num : b.den);
    if (op == '+' || op == '-') {
        num += (op == '+' ? (Wide)b.num : -(Wide)b.num) * a.den;
    }
    if (num < -INT64_MAX || num > INT64_MAX || den < -INT64_MAX || den > INT64_MAX) {
        return false;
    }
    *result = rat_ratio((int64_t)num, (int64_t)den);
    return true;
}

/* The same for any operands, and the floor of one, into a GMP rational of the caller's. */
void rat_apply_into(mpq_ptr result, char op, Rat a, Rat b);
void rat_floor_into(mpq_ptr result, Rat a);

/* The value of a GMP rational; held in place if it can be, and else as long as `arena`. */
Rat rat_keep(mpq_srcptr value, Arena *arena);

/* Room to show a small number to GMP without allocating. */
typedef struct {
    mpq_t value;
    mp_limb_t limbs[2];
} RatView;

mpq_srcptr rat_view(RatView *room, Rat a);

int rat_compare_any(Rat a, Rat b);

/* -1, 0 or 1. */
static inline int rat_compare(Rat a, Rat b) {
    return rat_both_whole(a, b) ? COMPARE(a.num, b.num) : rat_compare_any(a, b);
}

static inline bool rat_less(Rat a, Rat b) {
    return rat_both_whole(a, b) ? a.num < b.num : rat_compare_any(a, b) < 0;
}

static inline bool rat_equal(Rat a, Rat b) {
    return a.den && b.den ? a.num == b.num && a.den == b.den : rat_compare_any(a, b) == 0;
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

/* For a whole number that is not negative: its value, or UNLIMITED past 64 bits; its digits. */
static inline int64_t rat_capped(Rat whole) {
    return whole.den ? whole.num : UNLIMITED;
}

const char *rat_digits(Rat whole, Arena *arena);

/* For drawing only. */
double rat_approximate(Rat a);
