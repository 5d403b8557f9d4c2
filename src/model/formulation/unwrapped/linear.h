/* linear.h: rows over any weighted sum of times and counts, where times.h has only differences. */
#pragma once

#include "model/formulation/unwrapped/times.h"

/* A variable, and the nanoseconds that 1 of it stands for; or 1 for a count. */
typedef struct {
    VarId var;
    int64_t unit;
} Amount;

typedef struct {
    Wide weight;
    VarId var;
} WideTerm;

/* A zeroed one is 0. */
typedef struct {
    VEC(WideTerm) terms;
    Wide constant;
} Linear;

void linear_add(Linear *sum, Wide weight, Amount amount);
void linear_add_time(const Rules *rules, Linear *sum, Wide weight, Time time);

/* These two free the sum. Times in it become integers, unless it is a difference of two. If its
 * numbers are too large for a model, they refuse the model with an error at `span`. */

/* Under the guards, the sum is at most, at least or exactly 0. */
void linear_require(const Rules *rules, const char *name, Guards guards, Linear *sum, Sense sense,
                    Span span);
void linear_minimize(const Rules *rules, Linear *sum, Span span);

/* Binaries of which one must be set. A zeroed one has none. */
typedef VEC(VarId) Choices;

/* A new one of them, to guard its own rows. */
Literal choices_add(const Rules *rules, Choices *choices, const char *name);

/* Under the guards, one of them is set. It frees them. */
void choices_require(const Rules *rules, const char *name, Guards guards, Choices *choices);
