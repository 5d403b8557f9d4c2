/* timing.h: when a flow's frames are where. docs/timing.md states these rules; all engines, models
 * and checks take them from here. */
#pragma once

#include "net/placement.h"

/* --- One link --- */

/* Time for `bits` at `rate`, rounded up. Anything longer than MAX_TIME gives MAX_TIME + 1, here and
 * in timing_length, which no cycle can hold. */
Nanos transmission_time(int64_t bits, int64_t rate);

/* The largest frame, until its last bit has been sent. */
Nanos timing_receive(const Problem *problem, const Flow *flow, LinkId link);

/* That frame and the gap after it. */
Nanos timing_slot(const Problem *problem, const Flow *flow, LinkId link);

/* All frames of a train. Here and below, of a flow whose frames go apart only the first counts. */
Nanos timing_length(const Problem *problem, const Flow *flow, LinkId link);

/* All frames of a message, if they were back to back. */
Nanos timing_burst(const Problem *problem, const Flow *flow, LinkId link);

/* How far apart two frames stay on the wire: the clock error, but nothing on a host's own link. */
static inline Nanos timing_clearance(const Problem *problem, LinkId link) {
    return problem->sync_error && problem->nodes[problem->links[link].from].is_bridge
               ? problem->sync_error
               : 0;
}

/* The least that the flow reserves: margin, length and clearance, rounded up to the tick. A hop's
 * window is longer by the spread of its start. */
Nanos timing_window(const Problem *problem, const Flow *flow, LinkId link);

/* How long after a time on the tick the port's gate may switch, as it keeps to its gate_step. */
Nanos timing_step_slack(const Problem *problem, LinkId link);

/* How long after its start the gate may open to a frame that waits: that slack, or the most by
 * which an installed schedule opens after a tick. */
Nanos timing_opening_slack(const Problem *problem, LinkId link);

/* The port's overrun: how long other traffic may still hold the wire after its gate has shut. A
 * frame may end just as the gate shuts, and the gap after it then runs on. No scheduled frame may
 * start in that time. It is 0 where there is no other traffic, and in version 1. */
Nanos timing_overrun(const Problem *problem, LinkId link);

/* Whether any flow has the same window on both links, and the same hops from and onto them. */
bool timing_links_alike(const Problem *problem, LinkId one, LinkId other);

/* --- From link to link, for a frame that does not wait; multiples of the tick --- */

/* From the latest start on `in`, with its margin, to the latest start on `out`. */
Nanos timing_hop(const Problem *problem, const Flow *flow, LinkId in, LinkId out);

/* The same between the earliest starts. In version 1 the two are equal. */
Nanos timing_least_hop(const Problem *problem, const Flow *flow, LinkId in, LinkId out);

/* The least timing_hop from `in` to any link: the one to a link of the same rate. */
static inline Nanos timing_quickest_hop(const Problem *problem, const Flow *flow, LinkId in) {
    return timing_hop(problem, flow, in, in);
}

/* The spread of the start at the talker. */
static inline Nanos timing_send_spread(const Problem *problem, const Flow *flow) {
    return round_up(problem->nodes[flow->source].send_jitter, problem->tick);
}

/* A path's latency without waits, less all its timing_hop: the send spread, the last link's margin,
 * frames and propagation, and the send and receive delays. */
Nanos timing_tail(const Problem *problem, const Flow *flow, LinkId last);

/* What the last link adds to the jitter: its margin, and the range of sizes. */
Nanos timing_tail_jitter(const Problem *problem, const Flow *flow, LinkId last);

/* --- Along a route --- */

/* When a frame is ready on a link, or starts on it, by the clock of its timer: the talker, or the
 * last bridge at which it waited. On the tick, from any origin that is on the tick. */
typedef struct {
    Nanos earliest;
    Nanos latest;
    Nanos waited;    /* the longest that it may have waited so far */
    bool is_retimed; /* the timer is not the talker */
} Ready;

Ready timing_sent(const Problem *problem, const Flow *flow, Nanos send_time);

/* From the start on `in` to being ready on `out`. A frame that passes starts when it is ready. */
Ready timing_forwarded(const Problem *problem, const Flow *flow, Ready start, LinkId in,
                       LinkId out);

