/* spanning_tree.h: the cables along which traffic without a planned route reaches every node. */
#pragma once

#include "net/problem.h"

/* By link: whether its cable is on the tree. Those between bridges are in the order of the spec,
 * unless they would close a loop. So the tree does not depend on the plan. */
const bool *spanning_tree(const Problem *problem, Arena *arena);
