/* exposure.h: what every path from a talker to a listener crosses, judged on the topology alone. */
#pragma once

#include "net/problem.h"

typedef struct {
    IdList bridges; /* unavoidable ones between the two ends, in the order of travel */
    IdList links;   /* likewise, each standing for its cable */
    uint32_t limit; /* the most copies that may cross any other cable or bridge */
} Exposure;

/* With a limit of 1, which is right for two copies; see disjoint_least_limit. The lists are empty
 * if no path exists, and live as long as `arena`. */
Exposure exposure_find(const Problem *problem, NodeId talker, NodeId listener, Arena *arena);
