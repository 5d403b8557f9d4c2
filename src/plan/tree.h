/* tree.h: the trees in a plan's lists of hops. The plan need not be valid, nor fit the spec. */
#pragma once

#include "plan/plan.h"

#include <assert.h>

/* Room for one flow at a time: each result is valid until the next call. */
typedef struct {
    const Problem *problem;
    const Plan *plan;
    uint32_t *into; /* by copy and node: a hop that led there, perhaps of an earlier flow */
    IdVec parents;
    IdVec order; /* for each of plan_legs, its index in PlanFlow.hops */
    IdVec rank;  /* and the other way */
    VEC(Leg) legs;
} PlanTrees;

PlanTrees plan_trees_new(const Problem *problem, const Plan *plan);
void plan_trees_free(PlanTrees *trees);

/* For each hop, the index of the earlier hop of its copy that leads to it, or NONE. */
const uint32_t *plan_parents(PlanTrees *trees, const PlanFlow *flow);

/* When the frame may first be in the queue of a hop; never after the hop's start, nor before its
 * parent's. No start is negative. */
static inline Nanos plan_ready_time(const PlanFlow *flow, const uint32_t *parents, uint32_t hop) {
    Nanos start = flow->hops[hop].start;
    if (!flow->hops[hop].waits || parents[hop] == NONE) {
        return start;
    }
    assert(flow->ready_after);
    Nanos before = flow->hops[parents[hop]].start;
    return before + min64(max64(flow->ready_after[hop], 0), start - before);
}

/* The hops as instances_timed takes them: instance by instance, and copy by copy. There is at least
 * one, and none starts before time 0. */
const Leg *plan_legs(PlanTrees *trees, const PlanFlow *flow);
