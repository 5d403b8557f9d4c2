/* fit.h: puts a pending flow where it disturbs no other. */
#pragma once

#include "schedule/search/state.h"

/* What may be changed of a route, beside the phase. */
typedef enum {
    FIT_RIGID,   /* nothing */
    FIT_PASSING, /* the priority, and when each copy is sent */
    FIT_WAITING, /* also where frames wait, if the flow allows that */
} FitFreedom;

typedef struct {
    FitFreedom freedom;
    Nanos from;             /* phases are tried from here on, going round the cycle */
    PrioritySet priorities; /* as in WaitGoal; a route that fits as it is keeps its own */
} FitGoal;

/* The best free placement of the flow on the route's links. Every stage asks here. Its hops are the
 * route's own, or hold until the next call. */
bool fit_find(Search *search, FlowId flow, const Route *route, FitGoal goal, Placement *placement);

/* Places the flow where fit_find says. The route need not outlive the call. */
bool fit_on_route(Search *search, FlowId flow, const Route *route, FitGoal goal);

/* With waits once the search allows them, from the start of the cycle. */
static inline FitGoal fit_usual_goal(const Search *search) {
    return (FitGoal){search->allows_waits ? FIT_WAITING : FIT_PASSING, 0, 0};
}

/* On the first of a few roomy routes that has a place. `noise` is as in RoomyTolls. */
bool fit_on_roomy_route(Search *search, FlowId flow, FitGoal goal, uint64_t noise);

/* Without waits, on any path that has a free phase, however long. False for a flow that is no path.
 */
bool fit_on_detour(Search *search, FlowId flow);

/* On any route that it finds. */
bool fit_anywhere(Search *search, FlowId flow);

/* Without waits, whatever the flow allows. */
bool fit_without_waits(Search *search, FlowId flow);

/* Whether the network is overloaded, and the route far longer than the flow's quickest. */
bool route_is_wasteful(Search *search, FlowId flow, const Route *route);
