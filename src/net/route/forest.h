/* forest.h: the trees of a flow's copies while they are being built, link by link. */
#pragma once

#include "net/timing.h"

/* How a copy reaches a node. */
typedef struct {
    LinkId link;  /* NONE at the talker, and off the tree */
    uint32_t leg; /* scratch of forest_route */
    Nanos offset; /* the sum of timing_hop up to that link */
} ForestEntry;

/* A zeroed one with its problem set is ready for forest_begin. */
typedef struct {
    const Problem *problem;
    const Flow *flow;
    ForestEntry *entries[MAX_COPIES]; /* by node */
    IdVec nodes[MAX_COPIES];          /* in the order in which they joined, the talker first */
    VEC(Leg) legs;
    IdVec stack;
} Forest;

/* Leaves only the talker in each tree. */
void forest_begin(Forest *forest, const Flow *flow);
void forest_free(Forest *forest);

static inline bool forest_has(const Forest *forest, uint32_t copy, NodeId node) {
    return forest->entries[copy][node].link != NONE || node == forest->flow->source;
}

/* For a link from a node of the tree to one that is not. */
void forest_add(Forest *forest, uint32_t copy, LinkId link);

/* Keeps the `count` nodes that joined first. */
void forest_cut(Forest *forest, uint32_t copy, size_t count);

/* Whether the tree's path to the listener of `branch` exists, keeps the rules of links and steps,
 * and has a latency of at most `limit`. */
bool forest_serves(const Forest *forest, uint32_t copy, const Flow *branch, Nanos limit);

/* Of that path. */
Nanos forest_latency(const Forest *forest, uint32_t copy, const Flow *branch);

/* An order of trees, by their paths to the first `listeners` of the flow; 0 if those are equal. */
int forest_compare(const Forest *forest, uint32_t one, uint32_t other, uint32_t listeners);

/* For trees that reach every listener: their route, with the copies sent as sends_stagger chooses.
 * Equal sets of trees give equal routes. NULL if no send times were found. */
const Route *forest_route(Forest *forest, Arena *arena);
