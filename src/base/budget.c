#include "base/budget.h"

#include <time.h>

Nanos clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * NANOS_PER_SECOND + now.tv_nsec;
}

bool budget_interrupted(const Budget *budget) {
    return budget->interrupted && atomic_load(budget->interrupted);
}

Nanos budget_left(const Budget *budget) {
    return budget_interrupted(budget) ? 0 : max64(0, budget->deadline - clock_now());
}

bool budget_spent(const Budget *budget) {
    return budget_left(budget) == 0;
}

Budget budget_slice(const Budget *parent, Nanos duration) {
    return (Budget){min64(parent->deadline, capped_add(clock_now(), duration)),
                    parent->interrupted};
}
