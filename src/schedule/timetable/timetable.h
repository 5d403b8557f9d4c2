/* timetable.h: a plan under construction. It knows which flow holds which wire and queue, and
 * answers where another would fit. Its cost depends on the number of windows, not on the tick or
 * the hyper-cycle. Queries are about a flow that is not on the timetable.
 *
 * A placement's holds come again after its route_period, which is the cycle that they have here.
 * Holds decide the phases that are free. What else a link asks of its flows is in limits.h. */
#pragma once

#include "base/budget.h"
#include "base/rng.h"
#include "net/holds.h"
#include "net/metric.h"
#include "schedule/timetable/queues.h"
#include "schedule/timetable/timeline.h"

#define ALL_PHASES ((Interval){0, MAX_TIME})

/* Where a port's free gap lies for now. It gives way to a flow if it can lie elsewhere. */
typedef struct {
    Nanos cycle;
    Nanos window; /* 0 if the port has none */
    Nanos start;
    bool is_lost; /* the windows leave it no such place; then the whole list decides */
} FreeGap;

typedef struct {
    const Problem *problem;
    Placement *placements; /* by flow; their hops are borrowed */
    uint32_t placed_count;
    int64_t hop_count;   /* of the placed flows */
    int64_t utility;     /* of the placed flows */
    Timeline *timelines; /* by link */
    Queues *queues;      /* by link; NULL unless frames may wait or a port is short of classes */
    FreeGap *gaps;       /* by link; NULL unless a port has one */
    IdVec thinned;       /* links with limited lists that lost a flow; see limits_find_unfit */
    bool *is_thinned;    /* by link; NULL where `queues` and `gaps` both are */
    MetricLoad *metric;  /* NULL unless a limit or the objective needs it */
    bool limits_metric;
    bool is_short_of_classes; /* some port has fewer than there are scheduled priorities */
    bool has_limits;          /* whether any rule of limits.h can be broken */
    bool defers_lists;        /* limits.h leaves gaps and gate lists to limits_list_fits */
    bool is_anonymous;     /* saves memory where no flow is lifted, and no port limits its list */
    Nanos latest_delivery; /* as a `due` of every flow still to be placed; at first UNLIMITED */
    const Budget *budget;  /* NULL unless list metrics or gate lists may outlast it */
    int64_t work;          /* probes so far: a clock that runs the same on every machine */
} Timetable;

/* An entry of a journal, by which placing and lifting can be taken back. */
typedef struct {
    FlowId flow;
    Placement before;
} JournalEntry;

/* Borrows both. `budget` may be NULL. */
Timetable *timetable_new(const Problem *problem, const Budget *budget);
void timetable_free(Timetable *timetable);

/* For loops that try a limit at many phases. With long lists each try takes milliseconds, which
 * `work` does not show; then this says whether the budget is spent. */
static inline bool timetable_is_overdue(const Timetable *timetable) {
    return timetable->budget && budget_spent(timetable->budget);
}

/* The placement must be free of conflicts, and keep the limits. */
void timetable_place(Timetable *timetable, FlowId flow, Placement placement);

/* Notes whose the windows are of a flow that was placed while the timetable was anonymous, if any.
 */
void timetable_list_windows(Timetable *timetable, FlowId flow);

/* Gives back the memory of the windows. Only the placements and the links' loads may be read after
 * that. */
void timetable_forget_windows(Timetable *timetable);

/* Takes a placed flow off the timetable, and returns where it was. */
Placement timetable_lift(Timetable *timetable, FlowId flow);

/* Whether the link's free gap, if any, has a place beside the placement's windows. */
bool timetable_has_gap_beside(Timetable *timetable, FlowId flow, const Placement *placement,
                              LinkId link);

/* The queue that the hop asks for; its start is `lead` after the hop's own. */
QueueRequest timetable_queue_request(const Timetable *timetable, FlowId flow, Nanos period,
                                     Priority priority, const Hop *hop, Nanos *lead);

/* The phases at which the flow may take the route, alone in the network. There are none on a bare
 * tree, if the flow needs instances. */
Interval timetable_phase_range(const Timetable *timetable, FlowId flow, const Route *route);

/* A window that is looking for a place. */
typedef struct {
    Nanos window;
    Nanos period;
    bool ignores_slower;   /* flows with a longer period do not count */
    bool ignores_schedule; /* nor does an installed one */
    Nanos past_gate;       /* holds_past_gate, for a link with an installed schedule */
    bool ignores_gap;      /* the free gap may move out of its way */
} WireRequest;

/* Narrows `starts` to its first run, in steps of the tick, at which the window meets no other on
 * the link, nor the free gap, and wraps only if it may. False if there is none. */
bool timetable_narrow_to_wire(Timetable *timetable, LinkId link, WireRequest request,
                              Interval *starts);

/* The same for the phases, and for the queue too. Only a hop that waits needs its parent. */
bool timetable_narrow_to_hop(Timetable *timetable, FlowId flow, Priority priority, const Hop *hop,
                             Interval *phases);

/* The same for a whole route, within timetable_phase_range. */
bool timetable_narrow_to_route(Timetable *timetable, FlowId flow, const Route *route,
                               Interval *phases);

/* The same, but as if no port had a free gap. */
bool timetable_narrow_past_gaps(Timetable *timetable, FlowId flow, const Route *route,
                                Interval *phases);

/* Whether no hold is in the placement's way, leaving free gaps aside. Installed schedules count
 * as in holds_keep_schedules. */
bool timetable_is_free(Timetable *timetable, FlowId flow, const Placement *placement);

/* Replaces `blockers` with the flows whose holds are in the placement's way, in rising order. */
void timetable_blockers(const Timetable *timetable, FlowId flow, const Placement *placement,
                        IdVec *blockers);
