/* graphviz.h: positions of nodes from Graphviz. */
#pragma once

#include "base/diag.h"
#include "net/problem.h"

/* In any unit: the page turns and scales the picture to fit. */
typedef struct {
    double x;
    double y;
} NodePosition;

/* Fills `points` with the answer of `dot`, or returns false. */
bool graphviz_layout(const Problem *problem, NodePosition *points, Diag *diag);
