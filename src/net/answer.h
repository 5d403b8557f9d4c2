/* answer.h: what an engine or an outside solver finds: a route and a phase for each flow. */
#pragma once

#include "net/timing.h"

typedef struct {
    Route route; /* without hops for a flow that is left out */
    Nanos phase;
} Placement;

/* What is proved, beyond what the placements show. */
typedef enum {
    PROOF_NONE,
    PROOF_OPTIMAL,             /* no plan on any routes has a lower objective */
    PROOF_INFEASIBLE,          /* no plan on any routes holds every flow */
    PROOF_INFEASIBLE_ON_PATHS, /* none on the candidate paths, which are not all the paths */
} Proof;

typedef struct {
    Placement *placements; /* one for each flow */
    const char **reasons; /* one for each flow: why it is left out, or NULL for no special reason */
    Proof proof;
    int64_t lower_bound;   /* proved for the objective, times objective_scale; 0 if none is known */
    bool has_search_bound; /* `lower_bound` includes the search's, which is costly to work out */
} Answer;

/* An answer that leaves every flow out. It lives as long as `arena`. */
Answer answer_empty(const Problem *problem, Arena *arena);

static inline bool is_placed(const Placement *placement) {
    return placement->route.hop_count > 0;
}

uint32_t answer_placed_count(const Problem *problem, const Answer *answer);
