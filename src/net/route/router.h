/* router.h: the candidate routes of each flow, found lazily.
 *
 * A candidate is a loop-free path that passes timing_may_use and timing_may_step and meets the
 * deadline. It may still allow no phase when the spec does not wrap. A router is not thread-safe,
 * and its answers do not depend on the order of the questions. */
#pragma once

#include "net/route/distances.h"

typedef struct Router Router;

/* Borrows `problem`. Routes live as long as `arena`, also after router_free. */
Router *router_new(const Problem *problem, Arena *arena);
void router_free(Router *router);

/* The flow's candidates in order of latency, from rank 0. NULL if it has no more than `rank`, so
 * K candidates are all the paths exactly when rank K gives NULL. */
const Route *router_candidate(Router *router, FlowId flow, uint32_t rank);

/* Replaces `links` with every link on some candidate, in rising order. It may also hold links that
 * only a walk with a loop could use within the deadline. */
void router_usable_links(Router *router, FlowId flow, IdVec *links);

/* Replaces `links` with links that every candidate uses, in the order of travel. */
void router_unavoidable_links(Router *router, FlowId flow, IdVec *links);

/* The quickest candidate that uses none of `links`, or NULL. It lives as long as `arena`. */
const Route *router_avoiding(Router *router, FlowId flow, IdList links, Arena *arena);

/* Whether some candidate does without `link`. */
bool router_can_avoid(Router *router, FlowId flow, LinkId link);

/* For path searches of one's own. Valid until the router's next use. */
Heuristic router_heuristic(Router *router, FlowId flow);
