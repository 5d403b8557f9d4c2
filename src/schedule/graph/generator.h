/* generator.h: deals out the configurations of one flow, each exactly once.
 *
 * The candidate routes take turns. On a route, the first pass visits phases one stride apart, in a
 * scattered order, and later passes fill in between. So a few configurations already cover the
 * whole cycle, and their number has nothing to do with the tick. */
#pragma once

#include "schedule/engine.h"

/* Replaces `phases` with sorted, disjoint ranges that start on the tick. */
typedef void PhaseSource(void *context, FlowId flow, const Route *route, Intervals *phases);

/* Where configurations come from. All is borrowed. */
typedef struct {
    const Job *job; /* gives the routes, how many of them, and the seed */
    PhaseSource *phases;
    void *context;
} Space;

typedef struct {
    const Route *route;
    Nanos phase;
} Configuration;

typedef struct Track Track;

/* A generator starts zeroed, but for `flow` and `stride`. */
typedef struct {
    FlowId flow;
    Nanos stride; /* a positive multiple of the tick */
    uint32_t next_rank;
    size_t turn;
    VEC(Track *) tracks; /* the routes opened so far that have phases left */
} Generator;

/* False once none is left. Each route's phases are asked for once, and kept in `arena`. */
bool generator_next(Generator *generator, const Space *space, Arena *arena, Configuration *next);

void generator_free(Generator *generator);
