/* replan.h: the network during an update, as both engines see it: a timetable, the rules on who may
 * move where, and a journal by which a failed attempt is taken back. */
#pragma once

#include "schedule/engine.h"
#include "schedule/timetable/detour.h"
#include "schedule/timetable/waits.h"
#include "transition/transition.h"

typedef struct {
    const Job *job;
    const Transition *transition;
    Timetable *timetable;
    WaitPlanner *waits;
    Detour *detour;        /* NULL to keep to the candidate routes */
    int64_t detour_credit; /* probes that may still go into detours that come to nothing */
    const bool *is_tied;   /* by flow: only update_ties places or moves it */
    bool serves_displaced; /* else the other requests; only those being served may be pushed */
    VEC(JournalEntry) journal;
    Intervals moves; /* scratch */
    Intervals runs;
} Replan;

static inline Role replan_role(const Replan *replan, FlowId flow) {
    return replan->transition->flows[flow].role;
}

static inline bool replan_holds(const Replan *replan, FlowId flow) {
    return is_placed(&replan->timetable->placements[flow]);
}

/* Whether the flow is a request of the kind being served. */
bool replan_serves(const Replan *replan, FlowId flow);

/* Whether the flow is active and on the timetable, at its home or elsewhere. */
bool replan_is_home(const Replan *replan, FlowId flow);
bool replan_is_moved(const Replan *replan, FlowId flow);

/* As on the timetable, but noted in the journal. The hops must live as long as the job's arena. */
void replan_place(Replan *replan, FlowId flow, Placement placement);
void replan_lift(Replan *replan, FlowId flow);

/* Takes back all changes since the last replan_commit. */
void replan_undo(Replan *replan);
void replan_commit(Replan *replan);

/* Commits them if they are wanted and every gate list still fits, and else takes them back. Returns
 * whether they stand. */
bool replan_conclude(Replan *replan, bool is_wanted);

/* The active flows that those changes have taken from their homes. */
uint32_t replan_count_new_moves(const Replan *replan);

/* Replaces `phases` with those that the flow may ever take on the route: for an active flow its
 * permitted moves, for a request the whole cycle. */
void replan_permitted_phases(const Replan *replan, FlowId flow, const Route *route,
                             Intervals *phases);

/* Those of them that are free now. It is a PhaseSource for a Replan. */
void replan_free_phases(void *replan, FlowId flow, const Route *route, Intervals *phases);

/* Renews the credit for detours; each step of an update does so. Once an overloaded network has
 * used it up, flows keep to their candidate routes. */
void replan_allow_detours(Replan *replan);

/* Places a flow where nothing is in its way, if there is such a place, and with waits only if it
 * must. A flow that ran before goes
 * home if it can, and else shifts as little as its route allows. */
bool replan_settle(Replan *replan, FlowId flow);

/* As replan_settle, but only where a flow that ran before needs no pause and keeps to its limits.
 */
bool replan_settle_seamlessly(Replan *replan, FlowId flow);
