/* budget.h: when long work must stop. Safe to read from several threads. */
#pragma once

#include "base/arith.h"

#include <stdatomic.h>

typedef struct {
    Nanos deadline;                 /* on clock_now(); UNLIMITED for none */
    const atomic_bool *interrupted; /* set by Ctrl-C; may be NULL */
} Budget;

#define NO_TIME_LIMIT ((Budget){UNLIMITED, NULL})

/* Monotonic, from an arbitrary origin. */
Nanos clock_now(void);

bool budget_interrupted(const Budget *budget);
bool budget_spent(const Budget *budget);

/* Time left; 0 once spent. */
Nanos budget_left(const Budget *budget);

/* A budget that ends after `duration`, or with its parent if that is sooner. */
Budget budget_slice(const Budget *parent, Nanos duration);
