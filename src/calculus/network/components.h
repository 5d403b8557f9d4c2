/* components.h: the order in which queues can be bounded. A queue needs the one above it on its
 * port, and those that its flows come from. */
#pragma once

#include "calculus/network/network.h"

/* The strongly connected components, each after those that it needs. */
typedef struct {
    IdVec queues; /* component by component, and rising within each */
    IdVec ends;   /* of each component in `queues` */
} Components;

Components components_find(const Network *network);
void components_free(Components *components);
