/* fit.h: puts a pending flow where it disturbs no other. */
#pragma once

#include "schedule/search/state.h"

/* On `route` as it is, at the first free phase from `from` on, going round the cycle. */
bool fit_on_route(Search *search, FlowId flow, const Route *route, Nanos from);

/* On the links of `route`, with the waits, send times and priority that it takes. */
bool fit_on_links(Search *search, FlowId flow, const Route *route);

/* On any route that it finds. */
bool fit_anywhere(Search *search, FlowId flow);

/* Without waits, whatever the flow allows. */
bool fit_without_waits(Search *search, FlowId flow);

/* Whether the network is overloaded, and the route far longer than the flow's quickest. */
bool route_is_wasteful(Search *search, FlowId flow, const Route *route);

/* A short route that keeps off full links; NULL if there is none. It holds until search_step. */
const Route *roomy_route(Search *search, FlowId flow);
