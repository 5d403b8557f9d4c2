/* gates.h: the windows and the gate control list of each egress port, from a valid plan.
 *
 * A port is a link. Its hyper-cycle is the least common multiple of the cycles of its own flows,
 * and time 0 is the same instant on every port. docs/gate-lists.md states the rules. */
#pragma once

#include "plan/gates/classes.h"
#include "plan/gates/fit.h"
#include "plan/plan.h"

/* The most windows, on all ports together, that an export or a check goes through. */
enum { GATES_MAX_ALL_WINDOWS = 20000000 };

/* A time, or a size that takes its time at each port's rate. At most one of the two is not 0. */
typedef struct {
    int64_t bits;
    Nanos time;
} WireTime;

/* Zeroed for the lists that the spec alone asks for. */
typedef struct {
    WireTime guard;        /* all gates are closed for this long before the scheduled one opens */
    WireTime min_interval; /* no entry is shorter */
    bool min_interval_is_optional; /* a link that has no rate goes without it */
    int64_t max_entries;           /* these hold beside the link's own limits; 0 for none */
    Nanos max_cycle;
} GateOptions;

/* One hop of one instance of a planned flow: plan->flows[flow].hops[hop]. */
typedef struct {
    uint32_t flow;
    uint32_t hop;
} PortUse;

typedef struct {
    const PortUse *uses; /* in the plan's order */
    uint32_t use_count;
    const PortUse *unscheduled_uses; /* the same of plan->unscheduled */
    uint32_t unscheduled_count;
    PrioritySet scheduled;   /* the priorities of the first kind */
    PrioritySet unscheduled; /* and of the second */
    Nanos cycle; /* the hyper-cycle; the tick if the port is unused; UNLIMITED past 64 bits */
    int64_t window_count; /* in one cycle; UNLIMITED past 64 bits */
} Port;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    const Port *ports;           /* one for each link */
    const Placement *placements; /* by flow of the spec */
    bool has_early_frames; /* version 1 only: the tick rounds a hop up, so a shut gate matters */
} Gates;

/* Sorts the hops of a plan that passed verify_plan by port, in linear time. Like every result
 * below, it lives as long as `arena`. */
Gates gates_index(const Problem *problem, const Plan *plan, Arena *arena);

static inline ClassMap gates_classes(const Gates *gates, LinkId link) {
    const Port *port = &gates->ports[link];
    return gates_class_map(gates->problem, link, port->scheduled, port->unscheduled);
}

GateDemand gates_demand_of(const Gates *gates, PortUse use);

/* Those of all the port's uses. Release with free(). */
GateDemand *gates_demands(const Gates *gates, LinkId link);

/* Whether the windows of its hyper-cycle are within GATES_MAX_CYCLE and GATES_MAX_WINDOWS. */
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

/* The port's limits under these options. Reports and returns false if an option is a size and the
 * link has no rate. */
bool gates_limits_with(const Problem *problem, LinkId link, const GateOptions *options,
                       GateLimits *limits, Diag *diag);

/* The list within the port's limits and the options; an unused port has one entry. Reports and
 * returns NULL if there is none. A port that is not listable has one only if it has limits to fold
 * it to. With has_early_frames, the lists are safe only if gates_check_order holds. */
const GateList *gates_list(const Gates *gates, LinkId link, const GateOptions *options,
                           Arena *arena, Diag *diag);

/* The first of the node's staggered ports that has no list beside the others, or NONE. */
LinkId gates_find_stagger_misfit(const Gates *gates, NodeId node);

/* One entry that opens every gate, to end whatever list a port without windows still runs. */
const GateList *gates_open_list(const Problem *problem, LinkId link, Arena *arena);

/* The gates_frame_time of the link's best_effort_frame. */
Nanos gates_full_frame_time(const Problem *problem, LinkId link);

static inline bool gates_pass_full_frame(const Problem *problem, const GateList *list) {
    return list->longest_gap >= gates_full_frame_time(problem, list->link);
}

/* When the gate of some of these priorities is open, counted from the base time: list->others gives
 * what is left to other traffic. The schedule has no name, and may have no interval. */
Schedule gates_schedule(const GateList *list, PrioritySet priorities, Arena *arena);

/* Proves that frames reach every queue in the order of their windows, so that none is late, or
 * reports where they may not. Only has_early_frames can upset that order. Ports that
 * have no list under these options are passed over. Also reports a proof that would be too long. */
bool gates_check_order(const Gates *gates, const GateOptions *options, Diag *diag);

/* Whether every port has a list within the spec's limits that makes no frame late. False for a
 * version 1 plan whose lists are too long and cannot be proved safe to shorten. */
bool plan_lists_fit(const Problem *problem, const Plan *plan);

/* The first port on which that fails, or NONE. */
LinkId gates_find_misfit(const Problem *problem, const Plan *plan);
