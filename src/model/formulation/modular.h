/* modular.h: the compact styles' rule for two windows on a link. With g the gcd of their cycles,
 * they never overlap exactly when window1 <= (start2 - start1) mod g <= g - window2. */
#pragma once

#include "model/formulation/formulator.h"

/* A sum of variables and a constant, in units. Its owner frees `terms`. */
typedef struct {
    VEC(Term) terms;
    int64_t constant;
} TermSum;

/* Where both `guards` hold, `sum` modulo `period` lies from `least` to `most`. */
typedef struct {
    Literal guards[2];
    int64_t period;
    int64_t least;
    int64_t most;
} Residue;

/* Adds an integer, `quotient`, and rows named `above` and `below`. The strings are families, and
 * `parts` complete their names. */
typedef struct {
    const char *quotient;
    const char *above;
    const char *below;
} ResidueNames;

void require_residue(Model *model, const TermSum *sum, Residue residue, ResidueNames names,
                     const char *const *parts);

/* Keeps the windows of two uses of one link apart, given start2 - start1 as `distance`. */
void keep_apart(Formulator *formulator, const Use *one, const Use *two, const TermSum *distance);

/* The comment for those rows, and about how many coefficients they have beyond the distance's. */
extern const char keep_apart_topic[];
enum { TERMS_TO_KEEP_APART = 6 };
