/* layout.h: where the nodes go in the picture of the network. */
#pragma once

#include "base/diag.h"
#include "net/problem.h"

/* In any unit: the page turns and scales the picture to fit. */
typedef struct {
    double x;
    double y;
} Point;

typedef struct {
    Point *points; /* one for each node */
    bool by_graphviz;
} Layout;

/* Asks Graphviz if it is installed and the network is not huge; else, or with a warning if it
 * fails, puts the nodes on a circle. Lives as long as `arena`. */
Layout layout_network(const Problem *problem, Arena *arena, Diag *diag);

/* The only node that `node` has links with, or NONE. */
NodeId layout_sole_neighbour(const Problem *problem, NodeId node);

/* Fills `points` with the answer of `dot`, or returns false. */
bool layout_by_graphviz(const Problem *problem, Point *points, Diag *diag);
