/* neighbours.h: the network as a graph without directions. */
#pragma once

#include "net/problem.h"

/* Links out of the node and into it. */
uint32_t node_degree(const Node *node);

/* The far end of one of those links. */
NodeId node_neighbour(const Problem *problem, NodeId id, uint32_t index);

/* The only node that `node` has links with, or NONE. */
NodeId node_sole_neighbour(const Problem *problem, NodeId node);

/* The other direction of the link's cable, or NONE. */
LinkId link_reverse(const Problem *problem, LinkId link);
