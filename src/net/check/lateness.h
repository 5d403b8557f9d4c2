/* lateness.h: how late some operation on one machine must be, even if operations could be
 * interrupted.
 *
 * Always working on the one that is due first is then best (Jackson's rule). Its worst lateness
 * comes with a proof: an interval that cannot hold the operations that lie within it. */
#pragma once

#include "base/vec.h"
#include "net/element.h"

typedef struct {
    Interval within;
    Nanos length;
    uint32_t owner; /* the caller's */
} Operation;

typedef VEC(Operation) Operations;

typedef struct {
    Nanos lateness;    /* -UNLIMITED without operations */
    Interval interval; /* the operations within it need `lateness` longer than it lasts */
} Lateness;

/* Sorts the operations. */
Lateness lateness_of(Operations *operations);

static inline bool operation_lies_within(const Operation *operation, Interval interval) {
    return operation->within.start >= interval.start && operation->within.end <= interval.end;
}