/* Whether a frame of the flow may wait before the link. It never does at its talker. Behind an
 * installed schedule it waits only until an opening; see openings.h. */
bool timing_may_wait(const Problem *problem, const Flow *flow, LinkId link);

/* The first time at which a frame that waits may start. */
static inline Nanos timing_first_opening(const Problem *problem, Ready ready) {
    return ready.latest + round_up(problem->sync_error, problem->tick);
}

/* The start of a frame that waits before `link` until `opening`. */
Ready timing_held(const Problem *problem, Ready ready, LinkId link, Nanos opening);

typedef struct {
    Nanos latest; /* from the origin of the Ready, with the send and receive delays */
    Nanos jitter;
} Delivery;

/* For a frame that starts so on a link into a listener. */
Delivery timing_delivery(const Problem *problem, const Flow *flow, Ready start, LinkId last);

/* The hop of a frame that starts so, from the phase. It has no parent yet. */
Hop timing_hop_at(const Problem *problem, const Flow *flow, LinkId link, Ready start);

/* A hop before it is timed. */
typedef struct {
    LinkId link;
    uint32_t parent; /* the index of an earlier leg; NONE out of the talker */
    uint32_t copy;
    /* From the phase. Out of the talker: when the copy is sent. Elsewhere: when the gate opens to a
     * frame that waits, or PASSES. */
    Nanos start;
} Leg;

#define PASSES INT64_C(-1)

/* Times legs that are ordered as a Route's hops. The route has the flow's highest priority, and its
 * hops live as long as `arena`. It may break any rule; see holds_are_sound. */
Route timing_tree(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                  Arena *arena);

/* The same, into the caller's `hops`. */
Route timing_tree_into(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                       Hop *hops);

/* The same for a connected path of at least one link, without waits. */
Route timing_route(const Problem *problem, const Flow *flow, IdList links, Arena *arena);

/* The way back: the leg of the route's hop of that index. */
Leg timing_leg_of(const Route *route, uint32_t index);

/* When the frame starts on one of a route's hops, from the phase. */
Ready timing_start_on(const Problem *problem, const Flow *flow, const Hop *hop);

/* --- Rules for a flow that is alone in the network --- */

/* The fixed phase, or else the first on the tick from `release` on. */
static inline Nanos timing_earliest_phase(const Problem *problem, const Flow *flow) {
    return flow->phase != FREE_PHASE ? flow->phase : round_up(flow->release, problem->tick);
}

/* The greatest latency that `deadline` and `due` leave; may be negative, or UNLIMITED. */
static inline Nanos timing_latency_limit(const Problem *problem, const Flow *flow) {
    return flow->due == UNLIMITED
               ? flow->deadline
               : min64(flow->deadline, flow->due - timing_earliest_phase(problem, flow));
}

/* Whether the link may carry a flow that is a path, or a flow_branch: the port has a class for it;
 * the window fits the cycle; the link neither enters the source nor leaves the destination; it
 * touches no other host; it lies on the fixed route, if any; and as a first link it has room after
 * the earliest phase. */
bool timing_may_use(const Problem *problem, const Flow *flow, LinkId link);

/* False when a train of frames would step onto a link with a shorter slot, and tear. */
bool timing_may_step(const Problem *problem, const Flow *flow, LinkId in, LinkId out);

/* The phases that `phase` and `release` allow, if the talker's windows reach `extent` past the
 * phase and must end within the cycle. Half-open, with both ends on the tick; it may be empty. */
Interval timing_send_phases(const Problem *problem, const Flow *flow, Nanos extent);

/* Those of the route, which also meet `due`. Empty if the route misses `deadline` or `jitter`, or
 * has a window longer than the cycle. */
Interval timing_phases(const Problem *problem, const Flow *flow, const Route *route);

/* Whether `phase` is on the tick and among timing_phases, with no window across the cycle's end
 * unless the spec wraps. */
bool timing_allows_phase(const Problem *problem, const Flow *flow, const Route *route, Nanos phase);

/* Whether two periodic windows ever overlap. `period` is the gcd of their cycles. */
static inline bool windows_collide(Nanos start1, Nanos window1, Nanos start2, Nanos window2,
                                   Nanos period) {
    Nanos distance = floor_mod(start2 - start1, period);
    return distance < window1 || distance > period - window2;
}
