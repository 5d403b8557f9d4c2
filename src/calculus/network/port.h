/* port.h: what a port does to its queues: gates, guard bands, blocking and shapers. */
#pragma once

#include "calculus/network/network.h"

/* Fills in the rest of each queue, once it has its visits. */
void ports_describe(Network *network, const Gates *gates, const GateOptions *options, Arena *arena);
