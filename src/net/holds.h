/* holds.h: what a placement holds on wires, queues and gates, and what a port holds by itself.
 *
 * Engines, models, gate lists, updates and exporters all ask here; only the verifier and the
 * simulator work it out anew. docs/timing.md states the rules. */
#pragma once

#include "net/timing.h"

/* Of one hop, from the phase, and the same in every cycle of the flow. */
typedef struct {
    Interval wire; /* the hop's window */
    /* The gate is open, by the port's clock; exact, not on the tick. For a frame that passes it may
     * be open for longer. For one that waits it is shut from the start of `queue`, and opens at the
     * port's first gate_step from the start of `gate` on. */
    Interval gate;
    /* On the tick. If either of two frames of one priority waits here, these must not overlap. */
    Interval queue;
} Holds;

/* For one of a route's hops. */
Holds holds_of_hop(const Problem *problem, const Flow *flow, const Hop *hop);

/* How far the window of a hop that passes reaches beyond the time for which its gate is open. */
Nanos holds_past_gate(const Problem *problem, const Flow *flow, const Hop *hop);

/* How far a queue hold reaches before the earliest time at which the frame is ready. */
Nanos holds_queue_lead(const Problem *problem, const Flow *flow, LinkId link);

/* How far it reaches beyond the latest start. */
Nanos holds_queue_trail(const Problem *problem, const Flow *flow, LinkId link, bool waits);

/* From a hop's earliest start to the end of its last frame's gap, with spread and margin: the
 * `length_ns` of a plan. */
Nanos holds_length(const Problem *problem, const Flow *flow, const Hop *hop);

/* Whether the flow keeps the rules of waiting and is not in its own way: it waits only where it
 * may, until it is surely there, and within max_wait; no hold is longer than the period; and copies
 * and instances on one link stay apart. timing_phases has the other rules. */
bool holds_are_sound(const Problem *problem, const Flow *flow, const Route *route);

/* Wire time that a port reserves by itself, and that windows keep clear of as of any other. */
typedef struct {
    Nanos cycle;             /* a multiple of the tick */
    const Interval *windows; /* apart, each starting within the cycle and ending on the tick */
    size_t count;
} PortHolds;

/* From the end of opening `index` to the next one; empty if the gate stays open across the cycle's
 * end. */
Interval holds_shut_after(const Schedule *schedule, size_t index);

/* That time of the link's installed `schedule`, and the overrun after it: no frame may pass. */
Interval holds_between_openings(const Problem *problem, LinkId link, size_t index);

/* All those times, each until a window may start again; none without a schedule. A window may
 * reach into one by holds_past_gate. Lives as long as `arena`. */
PortHolds holds_of_schedule(const Problem *problem, LinkId link, Arena *arena);

/* Whether the placement's gates lie within the installed schedules on its route. This is exact even
 * where a bridge is the talker, for which holds_of_schedule allows a needless clock error. */
bool holds_keep_schedules(const Problem *problem, const Flow *flow, const Placement *placement);

/* The window that keeps a port's free_gap free, and the overrun after it. The planner chooses where
 * in `cycle` it lies. */
typedef struct {
    Nanos cycle;
    Nanos window;
    bool is_only_choice; /* no other gate cycle would leave more freedom, so that proofs hold */
} GapHold;

/* For a link with a free_gap and no installed schedule. `hyper_cycle` is holds_hyper_cycle. */
GapHold holds_of_free_gap(const Problem *problem, LinkId link, Nanos hyper_cycle);

/* The least common multiple of the flows' cycles, leaving out any that take it past MAX_TIME. */
Nanos holds_hyper_cycle(const Problem *problem);
