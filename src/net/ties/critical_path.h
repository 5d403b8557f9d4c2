/* critical_path.h: the least latency of each chain, with nothing else in the network. */
#pragma once

#include "net/route/router.h"
#include "net/ties/ties.h"

typedef struct {
    /* No plan gives the chain less. UNLIMITED if one of its flows has no route. */
    Nanos floor;
    const Nanos *lengths; /* by precedence: the least that its `before` lasts */
    const Nanos *heads;   /* by step: the longest way from the start of a first step to its own */
    const Nanos *tails;   /* by step: and from there to the end of the chain */
    /* With unequal cycles, some results of this step must wait `stale` to be read. */
    uint32_t slow_step;
    Nanos stale;
    Cycle last_cycle; /* of the last step on the longest way */
} CriticalPath;

/* One for each chain. They live as long as `arena`. */
const CriticalPath *critical_paths(const Problem *problem, Router *router, Arena *arena);

/* The indices of the precedences along the longest way, in order. */
IdVec critical_precedences(const Problem *problem, const Chain *chain, const CriticalPath *path);

/* What a precedence adds to a way: its length and delay, up to the next start on the tick. */
Nanos critical_lead(const Problem *problem, const Chain *chain, const CriticalPath *path,
                    uint32_t precedence);

/* No plan that holds everything has a lower value of the problem's linear objective. */
int64_t linear_objective_floor(const Problem *problem, Router *router, const CriticalPath *paths);
