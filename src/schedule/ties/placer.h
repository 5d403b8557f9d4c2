/* placer.h: finds places for the activities of some units, so that all their ties hold.
 *
 * Every tie is kept in the same way. The activities are placed in order, each at its first free
 * time after those that it follows. A tie that then turns out broken pushes one activity later, or
 * onto another route, and the placing goes on again from there. As times only rise, this finds the
 * earliest solution for its order and routes. */
#pragma once

#include "schedule/ties/board.h"
#include "schedule/timetable/detour.h"
#include "schedule/timetable/sweep.h"
#include "schedule/timetable/waits.h"

/* A unit to be held; a chain, within `most_latency`. */
typedef struct {
    MemberId unit;
    Nanos most_latency;
} Wish;

typedef VEC(Wish) Wishes;

typedef struct {
    Nanos offset;     /* nothing starts before it; times go round the cycle */
    uint32_t routes;  /* candidates tried for each flow; with more than 1, frames may also wait */
    bool shuffles;    /* the order is drawn at random */
    bool scatters;    /* so are some earliest times and routes */
    bool evicts;      /* other units give way */
    bool leaves_gaps; /* steps are not moved up to those that follow them */
} PlacingApproach;

/* Returns false if the flow may take any phase; else fills `phases` with sorted ranges. */
typedef bool PhaseLimit(void *context, FlowId flow, const Route *route, Intervals *phases);

/* What one try asks of an activity that it places. Times are not wrapped. */
typedef struct {
    MemberId activity;
    Nanos from;
    Nanos time;        /* once it is placed */
    size_t mark;       /* of the journal, before that */
    Nanos last_excess; /* for which a chain last pushed it */
    uint32_t stalls;   /* such pushes in a row that gained nothing */
    /* Of a flow. */
    uint32_t first_rank;
    Nanos most_latency;
    const Route *route; /* the only one to be tried, or NULL */
} Slot;

typedef struct {
    FlowId flow;
    Site site;
    bool is_wanted; /* else barred */
} SiteWish;

typedef struct {
    Board *board;
    const Problem *problem;
    Rng rng;
    WaitPlanner *waits;
    Detour *detour;
    Sweep *sweep;
    PhaseLimit *limit_phases; /* may be NULL */
    void *limit_context;

    /* Of the try at hand. */
    PlacingApproach approach;
    VEC(Slot) slots; /* in the order of placing */
    VEC(SiteWish) sites;
    uint32_t *slot_of;   /* by activity, or NONE */
    Nanos *most_latency; /* by member: of a chain that is wished for, else NOT_WISHED */
    int64_t *weights;    /* by flow: the price of evicting it */
    bool *task_yields;   /* by task */
    IdVec rivals;        /* scratch */
    Intervals permitted;
} Placer;

#define NOT_WISHED INT64_C(-1)

/* Borrows the board. */
Placer *placer_new(Board *board, uint64_t seed);
void placer_free(Placer *placer);

/* Holds all these units, none of which is held, or changes nothing and returns false. Those of
 * their activities that have a place keep it. */
bool placer_try(Placer *placer, const Wish *wishes, size_t count, PlacingApproach approach);

static inline uint64_t placer_draw(Placer *placer, uint64_t bound) {
    return rng_below(&placer->rng, bound);
}

/* NULL unless the try at hand places the activity. */
static inline Slot *placer_slot(const Placer *placer, MemberId activity) {
    uint32_t at = placer->slot_of[activity];
    return at == NONE ? NULL : &placer->slots.items[at];
}

/* --- order.c --- */

/* Fills `slots` with the wishes' activities that have no place, each after those it must follow. */
void placer_order(Placer *placer, const Wish *wishes, size_t count);

/* --- find.c --- */

typedef struct {
    Nanos time;
    Placement placement;
} Spot;

/* The slot's first place from `from` on, within one cycle. */
bool placer_find(Placer *placer, const Slot *slot, Nanos from, Spot *spot);

/* The first free place at a time in `times`; for a flow, on that route as it is. */
bool placer_find_rigidly(Placer *placer, MemberId activity, const Route *route, Interval times,
                         Spot *spot);

/* Places the activity there, and releases the units in its way. False if one of them must stay. */
bool placer_take(Placer *placer, MemberId activity, Placement placement);

/* --- mend.c --- */

/* For a slot that was just placed. True if its ties hold. If not, `pushed` gets a slot that now
 * asks for something else, or NULL if that would not help. */
bool placer_check(Placer *placer, const Slot *slot, Slot **pushed);
