/* subject.h: an element together with its gate's schedule, which for a port comes from a plan.
 * It is all that the analysis and the emitted script start from. */
#pragma once

#include "plan/gates/gates.h"

typedef struct {
    const Element *element;
    Schedule schedule;
    const char *port; /* "sw1 -> sw2"; NULL for an element with a schedule of its own */
} Subject;

/* `gates` is NULL without a plan. Reports and returns false for a port without a plan, or one whose
 * gate list cannot be built. The result lives as long as `arena`. */
bool subject_resolve(const Problem *problem, const Gates *gates, const Element *element,
                     Arena *arena, Diag *diag, Subject *subject);
