/* timeline.h: the windows reserved on one link.
 *
 * Windows are grouped by cycle. A flow with another cycle sees a group folded onto the gcd of the
 * two, as a sorted list of merged busy intervals. Folds are made on demand and kept up to date. */
#pragma once

#include "net/problem.h"

typedef struct {
    Nanos start; /* within the cycle */
    Nanos window;
    FlowId flow;
} Booking;

typedef struct {
    Nanos period;
    size_t applied; /* bookings that `busy` holds */
    Intervals busy; /* within [0, period] */
} Fold;

typedef struct {
    Nanos cycle;
    VEC(Booking) bookings;
    Fold own; /* onto the cycle itself; always up to date */
    VEC(Fold) folds;
} Group;

/* A zeroed timeline is empty. */
typedef struct {
    VEC(Group) groups; /* none is empty */
    double load;       /* the share of time reserved; only guides the search */
    Nanos latest_end;  /* of the window booked last */
} Timeline;

void timeline_book(Timeline *timeline, Nanos cycle, Booking booking);
void timeline_cancel(Timeline *timeline, Nanos cycle, FlowId flow);
void timeline_free(Timeline *timeline);

/* Narrows `starts`, which is not negative, to its first run at which a window of a flow with this
 * cycle is clear of the group. Half-open, with `tick` as the step. False if there is none. */
bool group_narrow(Group *group, Nanos cycle, Nanos window, Nanos tick, Interval *starts);
