/* number.h: exact rationals. Those that fit 64 bits, nearly all, never touch GMP or the heap. */
#pragma once

#include "base/arena.h"
#include "base/arith.h"

typedef struct BigNumber BigNumber;

/* In lowest terms, and big only if it has to be, so that each value has one form. */
typedef struct {
    union {
        int64_t numerator; /* never INT64_MIN */
        const BigNumber *big;
    };
    int64_t denominator; /* positive; 0 marks a big number */
} Number;

static inline Number number_whole(int64_t value) {
    return (Number){.numerator = value, .denominator = 1};
}

static inline bool number_is_big(Number number) {
    return number.denominator == 0;
}

/* For a positive denominator. */
Number number_ratio(int64_t numerator, int64_t denominator);

/* `op` is one of + - * /, and a divisor is not 0. A big result lives in `arena`. Returns false if
 * it has more than MAX_NUMBER_BITS above or below the line. */
bool number_apply(Arena *arena, char op, Number a, Number b, Number *result);

/* digits * 10^exponent, for a string of decimal digits. Fails as number_apply does. */
bool number_from_digits(Arena *arena, const char *digits, int64_t exponent, Number *result);

Number number_floor(Arena *arena, Number number);
bool number_is_whole(Number number);
int number_compare(Number a, Number b);

static inline int number_sign(Number number) {
    return number_compare(number, number_whole(0));
}

/* Roughly what an operation on it takes in time and memory; 0 for a small whole number. */
int64_t number_cost(Number number);

/* The same on every platform. */
uint64_t number_hash(Number number);

/* For messages: a decimal, with "..." where digits are cut off. */
const char *number_show(Arena *arena, Number number);
