/* times.h: rows over differences of times. Callers count in nanoseconds, and the rows in units. */
#pragma once

#include "model/formulation/formulator.h"

/* A variable plus a constant that is on the tick; with `var` NONE, the constant alone. */
typedef struct {
    VarId var;
    Nanos offset;
} Time;

#define TIME_ZERO ((Time){NONE, 0})

static inline Time time_plus(Time time, Nanos more) {
    return (Time){time.var, time.offset + more};
}

/* Half-open, and repeated every `cycle`; with a cycle of 0 it comes once. */
typedef struct {
    Time start;
    Time end;
    Nanos shortest; /* no less than this lies between them */
    Nanos cycle;
} Hold;

/* Literals that must all hold for a rule to bind. */
typedef struct {
    const Literal *items;
    size_t count;
} Guards;

#define WHEN(...) ((Guards){(Literal[]){__VA_ARGS__}, COUNT_OF(((Literal[]){__VA_ARGS__}))})

/* Where rows go. In a trial they go to a model that is thrown away, and serve to find a unit that
 * divides every time in them. */
typedef struct {
    Formulator *formulator;
    Model *model;
    bool is_trial;
    bool as_clauses; /* for an SMT solver */
} Rules;

/* For a time on the tick that a rule depends on. */
int64_t rules_units(const Rules *rules, Nanos time);

/* A new variable with at least this range. MIP solvers may take it for continuous. */
Time rules_time(const Rules *rules, const char *name, Interval range);

/* Lowers the upper bound of such a variable to the last unit that is not after `most`. */
void rules_cap(const Rules *rules, Time time, Nanos most);

/* These add to the open row. */
void rules_guard(const Rules *rules, Guards guards);
void rules_difference(const Rules *rules, Time plus, Time minus); /* without their offsets */

/* Adds a binary that may be NONE, which stands for 1. Returns the constant part of the term. */
int64_t rules_count(const Rules *rules, int64_t coefficient, VarId binary);

void rules_forbid(const Rules *rules, const char *name, Guards guards);

/* Under the guards, `plus` - `minus` is at most, at least or exactly `bound`. Only AT_MOST takes a
 * bound off the tick. A row that cannot fail is left out. */
void rules_require(const Rules *rules, const char *name, Guards guards, Time plus, Time minus,
                   Sense sense, Nanos bound);

/* The families of the quotient and of its two rows, and what completes their names. */
typedef struct {
    const char *quotient;
    const char *after;
    const char *before;
    const char *const *parts;
} ApartNames;

enum { MOST_CLAUSES = 256, TERMS_PER_PAIR = 10 };

/* Under the guards, the holds never overlap. For SMT solvers there is a clause for each way in
 * which they might, unless that takes more than MOST_CLAUSES. Not for trials. */
void rules_keep_apart(const Rules *rules, ApartNames names, Guards guards, const Hold *one,
                      const Hold *two);
