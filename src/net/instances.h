/* instances.h: the routes of flows that have several instances; see traffic.h for the words.
 *
 * Such a route holds the hops of one instance after another, message by message, all on the same
 * links and counted from one phase. So it is as rigid as any route, and repeats in route_period.
 * The router and timing.h give the route of a first part alone, which is called a tree here. */
#pragma once

#include "net/timing.h"

static inline uint32_t route_instance_count(const Flow *flow, const Route *route) {
    return route->messages ? route->messages * flow_parts(flow) : 1;
}

/* The hops of one instance. */
static inline uint32_t route_tree_size(const Flow *flow, const Route *route) {
    return route->messages ? route->hop_count / route_instance_count(flow, route)
                           : route->hop_count;
}

/* The hops of that instance alone. Their times still count from the whole route's phase, and the
 * latency and jitter are the whole route's. */
static inline Route route_instance(const Flow *flow, const Route *route, uint32_t instance) {
    Route part = *route;
    part.hop_count = route_tree_size(flow, route);
    part.hops += (size_t)instance * part.hop_count;
    part.messages = 0;
    return part;
}

/* Times the legs of so many messages, into the caller's `hops`. Each instance has `tree_size` legs,
 * whose parents count within it. As timing_tree, the result may break any rule. With one instance
 * in all it is a plain route. */
Route instances_timed(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t tree_size,
                      uint32_t messages, Hop *hops);

/* The route of a flow that sends every message alike, from the legs of the first message. */
Route instances_repeated(const Problem *problem, const Flow *flow, const Leg *legs,
                         uint32_t tree_size, Arena *arena);

/* The route on which each frame follows the one before it as closely as it can, and each message
 * is alike, with the tree's waits and priority. The tree itself if the flow needs no instances.
 * Without hops if the flow would be in its own way. */
Route instances_packed(const Problem *problem, const Flow *flow, const Route *tree, Arena *arena);

/* The same, with each frame `distance` after the one before it, to the tick. */
Route instances_spaced(const Problem *problem, const Flow *flow, const Route *tree, Cycle distance,
                       Arena *arena);

/* What the listener at the end of that hop of the first instance gets: the worst over the messages,
 * each counted from when it is ready. It serves a plain route too. */
Delivery instances_delivery(const Problem *problem, const Flow *flow, const Route *route,
                            uint32_t hop);

/* Whether the period is one that the flow may have, no message is sent before it is ready, and the
 * messages are as alike and as punctual as the flow asks. */
bool instances_keep_cycle(const Problem *problem, const Flow *flow, const Route *route);

/* The full frames of a message that go apart behind its first. */
int64_t instances_further(const Flow *flow);

/* How much later than the first, at least, the last full frame of a message starts on the link. */
Nanos instances_lag(const Problem *problem, const Flow *flow, LinkId link);

/* The least wire time that a message reserves on the link, if its first part takes `window`. */
Nanos instances_wire_time(const Problem *problem, const Flow *flow, LinkId link, Nanos window);
