/* warnings.h: what a valid plan will run into once it is exported. */
#pragma once

#include "plan/gates/longest.h"

/* Returns the longest list that it has seen. */
LongestList plan_warn(const Problem *problem, const Plan *plan, Diag *diag);

/* Adds to the last message why a version 1 list may not be shortened, and the cure. */
void gates_help_with_early_frames(Diag *diag);

/* The ports on which no gap holds a full frame of other traffic. Zeroed, there are none. */
typedef struct {
    size_t count;
    LinkId first;
    Nanos longest_gap; /* of that one */
} ShortGaps;

void short_gaps_note(ShortGaps *found, const Problem *problem, const GateList *list);
void short_gaps_warn(const ShortGaps *found, const Problem *problem, Diag *diag);
