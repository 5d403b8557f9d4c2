/* timing.h: how long a flow's frames take. Frames never queue, so a route and a phase fix every
 * time. docs/timing.md states these rules; all engines, models and checks take them from here. */
#pragma once

#include "net/problem.h"

typedef struct {
    LinkId link;
    Nanos offset; /* from the phase to the window's start; not wrapped */
    Nanos window;
} Hop;

/* A path as one flow travels it. */
typedef struct {
    const Hop *hops;
    uint32_t hop_count;
    Nanos latency;
} Route;

/* Whether they have the same links. */
bool same_route(const Route *a, const Route *b);

/* Time for `bits` at `rate`, rounded up. Anything longer than MAX_TIME gives MAX_TIME + 1, here and
 * in timing_length, which no cycle can hold. */
Nanos transmission_time(int64_t bits, int64_t rate);

/* One frame, until its last bit has been sent. */
Nanos timing_receive(const Problem *problem, const Flow *flow, LinkId link);

/* One frame and the gap after it. */
Nanos timing_slot(const Problem *problem, const Flow *flow, LinkId link);

/* All frames of a cycle: how long the gate opens. */
Nanos timing_length(const Problem *problem, const Flow *flow, LinkId link);

/* The length rounded up to the tick: what the flow reserves. */
Nanos timing_window(const Problem *problem, const Flow *flow, LinkId link);

/* From the window's start on `in` to its start on `out`; a multiple of the tick. */
Nanos timing_hop(const Problem *problem, const Flow *flow, LinkId in, LinkId out);

/* The least hop from `in` to any link: the one to a link of the same rate. */
static inline Nanos timing_least_hop(const Problem *problem, const Flow *flow, LinkId in) {
    return timing_hop(problem, flow, in, in);
}

/* From the window's start on the last link to delivery, with the send and receive delays. The
 * latency is this plus all hops. */
Nanos timing_tail(const Problem *problem, const Flow *flow, LinkId last);

/* Whether the link may carry the flow, seen alone: the window fits the cycle; the link neither
 * enters the source nor leaves the destination; it touches no other host; it lies on the fixed
 * route, if any; and as a first link it has room after a fixed phase. */
bool timing_may_use(const Problem *problem, const Flow *flow, LinkId link);

/* False when a train of frames would step onto a link with a shorter slot, and tear. */
bool timing_may_step(const Problem *problem, const Flow *flow, LinkId in, LinkId out);

/* Times a connected path of at least one link. The hops live as long as `arena`. */
Route timing_route(const Problem *problem, const Flow *flow, IdList links, Arena *arena);

/* Whether the flow, alone in the network, may start on the route at `phase`: on the tick, in range,
 * equal to a fixed phase, and with no window across the cycle's end unless the spec wraps. */
bool timing_allows_phase(const Problem *problem, const Flow *flow, const Route *route, Nanos phase);

/* Whether two periodic windows ever overlap. `period` is the gcd of their cycles. */
static inline bool windows_collide(Nanos start1, Nanos window1, Nanos start2, Nanos window2,
                                   Nanos period) {
    Nanos distance = floor_mod(start2 - start1, period);
    return distance < window1 || distance > period - window2;
}
