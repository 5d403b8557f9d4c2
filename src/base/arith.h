/* arith.h: 64-bit arithmetic on times. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef int64_t Nanos;
__extension__ typedef __int128 Wide;

#define NANOS_PER_SECOND INT64_C(1000000000)

/* A bound that is absent, and the result of a capped operation that overflows. */
#define UNLIMITED INT64_MAX

/* -1, 0 or 1, for comparison functions. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* For qsort. */
static inline int compare_int64(const void *a, const void *b) {
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* These return false on overflow. */
static inline bool checked_add(int64_t a, int64_t b, int64_t *sum) {
    return !__builtin_add_overflow(a, b, sum);
}

static inline bool checked_mul(int64_t a, int64_t b, int64_t *product) {
    return !__builtin_mul_overflow(a, b, product);
}

/* These take numbers that are not negative, and stick at UNLIMITED. */
static inline int64_t capped_add(int64_t a, int64_t b) {
    int64_t sum = 0;
    return checked_add(a, b, &sum) ? sum : UNLIMITED;
}

static inline int64_t capped_mul(int64_t a, int64_t b) {
    int64_t product = 0;
    return checked_mul(a, b, &product) ? product : UNLIMITED;
}

static inline int64_t min64(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* From here on the second argument is positive, and the first may be negative. */
static inline int64_t floor_mod(int64_t a, int64_t modulus) {
    int64_t rest = a % modulus;
    return rest < 0 ? rest + modulus : rest;
}

static inline int64_t floor_div(int64_t a, int64_t divisor) {
    return a / divisor - (a % divisor < 0);
}

static inline int64_t ceil_div(int64_t a, int64_t divisor) {
    return a / divisor + (a % divisor > 0);
}

static inline int64_t round_up(int64_t a, int64_t step) {
    return step == 1 ? a : ceil_div(a, step) * step;
}

/* For numbers that are not negative; gcd64(0, b) is b. */
static inline int64_t gcd64(int64_t a, int64_t b) {
    while (b != 0 && a != b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* For positive numbers; sticks at UNLIMITED. */
static inline int64_t capped_lcm(int64_t a, int64_t b) {
    return a == UNLIMITED || b == UNLIMITED ? UNLIMITED : capped_mul(a / gcd64(a, b), b);
}
