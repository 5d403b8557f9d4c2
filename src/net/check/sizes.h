/* sizes.h: one warning for all the flows whose `size` Ethernet cannot send. */
#pragma once

#include "base/diag.h"
#include "net/problem.h"

/* Zeroed at first. */
typedef struct {
    const Flow *first;
    size_t count;
} OddSizes;

void odd_sizes_note(OddSizes *odd, const Problem *problem, const Flow *flow);
void odd_sizes_warn(const OddSizes *odd, const Problem *problem, Diag *diag);

/* Both, for every flow of the spec. */
void check_sizes(const Problem *problem, Diag *diag);
