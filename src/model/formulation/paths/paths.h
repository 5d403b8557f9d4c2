/* paths.h: what the path-selection models share. */
#pragma once

#include "model/formulation/formulator.h"

/* Sets the flow's routes. */
void paths_take_candidates(Formulator *formulator, FlowId flow);

/* Takes them, and gives the flow a Use with passages for each of their links. */
void paths_survey(Formulator *formulator, FlowId flow);

/* Hops on all candidate paths of the flows surveyed. */
double paths_hop_count(const Formulator *formulator);

/* Adds a binary for each of the flow's routes, and a line to the heading. */
void paths_add_route_vars(Formulator *formulator, FlowId flow);

/* Adds those of all flows, their choice, and total_latency. `as_clauses` keeps to difference logic.
 */
void paths_add_choice(Formulator *formulator, bool as_clauses);

/* Gives the use a binary that is the sum of those of its paths. */
void paths_add_used(Formulator *formulator, Use *use);

static inline VarId route_var(const Formulator *formulator, FlowId flow, int64_t rank) {
    return formulator->flows[flow].first_route + (VarId)rank;
}

/* "family_flow__rank" */
const char *route_name(Formulator *formulator, const char *family, FlowId flow, int64_t rank);

/* The index of the 1 among values that are otherwise 0; NONE if they are not like that. */
uint32_t sole_set_binary(const int64_t *values, uint32_t count);

/* The one route that the values choose for the flow, or NULL. */
const Route *paths_chosen(const FlowPart *part, const int64_t *values);

/* A placement whose hops live as long as `arena`. */
Placement paths_placement(const Route *route, Nanos phase, Arena *arena);

/* Sets the binaries of the flow's paths to this route. Returns its rank, or NONE. */
uint32_t paths_choose(const FlowPart *part, const Route *route, int64_t *values);

/* Whether the `count` copies of both routes have the same links, in whatever order. If so, `copies`
 * has the candidate's copy for each of the route's. */
bool paths_match_copies(const Route *route, const Route *candidate, uint32_t count,
                        uint32_t *copies);

/* --- The compact style, in its two forms --- */

/* Two flows on one link; `one` is the earlier flow. */
typedef struct {
    const Use *one;
    const Use *two;
    Nanos lead; /* two's offset less one's, modulo the gcd of their cycles */
} UsePair;

typedef VEC(UsePair) UsePairs;

/* Replaces `meetings` with those of the flow with later flows. Of meetings that would get the same
 * rows, as along a stretch that two flows travel together, it keeps one. */
void paths_find_meetings(const Formulator *formulator, FlowId flow, UsePairs *meetings);

/* Adds a phase for each flow, the choice of its path, and each Use's `used`. */
void paths_begin_compact(Formulator *formulator, bool as_clauses);

/* Adds the metric rows, with cells for list metrics. */
void paths_end_compact(Formulator *formulator);

/* For a finished model, unwrapped or not: see narrow.h. */
void paths_narrow(Formulator *formulator);

/* Coefficients that paths_begin_compact and paths_end_compact add. */
double paths_compact_estimate(const Formulator *formulator);

PlacementReader paths_compact_read;
PlacementWriter paths_compact_write;
