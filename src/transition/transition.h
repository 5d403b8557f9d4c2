/* transition.h: the rules of a switch from a running plan to a new one, for every planner.
 *
 * Time 0 is the activation. Frames of the old plan were sent in the cycles before it, those of the
 * new plan are sent from it on, and no two may meet, on a wire or in the queue of one that waits. A
 * request gets out of the way by starting some cycles late. An active flow may not pause, so some
 * of its moves are forbidden. */
#pragma once

#include "transition/in_flight.h"

typedef enum {
    ROLE_NEW,       /* a request: the old plan does not hold it */
    ROLE_CHANGED,   /* a request: it runs, but the spec now asks for something else */
    ROLE_DISPLACED, /* a request with first call: it runs, but the network changed or a listener
                       joins */
    ROLE_ACTIVE,    /* it runs, and can go on as it is */
} Role;

typedef struct {
    Role role;
    const PlanFlow *old; /* NULL for a new flow */
    /* The old links, waits, priority and phase, timed for today's network, if the flow alone could
     * take them; an active flow always can. Otherwise without hops. Branches to listeners that left
     * are cut off, and those to listeners that join are grafted on. */
    Placement home;
    const char *why;       /* a displaced flow's: what no longer holds */
    const Nanos *arrivals; /* with `old`: as plan_arrivals */
    bool gains_listeners;
} Standing;

typedef struct {
    const Problem *problem;
    const Plan *old;
    Standing *flows; /* one for each flow of the problem */
    InFlight in_flight;
} Transition;

/* Judges each flow by itself against an old plan that is sound. Lives as long as `arena`. */
Transition *transition_new(const Problem *problem, const Plan *old, Arena *arena);

/* Whether the placement is the flow's home, in links, times and priority. */
bool transition_is_home(const Transition *transition, FlowId flow, const Placement *placement);

/* The one definition of a permitted move. Replaces `phases` with the sorted, disjoint ranges of
 * phases at which a flow that ran before may take `route`, with its waits and priority, without a
 * pause: it is not pinned, it keeps to max_shift and max_affected, and it meets no old frame, its
 * own included. The ranges lie within the cycle and start on the tick. Staying at home is not a
 * move. */
void transition_moves(const Transition *transition, FlowId id, const Route *route,
                      Intervals *phases);

/* The least whole number of periods, as a time, after which the flow meets no old frame. */
Nanos transition_start_delay(const Transition *transition, FlowId flow, const Placement *placement);

/* How much later the frames of a flow that ran before now arrive (theorem 5.10), at the listener
 * where that is furthest from 0. */
Nanos transition_shift(const Transition *transition, FlowId flow, const Placement *placement);

/* Frames that a shift brings out of order or off their beat (theorem 5.11). */
int64_t frames_affected(Nanos shift, Nanos cycle);

/* The least common multiple of `period` and the plan's cycles; UNLIMITED past 64 bits. */
Nanos plan_common_period(const Plan *plan, Nanos period);

/* Writes start delays, shifts and the activation period into the plan of `answer`. Reports and
 * returns false if the two plans have no common cycle start within 64 bits. */
bool transition_annotate(const Transition *transition, const Answer *answer, Plan *plan,
                         Diag *diag);

/* From activation until all old frames and windows are over and every flow of `plan` sends. */
Nanos transition_length(const Transition *transition, const Plan *plan);
