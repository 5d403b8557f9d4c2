/* promises.h: what a plan promises each listener. */
#pragma once

#include "simulate/trial.h"

/* To one listener; UNLIMITED where there is none. */
typedef struct {
    Nanos latency; /* the plan's figure, or the proved bound of an unscheduled flow */
    Nanos jitter;
} Promise;

/* By flow and listener, as in an Outcome. They live as long as `arena`. */
const Promise **promises_of(const Trial *trial, Arena *arena);
