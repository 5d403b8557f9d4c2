/* queues.h: who holds the queues of one port, and when. A frame that waits has its queue to itself,
 * while frames that pass may share one. */
#pragma once

#include "net/problem.h"

typedef struct {
    Nanos start; /* from the start of any of the flow's cycles; once added, within the cycle */
    Nanos length;
    Nanos cycle;
    FlowId flow;
    uint32_t hop;      /* its index in the flow's route */
    Priority priority; /* set by queues_add */
} QueueHold;

/* Of all priorities, in order of cycle, and then of start. */
typedef VEC(QueueHold) QueueHolds;

/* Zeroed queues are empty. The arrays of two are by whether the frame waits. */
typedef struct {
    PrioritySet used; /* by any frame */
    PrioritySet waited_in;
    QueueHolds holds[2];
    Nanos longest[2]; /* no hold is longer */
    uint32_t counts[PRIORITY_COUNT][2];
} Queues;

void queues_add(Queues *queues, Priority priority, bool waits, QueueHold hold);
void queues_remove(Queues *queues, Priority priority, bool waits, FlowId flow, uint32_t hop);
void queues_free(Queues *queues);

/* Whether the queue has any hold that a frame must keep clear of. */
static inline bool queues_matter(const Queues *queues, Priority priority, bool waits) {
    return priority_in(waits ? queues->used : queues->waited_in, priority);
}

/* A hold that is looking for a place. */
typedef struct {
    Priority priority;
    bool waits;
    Nanos length;
    Nanos cycle;
} QueueRequest;

/* Narrows `starts` to its first run, in steps of `tick`, at which the request may hold the queue.
 * False if there is none, or the search gives up. Adds the holds looked at to `work`. */
bool queues_narrow(const Queues *queues, QueueRequest request, Nanos tick, Interval *starts,
                   int64_t *work);

/* For each priority, whatever the request's own: the least by which a hold from `start` must begin
 * later, to leave behind all that it meets now. 0 if it meets nothing. Holds with a cycle above
 * `longest_cycle` do not count. */
void queues_overlaps(const Queues *queues, QueueRequest request, Nanos start, Nanos longest_cycle,
                     Nanos overlaps[PRIORITY_COUNT], int64_t *work);

/* Appends the flows that such a hold meets. */
void queues_blockers(const Queues *queues, QueueRequest request, Nanos start, IdVec *blockers);
