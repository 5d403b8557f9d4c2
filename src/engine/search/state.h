/* state.h: one run of the search: its timetable, the best plan so far, and when to stop.
 * All changes to the timetable go through here, so that they can be undone. */
#pragma once

#include "engine/engine.h"
#include "engine/search/detour.h"
#include "engine/search/sweep.h"

/* What a flow weighs at first, and gains each time that it has to evict others. */
enum { BASE_WEIGHT = 64 };

/* Shared by the runs of a portfolio. */
typedef struct {
    _Atomic int64_t finish; /* the least work after which a run had nothing left to do */
} Race;

typedef struct {
    FlowId flow;
    Placement before;
} Change;

typedef struct {
    const Job *job;
    const Problem *problem;
    Race *race;
    uint32_t thread_index; /* which run of the portfolio; 0 is on the caller's thread */
    Router *router;
    Timetable *timetable;
    Sweep *sweep;
    Detour *detour;
    Rng rng;

    IdVec waiting;        /* flows that have a route but are not placed */
    uint32_t *wait_index; /* by flow: its place in `waiting` */
    int64_t *weights;     /* by flow: the price of evicting it */
    IdVec blockers;

    bool journaling;
    VEC(Change) journal;
    Arena detour_hops;
    size_t live_hop_bytes;

    Placement *best;
    uint32_t best_count;
    int64_t best_objective; /* UNLIMITED until every flow is placed */
    IdVec changed;          /* flows whose place may differ from `best` */
    bool *is_changed;

    int64_t patience;
    int64_t idle_steps; /* since the best plan last improved */
    int64_t next_look;  /* the work at which to look at the clock again */
    bool stopped;
} Search;

/* Borrows its arguments. */
Search *search_new(const Job *job, Router *router, Race *race, uint32_t thread_index,
                   int64_t patience);
void search_free(Search *search);

/* The route's hops must outlive the search, or come from search_keep_route. */
void search_place(Search *search, FlowId flow, Placement placement);
void search_lift(Search *search, FlowId flow);

/* Copies a passing route. Only copies on the timetable or in `best` survive search_step. */
Route search_keep_route(Search *search, Route route);

/* Changes after search_begin are kept by search_commit, or taken back by search_undo. */
void search_begin(Search *search);
void search_commit(Search *search);
void search_undo(Search *search);

/* Keeps the timetable if it beats the best plan: more flows, or all flows and a lower `objective`.
 */
void search_record(Search *search, int64_t objective);

void search_reset_weights(Search *search);
void search_clear(Search *search);
void search_return_to_best(Search *search);

/* Counts a step. False once time or patience has run out, or another run has won. */
bool search_step(Search *search);

static inline uint32_t search_pick(Search *search, size_t count) {
    return (uint32_t)rng_below(&search->rng, count);
}

#define ALL_PHASES ((Interval){0, MAX_TIME})
