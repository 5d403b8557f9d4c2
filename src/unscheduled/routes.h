/* routes.h: routes for flows without windows. The router finds them in a copy of the network that
 * has no tick, no gates and room for any frame. */
#pragma once

#include "unscheduled/split.h"

/* A tree for each copy, as a plan lists it; without hops if there is none. */
typedef struct {
    const PlanHop *hops;
    uint32_t hop_count;
} Trees;

/* `route` may be NULL. */
Trees trees_of_route(const Route *route, Arena *arena);

bool trees_are_same(Trees a, Trees b);

typedef struct {
    Split split; /* the flows that need no windows; its part is that copy */
    Router *router;
    Arena *arena; /* holds the trees */
} Routes;

/* Flows are numbered as in `whole` throughout. */
Routes routes_new(const Problem *whole, Arena *arena);
void routes_free(Routes *routes);

Trees routes_quickest(Routes *routes, FlowId flow);

/* As router_priced. */
Trees routes_priced(Routes *routes, FlowId flow, const int64_t *link_prices);

/* Fills `trees` for each flow whose unscheduled route in `old` still suits the spec. */
void routes_of_plan(const Routes *routes, const Plan *old, Trees *trees);

/* Reports each flow that has no route within its deadline even in an empty network, and returns
 * true if there is none. `reasons`, unless NULL, gets a line for each. */
bool routes_check(Routes *routes, const Budget *budget, const char **reasons, Diag *diag);
