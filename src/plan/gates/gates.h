/* gates.h: the windows and the gate control list of each egress port, from a valid plan.
 *
 * A port is a link. Its cycle is the least common multiple of the cycles of its own flows, and
 * time 0 is the same instant on every port. docs/export.md states the rules. */
#pragma once

#include "plan/plan.h"

/* A port with a longer cycle, or with more windows in it, is refused. */
#define GATES_MAX_CYCLE MAX_TIME
enum { GATES_MAX_WINDOWS = 1000000 };

/* The most windows, on all ports together, that an export or a check goes through. */
enum { GATES_MAX_ALL_WINDOWS = 20000000 };

/* Bit n opens traffic class n. */
typedef enum { GATES_CLOSED = 0x00, GATES_OTHERS = 0x7f, GATES_SCHEDULED = 0x80 } GateMask;

/* A time, or a size that takes its time at each port's rate. At most one of the two is not 0. */
typedef struct {
    int64_t bits;
    Nanos time;
} WireTime;

/* Zeroed for no guard band and no minimum. */
typedef struct {
    WireTime guard;        /* all gates are closed for this long before the scheduled one opens */
    WireTime min_interval; /* no entry is shorter */
    bool min_interval_is_optional; /* a link that has no rate goes without it */
} GateOptions;

/* One hop of one planned flow: plan->flows[flow].hops[hop]. */
typedef struct {
    uint32_t flow;
    uint32_t hop;
} PortUse;

typedef struct {
    const PortUse *uses; /* in the plan's order */
    uint32_t use_count;
    Nanos cycle;          /* the tick if the port is unused; UNLIMITED past 64 bits */
    int64_t window_count; /* in one cycle; UNLIMITED past 64 bits */
} Port;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    const Port *ports; /* one for each link */
} Gates;

/* Sorts the hops of a plan that passed verify_plan by port, in linear time. Like every result
 * below, it lives as long as `arena`. */
Gates gates_index(const Problem *problem, const Plan *plan, Arena *arena);

/* Whether the port is within the two limits above. */
bool port_is_listable(const Port *port);

/* The same, with an error that names the port and its figures if it is not. */
bool gates_check_size(const Gates *gates, LinkId link, Diag *diag);

typedef struct {
    Nanos start;  /* within the port's cycle; the last window may end beyond it */
    Nanos length; /* for which the gate opens; not rounded to the tick */
    PortUse use;
} GateWindow;

/* The `window_count` windows of a listable port, unmerged, in order of their starts. */
GateWindow *gates_windows(const Gates *gates, LinkId link, Arena *arena);

typedef struct {
    Nanos start;
    Nanos length;
    GateMask mask;
} GateEntry;

/* Entries cover [0, cycle) with no gap, none is empty, and neighbours differ in mask. The first
 * and the last may have the same mask. An unused port has one entry, GATES_OTHERS. */
typedef struct {
    LinkId link;
    Nanos cycle;
    const GateEntry *entries;
    size_t count;
} GateList;

/* Reports and returns NULL if the port is not listable, if an option is a size and the link has no
 * rate, or if the cycle is below the minimum interval. The list may exceed max_gate_entries. */
const GateList *gates_list(const Gates *gates, LinkId link, const GateOptions *options,
                           Arena *arena, Diag *diag);

/* When the list is in state `mask`: GATES_OTHERS gives what is left to other traffic, and
 * GATES_SCHEDULED the merged windows. The schedule has no name, and may have no interval. */
Schedule gates_schedule(const GateList *list, GateMask mask, Arena *arena);

/* Proves that frames reach every queue in the order of their windows, so that none is late, or
 * reports where they may not. Only a tick that rounds a hop up can upset that order. Ports that
 * have no list under these options are passed over. Also reports a proof that would be too long. */
bool gates_check_order(const Gates *gates, const GateOptions *options, Diag *diag);

/* Warns of each port whose list is longer than its max_gate_entries, even with no guard band.
 * Does no work unless a link has that attribute, and stops after GATES_MAX_ALL_WINDOWS. */
void gates_warn_of_long_lists(const Problem *problem, const Plan *plan, Diag *diag);
