/* hop_walk.h: chooses, for one frame or train on given links, where it waits, when each copy is
 * sent, and its priority. */
#pragma once

#include "schedule/timetable/limits.h"

typedef struct HopWalk HopWalk;

/* Borrows the timetable. */
HopWalk *hop_walk_new(Timetable *timetable);
void hop_walk_free(HopWalk *walk);

typedef struct {
    Interval phases;
    Nanos most_wait; /* max_wait holds too */
    /* If not 0, the least of this times the waiting, plus the time of delivery, is sought. */
    int64_t wait_cost;
    /* By link, or NULL: where the frame is to wait if that makes its gate open for less long. */
    const bool *crowded;
    bool ignores_slower;    /* flows with a longer cycle may be in the way, and are to be evicted */
    PrioritySet priorities; /* to choose from; 0 for all of the flow's */
} WaitGoal;

/* What a flow's earlier frames leave to the next on one hop. */
typedef struct {
    Nanos start;
    Nanos queue[2]; /* the earliest start of its queue hold, by whether it waits */
} HopFloor;

/* One instance of a flow that has several. Times count from the start of the period. */
typedef struct {
    const Flow *flow;       /* its frames and bounds, as a flow whose cycle is the period */
    const HopFloor *floors; /* by hop */
    const Nanos *repeats;   /* the same windows must be free so much later, too; the first is 0 */
    uint32_t repeat_count;
    PrioritySet priorities; /* that it may take; after a success, those that serve */
} Instance;

/* As waits_find, on a tree. `instance` is NULL for a flow that has only one; otherwise limits.h is
 * not asked. */
bool hop_walk_find(HopWalk *walk, FlowId flow, Instance *instance, const Route *route,
                   WaitGoal goal, Placement *placement);
