/* rebuild.h: the search for a plan with ties. It places the units one group after another, and then
 * again and again takes a few out and puts them back, keeping each result that is no worse. */
#pragma once

#include "schedule/ties/placer.h"

typedef struct {
    Board *board;
    Placer *placer;
    bool *is_taken; /* by member; scratch, false between uses */
    IdVec members;
    IdVec units; /* of the move at hand */
    Wishes wishes;
    int64_t next_look; /* the work at which to look at the clock again */
    bool is_stopped;
} Rebuilder;

/* Borrows the board. */
Rebuilder rebuilder_new(Board *board, uint64_t seed);
void rebuilder_free(Rebuilder *rebuilder);

/* False once the time is up. */
bool rebuilder_may_go_on(Rebuilder *rebuilder);

/* Replaces `members` with about `most` that are tied to this one, the nearest first. */
void rebuilder_gather(Rebuilder *rebuilder, MemberId member, size_t most);

/* A random approach for units like this one. */
PlacingApproach rebuilder_draw_approach(Rebuilder *rebuilder, MemberId unit);

/* Holds the chains whose steps all have a place and meet the deadline. */
void rebuilder_hold_chains(Rebuilder *rebuilder);

/* Onto an empty board: as much of the answer as keeps all ties. */
void rebuilder_load(Rebuilder *rebuilder, const Answer *answer);

/* --- construct.c --- */

/* Places each pending unit that fits, and moves nothing. */
void rebuilder_construct(Rebuilder *rebuilder);

/* --- moves.c. Both stop after `patience` steps without a gain. --- */

/* Whether a chain, a task or a tied flow is pending. */
bool rebuilder_awaits_ties(Rebuilder *rebuilder);

/* Until no unit is pending, or only many flows that nothing ties. */
void rebuilder_admit(Rebuilder *rebuilder, int64_t patience);

/* With every unit held: lowers the objective until it meets `lower_bound`. */
void rebuilder_optimize(Rebuilder *rebuilder, int64_t patience, int64_t lower_bound);
