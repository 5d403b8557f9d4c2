/* disjoint.h: the paths of all copies to one listener, found together as a flow of least cost. For
 * two copies this is Suurballe's problem. */
#pragma once

#include "net/route/exposure.h"

typedef struct DisjointPaths DisjointPaths;

/* Any sum of costs, with the surcharges for sharing, stays within 64 bits. */
#define MOST_LINK_COST (INT64_C(1) << 30)

typedef struct {
    NodeId talker;
    NodeId listener;
    uint32_t copies;
    Exposure exposure;
    const int64_t *costs; /* by link: 1 to MOST_LINK_COST, or UNLIMITED to bar it; NULL for all 1 */
} DisjointQuery;

DisjointPaths *disjoint_new(const Problem *problem);
void disjoint_free(DisjointPaths *paths);

/* Finds as many paths as there can be within the exposure's limit, up to `copies`, and returns
 * their number. They share links only where that is worth a long detour. */
uint32_t disjoint_find(DisjointPaths *paths, DisjointQuery query);

/* Removes one of the paths found, and replaces `links` with it. */
void disjoint_take(DisjointPaths *paths, IdVec *links);

/* The least limit under which all copies find a path. */
uint32_t disjoint_least_limit(DisjointPaths *paths, DisjointQuery query);
