/* site.h: the network during an update, as both engines see it: a board, the rules on who may move
 * where, and a journal by which a failed attempt is taken back. */
#pragma once

#include "engine/engine.h"
#include "engine/search/detour.h"
#include "plan/transition.h"

typedef struct {
    FlowId flow;
    Placement before;
} Change;

typedef struct {
    const Job *job;
    const Transition *transition;
    Board *board;
    Detour *detour;        /* NULL to keep to the candidate routes */
    int64_t detour_credit; /* probes that may still go into detours that come to nothing */
    bool serves_displaced; /* else the other requests; only those being served may be pushed */
    VEC(Change) journal;
    Intervals moves; /* scratch */
    Intervals runs;
} Site;

static inline Role site_role(const Site *site, FlowId flow) {
    return site->transition->flows[flow].role;
}

static inline bool site_holds(const Site *site, FlowId flow) {
    return is_placed(&site->board->placements[flow]);
}

/* Whether the flow is a request of the kind being served. */
bool site_serves(const Site *site, FlowId flow);

/* Whether the flow is active and on the board, at its home or elsewhere. */
bool site_is_home(const Site *site, FlowId flow);
bool site_is_moved(const Site *site, FlowId flow);

/* As on the board, but noted in the journal. The hops must live as long as the job's arena. */
void site_place(Site *site, FlowId flow, Placement placement);
void site_lift(Site *site, FlowId flow);

/* Takes back all changes since the last site_commit. */
void site_undo(Site *site);
void site_commit(Site *site);

/* The active flows that those changes have taken from their homes. */
uint32_t site_count_new_moves(const Site *site);

/* Replaces `phases` with those that the flow may ever take on the route: for an active flow its
 * permitted moves, for a request the whole cycle. */
void site_permitted_phases(const Site *site, FlowId flow, const Route *route, Intervals *phases);

/* Those of them that are free now. It is a PhaseSource for a Site. */
void site_free_phases(void *site, FlowId flow, const Route *route, Intervals *phases);

/* Renews the credit for detours; each step of an update does so. Once an overloaded network has
 * used it up, flows keep to their candidate routes. */
void site_allow_detours(Site *site);

/* Places a flow where nothing is in its way, if there is such a place. A flow that ran before goes
 * home if it can, and else shifts as little as its route allows. */
bool site_settle(Site *site, FlowId flow);

/* As site_settle, but only where a flow that ran before needs no pause and keeps to its limits. */
bool site_settle_seamlessly(Site *site, FlowId flow);
