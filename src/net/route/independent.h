/* independent.h: two trees whose paths to any node share only what no path can avoid.
 *
 * They exist in every directed graph. The construction is from L. Georgiadis and R. E. Tarjan,
 * "Dominator tree certification and divergent spanning trees", and rests on semi-dominators. */
#pragma once

#include "net/route/forest.h"

/* Fills copies 0 and 1 of a forest that has just begun, within the links that `is_chosen` marks.
 * Those must reach every listener, and leave no host but the talker. */
void independent_trees(Forest *forest, const bool *is_chosen);
