/* exclusion.h: the compact styles' rule for two windows on a link, for SMT solvers. In place of a
 * quotient there is a clause for each interval that the difference of two times must avoid. */
#pragma once

#include "model/formulation/formulator.h"

/* Under both guards, `plus` - `minus` avoids first..last modulo `period`. In units. */
typedef struct {
    Literal guards[2];
    VarId plus;
    VarId minus; /* or NONE */
    int64_t first;
    int64_t last;
    int64_t period;
    const char *about; /* with `parts`, for model_numbered_name */
    const char *parts[4];
} Exclusion;

void add_exclusion(Model *model, const Exclusion *exclusion, const char *family);

/* One way for a flow to reach a link: under `guard`, its window starts at `time` plus `offset`. */
typedef struct {
    Literal guard;
    VarId time;
    Nanos offset;
} Approach;

/* Keeps the windows of two uses of one link apart. */
void exclude_overlap(Formulator *formulator, const Use *one, Approach way1, const Use *two,
                     Approach way2);

/* The coefficients that this takes for all flows and links, or some number past `max_terms`.
 * `approach_count` may be NULL if each use has one approach. */
double exclusion_estimate(const Formulator *formulator, uint32_t (*approach_count)(const Use *));
