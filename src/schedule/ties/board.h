/* board.h: a plan with ties under construction: a timetable, the tasks' starts, and which chains
 * are held. All changes go through here, so that they can be counted and taken back.
 *
 * A unit is what is admitted or rejected whole: a chain, or an activity that is in no chain.
 * Between moves, each held chain meets its deadline and each constraint holds. The steps of a held
 * chain never move. */
#pragma once

#include "net/ties/critical_path.h"
#include "net/ties/index.h"
#include "net/ties/measure.h"
#include "schedule/engine.h"
#include "schedule/ties/agenda.h"
#include "schedule/timetable/timetable.h"

/* An entry of the journal. A task's start and a chain's latency stand in `before.phase`. */
typedef struct {
    MemberId member;
    bool was_in;
    Placement before;
} BoardChange;

typedef struct {
    int64_t utility;
    int64_t units; /* that are held */
    Wide cost;     /* a linear objective without its constant, or the total latency */
    double
        load; /* the shares of time that are taken of all links and nodes; only guides the search */
} BoardScore;

typedef struct {
    const Job *job;
    const Problem *problem;
    Timetable *timetable;
    Answer view; /* the timetable's placements, and the tasks' starts */
    Agenda agenda;
    TieIndex index;
    const CriticalPath *paths; /* by chain */

    /* By member. */
    uint32_t *missing;       /* of a chain or constraint: its activities that have no place */
    uint32_t *holders;       /* of an activity: the held chains that it is in */
    Nanos *latencies;        /* of a chain: its latency while it is held, else UNLIMITED */
    uint32_t *first_terms;   /* in the linear objective, where its terms stand together; or NONE */
    uint32_t *pending_index; /* of a unit that is pending; else NONE */
    bool *is_hopeless;       /* of a unit: it cannot be held even alone, and is never pending */
    bool *stays;             /* of an activity: it keeps its place when its chains are let go */

    IdVec pending; /* units */
    BoardScore score;
    VEC(BoardChange) journal;
    Arena arena;
    Arena hops; /* of routes that are not the router's */
    size_t live_hop_bytes;
} Board;

/* Borrows both. The flows on the timetable count as placed; no task is, and no chain is held. */
Board *board_new(const Job *job, Timetable *timetable);
void board_free(Board *board);

/* Whether an activity has a place, or a chain is held. */
bool board_has(const Board *board, MemberId member);

bool board_is_unit(const Board *board, MemberId member);

/* Whether it is anything but a flow that no chain, constraint or linear objective names. */
static inline bool board_is_tied(const Board *board, MemberId member) {
    return member >= board->problem->flow_count ||
           tie_neighbours(&board->index, member).count > 0 || board->first_terms[member] != NONE;
}

Cycle activity_cycle(const Problem *problem, MemberId activity);

/* The load that the unit takes at least, for each utility that it brings. */
double board_price(const Board *board, MemberId unit);

/* Of a task, only the phase is set. */
Placement board_placement(const Board *board, MemberId activity);

/* Nothing may be in the way. A flow's hops are the router's, or come from board_keep_route. */
void board_place(Board *board, MemberId activity, Placement placement);
void board_lift(Board *board, MemberId activity);
Route board_keep_route(Board *board, Route route);

/* For a chain whose steps are placed. Returns false, and does nothing, if it misses its deadline.
 */
bool board_hold(Board *board, MemberId chain);

/* Takes a unit out: an activity, or a chain with the steps that no other held chain needs. */
void board_release(Board *board, MemberId unit);

/* Releases every unit that the activity belongs to. */
void board_evict(Board *board, MemberId activity);

/* Takes back the changes since the journal had `mark` entries. */
void board_undo(Board *board, size_t mark);

/* Empties the journal. Routes from board_keep_route that are not placed are gone afterwards. */
void board_commit(Board *board);

/* Copies the placements and starts. Their hops live as long as the job's arena. */
void board_export(const Board *board, Answer *answer);

static inline int64_t board_work(const Board *board) {
    return board->timetable->work + board->agenda.work;
}
