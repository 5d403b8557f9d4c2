/* timeline.h: the windows reserved on one link.
 *
 * Windows are grouped by cycle. A flow with another cycle sees a group folded onto the gcd of the
 * two, as a sorted list of merged busy intervals. Folds are made on demand and kept up to date. */
#pragma once

#include "net/problem.h"
#include "schedule/tuning.h"

typedef struct {
    Nanos start; /* within the cycle */
    Nanos window;
    FlowId flow;  /* NONE for the shut time of an installed schedule */
    uint32_t hop; /* its index in the flow's route */
} Booking;

typedef struct {
    Nanos period;
    bool is_stale;   /* `busy` must be made again */
    uint32_t finger; /* where in `busy` the last search ended */
    Interval gap;    /* the free time that it found, if nothing has changed since; it may wrap */
    Intervals busy;  /* within [0, period] */
} FoldedTimeline;

typedef struct {
    Nanos cycle;
    bool is_shut_time; /* of an installed schedule; its bookings may start off the tick */
    VEC(Booking) bookings;
    FoldedTimeline own; /* onto the cycle itself; always up to date */
    VEC(FoldedTimeline) folds;
} Group;

/* A zeroed timeline is empty. */
typedef struct {
    VEC(Group) groups; /* none is empty */
    double load;       /* the share of time reserved; only guides the search */
    uint32_t window_count;
    Nanos latest_end; /* of the window booked last */
} Timeline;

void timeline_book(Timeline *timeline, Nanos cycle, Booking booking);

/* The two halves of timeline_book. Until it is listed, a window has no entry in `bookings`, which
 * saves memory; it cannot be cancelled, and nobody can tell whose it is. */
void timeline_block(Timeline *timeline, Nanos cycle, Booking booking);
void timeline_list(Timeline *timeline, Nanos cycle, Booking booking);

void timeline_cancel(Timeline *timeline, Nanos cycle, FlowId flow, uint32_t hop);
void timeline_free(Timeline *timeline);

/* Says that the timeline will soon be asked near the time of its last answer. */
void timeline_prefetch(const Timeline *timeline);

/* Narrows `starts`, which is not negative, to its first run at which a window of a flow with this
 * cycle is clear of the group. Half-open, with `tick` as the step. False if there is none. */
bool group_narrow(Group *group, Nanos cycle, Nanos window, Nanos tick, Interval *starts);

/* The search for a run of starts that several rules allow, which are asked in turn. */
typedef struct {
    Interval run;
    size_t agreed; /* the rules in a row that allow its start */
    int jumps;
} Agreement;

/* Takes in one rule's first run from the agreement's start on. */
static inline void agreement_add(Agreement *agreement, Interval allowed) {
    if (allowed.start == agreement->run.start) {
        agreement->run.end = min64(agreement->run.end, allowed.end);
        agreement->agreed++;
    } else {
        *agreement = (Agreement){allowed, 1, agreement->jumps + 1};
    }
}

/* As group_narrow, for all groups of a timeline. It may give up, as if there were none. */
bool timeline_narrow(Timeline *timeline, Nanos cycle, Nanos window, Nanos tick, Interval *starts);

/* The same for one window of `length` that starts at `start`. `period` is the gcd of the cycles. */
static inline bool window_narrow(Nanos start, Nanos length, Nanos period, Nanos window, Nanos tick,
                                 Interval *starts) {
    Nanos distance = floor_mod(starts->start - start, period);
    if (distance < length || distance > period - window) {
        starts->start += length - distance + (distance < length ? 0 : period);
        distance = length;
    }
    starts->end = min64(starts->end, starts->start + period - window - distance + tick);
    return starts->start < starts->end && length + window <= period;
}

/* How far past the start of `other` the last repeat of such a window ends that begins before
 * `other` is over. They overlap exactly if that is positive. */
static inline Nanos window_overlap(Nanos start, Nanos length, Nanos period, Interval other) {
    Nanos last = other.end - 1;
    return last - floor_mod(last - start, period) + length - other.start;
}
