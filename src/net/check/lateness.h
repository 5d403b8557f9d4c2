/* lateness.h: how late some task on one machine must be, even if tasks could be interrupted.
 *
 * Always working on the one that is due first is then best (Jackson's rule). Its worst lateness
 * comes with a proof: an interval that cannot hold the tasks that lie within it. */
#pragma once

#include "base/vec.h"
#include "net/element.h"

typedef struct {
    Interval within;
    Nanos length;
    uint32_t owner; /* the caller's */
} Task;

typedef VEC(Task) Tasks;

typedef struct {
    Nanos lateness;    /* -UNLIMITED without tasks */
    Interval interval; /* the tasks within it need `lateness` longer than it lasts */
} Lateness;

/* Sorts the tasks. */
Lateness lateness_of(Tasks *tasks);

static inline bool task_lies_within(const Task *task, Interval interval) {
    return task->within.start >= interval.start && task->within.end <= interval.end;
}
