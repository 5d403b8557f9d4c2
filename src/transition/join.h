/* join.h: a running tree, grown to reach the listeners that join. */
#pragma once

#include "net/route/router.h"

/* Zeroed, but for the first two. The rest is made on first use. */
typedef struct {
    const Problem *problem;
    Arena *arena;
    Router *router;
    int64_t *prices;    /* by link */
    uint32_t *kept_hop; /* by link: a hop of the kept route, perhaps of an earlier one */
} Joiner;

/* A route to all listeners that keeps the links of `kept` where it can, and on them its times and
 * waits. It has no hops if none was found, and may break the rules of waiting. */
Route join_listeners(Joiner *joiner, FlowId flow, const Route *kept);

void joiner_free(Joiner *joiner);
