/* router.h: the candidate routes of each flow, found lazily.
 *
 * A candidate has no waits. Each copy's path to each listener is loop-free, passes timing_may_use
 * and timing_may_step, and is within timing_latency_limit. Copies keep to their exposure's limit,
 * and those that share a link are sent as closely as keeps them apart. A candidate may still allow
 * no phase: by its jitter, by the spread of its start, or when the spec does not wrap. A router is
 * not thread-safe, and its answers do not depend on the order of the questions. */
#pragma once

#include "base/budget.h"
#include "net/route/distances.h"
#include "net/route/exposure.h"

typedef struct Router Router;

/* A flow's different flow_branches: copies with free routes all have the same ways open to them. */
static inline uint32_t flow_branch_count(const Flow *flow) {
    return flow->listeners.count * (flow->fixed_paths ? flow->redundancy : 1);
}

static inline Flow flow_branch_at(const Flow *flow, uint32_t index) {
    return flow_branch(flow, index / flow->listeners.count, index % flow->listeners.count);
}

/* Borrows `problem`. Routes live as long as `arena`, also after router_free. */
Router *router_new(const Problem *problem, Arena *arena);
void router_free(Router *router);

/* The flow's candidates from rank 0; NULL past the last. Those of a flow that is a path are all
 * there are, in order of latency. Other flows have a quick and short one first, and then different
 * ones in no such order; their NULL proves nothing, even at rank 0. */
const Route *router_candidate(Router *router, FlowId id, uint32_t rank);

/* Says that the flow's candidates will soon be asked for. */
void router_prefetch(const Router *router, FlowId flow);

/* If several threads are allowed, they find rank 0 of all paths now. No answer changes by that. */
void router_find_ahead(Router *router, const Budget *budget);

/* Whether it is proved that the flow's copies can take no links but those of one of the first
 * `count` candidates, perhaps with the copies numbered otherwise. */
bool router_lists_all_trees(Router *router, FlowId flow, uint32_t count);

/* Whether the phase and the waits are then all that is left to choose. That is not so for copies,
 * which may also be sent further apart. With a count of 0: whether the flow surely has no route. */
bool router_lists_all(Router *router, FlowId flow, uint32_t count);

/* At most the latency of any route; exactly that of rank 0 for a path that needs no instances.
 * UNLIMITED proves that there is no route. */
Nanos router_least_latency(Router *router, FlowId id);

/* A candidate with a low sum of prices, where each hop costs 1 more than its link's price. Prices
 * count up to 2^30, and UNLIMITED bars a link. It lives as long as `arena`; NULL proves nothing. */
const Route *router_priced(Router *router, FlowId flow, const int64_t *link_prices, Arena *arena);

/* A candidate that uses none of `links`; it lives as long as `arena`. For a path it is the
 * quickest, and NULL proves that there is none. */
const Route *router_avoiding(Router *router, FlowId id, IdList links, Arena *arena);

/* Replaces `links` with every link on some route, and perhaps others, in rising order. */
void router_usable_links(Router *router, FlowId id, IdVec *links);

/* How many of the flow's copies are proved to cross the link on every route. */
uint32_t router_forced_copies(Router *router, FlowId id, LinkId link);

/* False only with proof. For a path, true only if some candidate does without the link. */
static inline bool router_can_avoid(Router *router, FlowId flow, LinkId link) {
    return router_forced_copies(router, flow, link) == 0;
}

/* Replaces `links` with those of rank 0 that the flow cannot avoid, each once, in its order. */
void router_unavoidable_links(Router *router, FlowId flow, IdVec *links);

/* Of the listener of that index, for a flow with copies. With a fixed route the limit is the number
 * of copies. Lives as long as the router's arena. */
const Exposure *router_exposure(Router *router, FlowId flow, uint32_t listener);

/* For path searches of one's own. Valid until the router's next use. */
Heuristic router_heuristic(Router *router, FlowId flow);
