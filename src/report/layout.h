/* layout.h: where the nodes go in the picture of the network. */
#pragma once

#include "report/graphviz.h"

typedef struct {
    NodePosition *points; /* one for each node */
    const char *kind;     /* "rows", "graphviz" or "circle" */
} Layout;

/* Asks Graphviz if it is installed and the network is not huge; else, or with a warning if it
 * fails, puts the nodes on a circle. Lives as long as `arena`. */
Layout layout_network(const Problem *problem, Arena *arena, Diag *diag);
