/* number.h: the language's numbers: rationals of a limited size, with their costs and their text.
 */
#pragma once

#include "base/rational.h"

/* `op` is one of + - * /, and a divisor is not 0. A big result lives in `arena`. Returns false if
 * it has more than MAX_NUMBER_BITS above or below the line. */
bool number_apply(Arena *arena, char op, Rat a, Rat b, Rat *result);

/* digits * 10^exponent, for a string of decimal digits. Fails as number_apply does. */
bool number_from_digits(Arena *arena, const char *digits, int64_t exponent, Rat *result);

Rat number_floor(Arena *arena, Rat number);

/* Roughly what an operation on it takes in time and memory; 0 for a small whole number. */
int64_t number_cost(Rat number);

/* The same on every platform. */
uint64_t number_hash(Rat number);

/* For messages: a decimal, with "..." where digits are cut off. */
const char *number_show(Arena *arena, Rat number);
