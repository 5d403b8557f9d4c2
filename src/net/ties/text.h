/* text.h: constraints and linear objectives as a spec could write them. The text depends only on
 * their meaning, not on the order of declarations. */
#pragma once

#include "base/out.h"
#include "net/ties/ties.h"

/* "phase(a)", "uses(a, sw1, sw2)"; without the weight. */
void unknown_write(const Problem *problem, const LinearTerm *term, Out *out);

/* "phase(a) + 20us <= phase(b)". */
void condition_write(const Problem *problem, const Condition *condition, Out *out);

/* What follows `minimize`, for any objective but none. */
void objective_write(const Problem *problem, Out *out);
