/* slopes.h: idle slopes for the shapers that the spec gives none.
 *
 * Each class of a port first gets what its flows need in the long run. What is left of the open
 * time is shared by weight among the classes and the traffic that the spec does not list. */
#pragma once

#include "calculus/network/network.h"

/* Of one port: the weight of each priority's class is 2 to this power. */
typedef struct {
    uint8_t powers[PRIORITY_COUNT];
} SlopeWeights;

/* Whether the queue is shaped, with a slope that is the planner's to choose. */
bool slope_is_free(const Network *network, const Queue *queue);

/* Doubles the queue's weight. False if that cannot change a slope. */
bool slopes_favour(const Network *network, const Queue *queue, SlopeWeights *weights);

/* Sets the free slopes in `network`, and states all slopes in its `plan`. `weights` is by link. A
 * port with plain weights keeps its slopes in `old`, which may be NULL, if they still serve. */
void slopes_choose(Network *network, const SlopeWeights *weights, const Plan *old, Plan *plan,
                   Arena *arena);
