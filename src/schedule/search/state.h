/* state.h: one run of the search: its timetable, the best plan so far, and when to stop.
 * All changes to the timetable go through here, so that they can be undone. */
#pragma once

#include "schedule/engine.h"
#include "schedule/search/prices.h"
#include "schedule/search/roomy.h"
#include "schedule/timetable/detour.h"
#include "schedule/timetable/sweep.h"
#include "schedule/timetable/waits.h"

#include <math.h>

/* Shared by the runs of a portfolio. */
typedef struct {
    _Atomic int64_t finish; /* the least work after which a run had nothing left to do */
} Race;

typedef struct {
    const Job *job;
    const Problem *problem;
    Race *race;
    uint32_t thread_index; /* which run of the portfolio; 0 is on the caller's thread */
    uint32_t routed_count; /* the flows before this one; fewer than all only if time ran out */
    Router *router;
    Timetable *timetable;
    Sweep *sweep;
    Detour *detour;
    WaitPlanner *waits;
    RoomyRouter *roomy;
    Rng rng;

    IdVec pending;           /* flows that have a route but are not placed */
    uint32_t *pending_index; /* by flow: its place in `pending` */
    int64_t *weights;        /* by flow: the price of evicting it */
    bool *is_optional;       /* by flow */
    IdVec blockers;

    Interval cycles;       /* the shortest and the longest */
    bool allows_waits;     /* not at first, so that no frame waits in a network with room */
    bool allows_variation; /* the same for windows that differ from message to message */
    bool is_too_full;      /* proved, before this run */
    Prices prices;         /* zeroed until it seems that not all flows fit */
    double floor_price;    /* what is added to each of them */
    double top_price;      /* the highest of them, with that; 0 without prices */
    double cost;           /* of the placed flows at those prices */

    VEC(JournalEntry) journal;
    Arena detour_hops;
    size_t live_hop_bytes;

    Placement *best;
    int64_t best_utility;
    int64_t best_objective; /* UNLIMITED until every flow is placed */
    IdVec changed;          /* flows whose place may differ from `best` */
    bool *is_changed;

    int64_t patience;
    int64_t idle_steps;  /* since the best plan last improved */
    int64_t next_look;   /* the work at which to look at the clock again */
    uint32_t best_count; /* of flows in `best` */
    bool journaling;     /* between search_begin and its end */
    bool stopped;
} Search;

/* Borrows its arguments, and begins with the placements of `start`, which are valid. */
Search *search_new(const Job *job, const Answer *start, Router *router, Race *race,
                   uint32_t thread_index, int64_t patience);
void search_free(Search *search);

/* The route's hops must outlive the search, or come from search_keep_route. */
void search_place(Search *search, FlowId flow, Placement placement);
void search_lift(Search *search, FlowId flow);

/* An optional flow may be placed, but is not pending when it is not. */
void search_set_optional(Search *search, FlowId flow, bool is_optional);

/* False if a solver has found a tree for a flow for which the router has none. */
bool search_can_start_from(const Job *job, const Answer *answer);

/* A placement whose hops live as long as the job's arena. */
Placement search_export(const Job *job, FlowId flow, Placement placement);

/* Copies a passing route. Only copies on the timetable or in `best` survive search_step. */
Route search_keep_route(Search *search, Route route);

/* Changes after search_begin are kept by search_commit, or taken back by search_undo. */
void search_begin(Search *search);
void search_commit(Search *search);
void search_undo(Search *search);

/* Keeps the timetable if it beats the best plan: more utility, more flows, or all flows and a lower
 * `objective`. It keeps none with a gate list that does not fit. */
void search_record(Search *search, int64_t objective);

/* What the route's windows cost at the search's prices, as a utility. */
double search_route_cost(const Search *search, FlowId flow, const Route *route);

/* About the work that can be done in that share of the time limit. It is the same on every machine.
 */
int64_t search_work_in_limit(const Search *search, double share);

/* Works out the prices, unless that is done. */
void search_find_prices(Search *search);

void search_reset_weights(Search *search);
void search_clear(Search *search);
void search_return_to_best(Search *search);

/* Whether it is proved that not all flows fit, and that no plan has more utility than the best. */
static inline bool search_meets_bound(const Search *search) {
    return search->prices.links && (search->prices.is_short || search->is_too_full) &&
           search->best_utility >= search->prices.bound;
}

static inline bool search_is_done(const Search *search) {
    return search->pending.count == 0 || search->best_count == search->problem->flow_count ||
           search_meets_bound(search);
}

/* Whether frames can move up to one another, so that a single pass fills the links well. Otherwise
 * only evictions get them full. */
static inline bool search_packs_closely(const Search *search) {
    return search->allows_waits || search->allows_variation;
}

/* Counts a step. False once time or patience has run out, or another run has won. */
bool search_step(Search *search);

static inline uint32_t search_pick(Search *search, size_t count) {
    return (uint32_t)rng_below(&search->rng, count);
}

/* With a mean of 1, for annealing. */
static inline double search_draw_exponential(Search *search) {
    enum { STEPS = 1 << 20 };
    return -log((1 + search_pick(search, STEPS)) / (double)STEPS);
}
